//! A scenario in a link or an autosave.

use std::rc::Rc;

use reachbox_scenario::link;

use crate::features::editing::{Version, read_aside};
use crate::platform::browser::window;
use crate::platform::storage::Autosave;
use crate::platform::worker::Workers;

/// A scenario file that has not been read yet.
#[derive(Clone)]
pub(super) struct Source {
    /// What to call it, at the start of a sentence.
    pub(super) title: &'static str,
    pub(super) text: Rc<str>,
    autosave: Option<Autosave>,
}

impl Source {
    pub(super) fn of_autosave(autosave: Autosave) -> Self {
        Self { title: "Your autosave", text: autosave.text.clone(), autosave: Some(autosave) }
    }

    /// The one that the address carries after its `#`, if it has that.
    pub(super) fn of_link() -> Option<Result<Self, String>> {
        let unpacked = link::unpack(window().location().hash().ok()?.strip_prefix('#')?);
        let source = |text: String| Self { title: "The link", text: text.into(), autosave: None };
        Some(unpacked.map(source).map_err(|cause| format!("The link was not opened: {cause}")))
    }

    pub(super) async fn read(&self, workers: &Workers) -> Result<Version, String> {
        let kept = if self.autosave.is_some() { " is kept, but" } else { "" };
        let reading = read_aside(&self.text, workers).await;
        let version = (reading.and_then(|read| Version::of(&self.text, read)))
            .map_err(|cause| format!("{}{kept} was not opened: {cause}", self.title))?;
        version.autosave.replace(self.autosave.clone());
        Ok(version)
    }
}
