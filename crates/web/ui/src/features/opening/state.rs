//! Opening a scenario that takes a while to fetch or read. The last one asked for wins.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Function;
use reachbox_scenario::BuiltIn;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::arrival::Arrival;
use super::source::Source;
use crate::features::autosave::Autosaver;
use crate::features::editing::{Editor, Version, read_aside};
use crate::features::notices::Notices;
use crate::kit::handler::Handler;
use crate::kit::parts::{icon_button, icons};
use crate::kit::signal::Signal;
use crate::kit::watched::Watched;
use crate::platform::site::Site;
use crate::platform::worker::Workers;

pub(crate) struct Opener {
    pub(super) editor: Rc<Editor>,
    pub(super) autosaver: Rc<Autosaver>,
    pub(super) notices: Rc<Notices>,
    pub(super) workers: Workers,
    pub(crate) site: Site,
    /// Takes the names and contents of waypoint files, and resolves with a text and notes.
    pub(super) importer: Function,
    /// Raised once mission files have been opened.
    pub(crate) imported: Signal,
    /// How many scenarios have been asked for, and whether the last is still being read.
    requests: Cell<u32>,
    is_reading: Cell<bool>,
    /// A scenario that was not opened, as the last visit hung on it.
    withheld: Watched<Option<Source>>,
}

impl Opener {
    pub(crate) fn new(
        importer: Function,
        site: Site,
        workers: &Workers,
        editor: &Rc<Editor>,
        autosaver: &Rc<Autosaver>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        let opener = Rc::new(Self {
            editor: editor.clone(),
            autosaver: autosaver.clone(),
            notices: notices.clone(),
            workers: workers.clone(),
            site,
            importer,
            imported: Signal::default(),
            requests: Cell::default(),
            is_reading: Cell::default(),
            withheld: Watched::default(),
        });
        editor.when_opened(&opener, |opener| opener.forget_requests());
        opener
    }

    /// Tells the user how the visit began.
    pub(crate) async fn welcome(&self, Arrival { complaint, withheld }: Arrival) {
        self.autosaver.refresh_list().await;
        // The address may be all that the user has of a scenario that is withheld.
        if withheld.is_none() {
            self.autosaver.update_address();
        }
        self.withheld.set(withheld);
        if let Some(complaint) = complaint {
            self.notices.tell(complaint);
        }
    }

    /// Whether a file is being fetched or read, to be opened.
    pub(crate) fn is_reading(&self) -> bool {
        self.is_reading.get()
    }

    /// Opens a link that was pasted over the page's address.
    pub(crate) fn open_fragment(self: &Rc<Self>) {
        match Source::of_link() {
            Some(Ok(link)) => self.open(link),
            Some(Err(complaint)) => self.notices.tell(complaint),
            None => {}
        }
    }

    pub(crate) fn open_built_in(self: &Rc<Self>, built_in: BuiltIn) {
        let opener = self.clone();
        spawn_local(async move {
            if let Err(complaint) =
                opener.open_when_read(Version::fetch(built_in, &opener.site)).await
            {
                opener.notices.tell(complaint);
            }
        });
    }

    pub(super) fn open_autosave(self: &Rc<Self>, key: String) {
        let opener = self.clone();
        spawn_local(async move {
            match opener.autosaver.find(key).await {
                Some(autosave) => opener.open(Source::of_autosave(autosave)),
                None => opener.notices.tell("That autosave is no longer in this browser."),
            }
        });
    }

    /// Opens a scenario file, and says whether it did. The user is told nothing.
    pub(crate) async fn open_text(&self, text: &str) -> Result<bool, String> {
        self.open_when_read(async { Version::of(text, read_aside(text, &self.workers).await?) })
            .await
    }

    /// If it is bad, the user is told, and the last scenario runs on.
    fn open(self: &Rc<Self>, source: Source) {
        let opener = self.clone();
        spawn_local(async move {
            if let Err(complaint) = opener.open_when_read(source.read(&opener.workers)).await {
                opener.notices.tell(complaint);
            }
        });
    }

    /// Says whether it opened it, which it does not if another has been opened meanwhile.
    async fn open_when_read(
        &self,
        read: impl Future<Output = Result<Version, String>>,
    ) -> Result<bool, String> {
        let ticket = self.requests.get() + 1;
        self.requests.set(ticket);
        self.is_reading.set(true);
        let version = read.await;
        if self.requests.get() != ticket {
            return Ok(false);
        }
        self.is_reading.set(false);
        self.editor.open(version?);
        Ok(true)
    }

    fn forget_requests(&self) {
        self.requests.set(self.requests.get() + 1);
        self.is_reading.set(false);
        self.withheld.set(None);
    }

    /// The offer to open a scenario that was withheld.
    pub(crate) fn withheld_notice(self: &Rc<Self>) -> Option<Html> {
        let source = self.withheld.get()?;
        let words = format!(
            "{} was not opened, as the page hung or crashed when it was last open.",
            source.title
        );
        let open = self.on(move |opener, _| opener.open(source.clone()));
        Some(html! {
            <p id="withheld" class="notice" role="alert">
                <span>{ words }</span>
                <button id="open-anyway" onclick={open}>{ "Open it anyway" }</button>
                { icon_button("Leave it closed", icons::CLOSE, self.on(|opener, _| opener.withheld.set(None))) }
            </p>
        })
    }
}
