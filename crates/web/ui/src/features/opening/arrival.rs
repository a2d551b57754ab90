//! Which scenario a visit starts on.

use reachbox_scenario::BuiltIn;

use super::source::Source;
use crate::features::editing::Version;
use crate::platform::browser;
use crate::platform::site::Site;
use crate::platform::storage::{Storage, key_in_history};
use crate::platform::worker::Workers;

/// What the user is to be told of the scenarios that were passed over.
#[derive(Default)]
pub(crate) struct Arrival {
    pub(super) complaint: Option<String>,
    /// One that the last visit hung on.
    pub(super) withheld: Option<Source>,
}

impl Arrival {
    /// The first there is of: a link, `?scenario=`, this tab's autosave, the latest autosave, and
    /// the default scenario.
    pub(crate) async fn choose(
        &mut self,
        workers: &Workers,
        site: &Site,
        storage: Option<&Storage>,
    ) -> Version {
        if let Some(link) = Source::of_link().and_then(|link| self.unless_failed(link))
            && let Some(version) = self.read_unless_it_hung(link, workers, storage).await
        {
            return version;
        }
        if let Some(id) = browser::query("scenario") {
            let found = BuiltIn::find(&id).ok_or(format!("There is no built-in scenario “{id}”."));
            if let Some(built_in) = self.unless_failed(found)
                && let Some(version) = self.unless_failed(Version::fetch(built_in, site).await)
            {
                return version;
            }
        }
        if let Some(autosave) = last_autosave(storage).await
            && let Some(version) = self.read_unless_it_hung(autosave, workers, storage).await
        {
            return version;
        }
        Version::first()
    }

    async fn read_unless_it_hung(
        &mut self,
        source: Source,
        workers: &Workers,
        storage: Option<&Storage>,
    ) -> Option<Version> {
        if let Some(storage) = storage
            && storage.visit.hung_on(&source.text).await
        {
            self.withheld.get_or_insert(source);
            return None;
        }
        let version = source.read(workers).await;
        self.unless_failed(version)
    }

    fn unless_failed<T>(&mut self, outcome: Result<T, String>) -> Option<T> {
        if let Err(cause) = &outcome {
            self.complaint.get_or_insert_with(|| cause.clone());
        }
        outcome.ok()
    }
}

async fn last_autosave(storage: Option<&Storage>) -> Option<Source> {
    let autosaves = &storage?.autosaves;
    let autosave = match autosaves.read(key_in_history()).await {
        Some(own) => own,
        None => autosaves.read(None).await?,
    };
    Some(Source::of_autosave(autosave))
}
