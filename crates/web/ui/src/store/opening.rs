//! Where scenarios come from.

use std::rc::Rc;

use reachbox_scenario::{BUILT_IN, BuiltIn, Step, link};
use wasm_bindgen_futures::spawn_local;

use super::autosaving::key_in_history;
use super::{Storage, Store};
use crate::browser::{self, window};
use crate::document::Action;
use crate::storage::Autosave;
use crate::version::{Version, read_aside};
use crate::worker::Workers;

/// A scenario file that has not been read yet.
#[derive(Clone)]
pub(crate) struct Source {
    /// What to call it, at the start of a sentence.
    pub(crate) title: &'static str,
    text: Rc<str>,
    autosave: Option<Autosave>,
}

impl Source {
    fn of_autosave(autosave: Autosave) -> Self {
        Self { title: "Your autosave", text: autosave.text.clone(), autosave: Some(autosave) }
    }

    /// The one that the address carries after its `#`, if it has that.
    fn of_link() -> Option<Result<Self, String>> {
        let unpacked = link::unpack(window().location().hash().ok()?.strip_prefix('#')?);
        let source = |text: String| Self { title: "The link", text: text.into(), autosave: None };
        Some(unpacked.map(source).map_err(|cause| format!("The link was not opened: {cause}")))
    }

    async fn read(&self, workers: &Workers) -> Result<Version, String> {
        let kept = if self.autosave.is_some() { " is kept, but" } else { "" };
        let reading = read_aside(&self.text, workers).await;
        let version = (reading.and_then(|read| Version::of(&self.text, read)))
            .map_err(|cause| format!("{}{kept} was not opened: {cause}", self.title))?;
        version.autosave.replace(self.autosave.clone());
        Ok(version)
    }
}

/// Tries the scenarios that a visit may start on, and keeps what the user is to be told of them.
struct Arrival<'a> {
    workers: &'a Workers,
    storage: Option<&'a Storage>,
    complaint: Option<String>,
    withheld: Option<Source>,
}

impl Arrival<'_> {
    /// The first there is of: a link, `?scenario=`, this tab's autosave, and the latest autosave.
    async fn choose(&mut self) -> Option<Version> {
        if let Some(link) = Source::of_link().and_then(|link| self.unless_failed(link))
            && let Some(version) = self.read_unless_it_hung(link).await
        {
            return Some(version);
        }
        if let Some(id) = browser::query("scenario") {
            let built_in =
                BuiltIn::find(&id).ok_or(format!("There is no built-in scenario “{id}”."));
            if let Some(version) = self.unless_failed(built_in.map(version_of)) {
                return Some(version);
            }
        }
        let autosaves = &self.storage?.autosaves;
        let autosave = match autosaves.read(key_in_history()).await {
            Some(own) => own,
            None => autosaves.read(None).await?,
        };
        self.read_unless_it_hung(Source::of_autosave(autosave)).await
    }

    async fn read_unless_it_hung(&mut self, source: Source) -> Option<Version> {
        if let Some(storage) = self.storage
            && storage.visit.hung_on(&source.text).await
        {
            self.withheld.get_or_insert(source);
            return None;
        }
        let version = source.read(self.workers).await;
        self.unless_failed(version)
    }

    fn unless_failed<T>(&mut self, outcome: Result<T, String>) -> Option<T> {
        outcome.map_err(|cause| _ = self.complaint.get_or_insert(cause)).ok()
    }
}

impl Store {
    /// A store that runs what the address or the last visit names, or else the default scenario.
    pub(crate) async fn start(
        starter: Workers,
        importer: js_sys::Function,
        storage: Storage,
    ) -> Self {
        let storage = browser::query("embed").is_none().then_some(storage);
        let mut arrival = Arrival {
            workers: &starter,
            storage: storage.as_ref(),
            complaint: None,
            withheld: None,
        };
        let chosen = arrival.choose().await;
        let Arrival { complaint, withheld, .. } = arrival;
        let default = || version_of(BUILT_IN[0]);

        let store = Self::new(chosen.unwrap_or_else(default), starter, importer, storage);
        store.drive(|_, _| ());
        store.list_autosaves().await;
        store.show_afresh();
        // The address may be all that the user has of a scenario that is withheld.
        if withheld.is_none() {
            store.update_address();
        }
        store.change_view(|view| {
            view.assign_colours(&store.scenario());
            view.notice = complaint;
            view.withheld = withheld;
        });
        store
    }

    /// Opens a link that was pasted over the page's address.
    pub(crate) fn open_fragment(&self) {
        match Source::of_link() {
            Some(Ok(link)) => self.open(link),
            Some(Err(complaint)) => self.tell(complaint),
            None => {}
        }
    }

    pub(crate) fn open_built_in(&self, built_in: BuiltIn) {
        self.dispatch(Action::Open(version_of(built_in)));
    }

    pub(crate) fn open_autosave(&self, key: &str) {
        let (store, key) = (self.clone(), key.to_owned());
        spawn_local(async move {
            let Some(storage) = &store.0.storage else { return };
            let found = storage.autosaves.read(Some(key)).await;
            store.list_autosaves().await;
            match found {
                Some(autosave) => store.open(Source::of_autosave(autosave)),
                None => store.tell("That autosave is no longer in this browser.".to_owned()),
            }
        });
    }

    /// If it is bad, the user is told, and the last scenario runs on.
    pub(crate) fn open(&self, source: Source) {
        let store = self.clone();
        spawn_local(async move {
            if let Err(complaint) = store.open_when_read(source.read(store.workers())).await {
                store.tell(complaint);
            }
        });
    }

    /// Opens a scenario file, and says whether it did. The user is told nothing.
    pub(crate) async fn open_text(&self, text: &str) -> Result<bool, String> {
        self.open_when_read(async { Version::of(text, read_aside(text, self.workers()).await?) })
            .await
    }

    /// Says whether it opened it, which it does not if another has been opened meanwhile.
    async fn open_when_read(
        &self,
        read: impl Future<Output = Result<Version, String>>,
    ) -> Result<bool, String> {
        let ticket = self.0.openings.get() + 1;
        self.0.openings.set(ticket);
        self.0.is_reading.set(true);
        let version = read.await;
        if self.0.openings.get() != ticket {
            return Ok(false);
        }
        self.0.is_reading.set(false);
        self.dispatch(Action::Open(version?));
        Ok(true)
    }

    /// Whether a long file is being read, to be opened.
    pub(crate) fn is_reading(&self) -> bool {
        self.0.is_reading.get()
    }

    pub(super) fn show_afresh(&self) {
        self.0.openings.set(self.0.openings.get() + 1);
        self.0.is_reading.set(false);
        // The text of the steps before a change is not true once it is made.
        let scenario = self.scenario();
        let is_made =
            |step: &Step| step.change.as_ref().is_some_and(|change| change.is_made_in(&scenario));
        let step = scenario.lesson.iter().rposition(is_made).unwrap_or(0);
        self.change_view(|view| {
            view.open(self.session().plan());
            view.panel.take_if(|_| !scenario.lesson.is_empty());
            view.enter_step(&scenario, step);
        });
    }
}

fn version_of(built_in: BuiltIn) -> Version {
    Version::read(built_in.text, &Default::default()).expect("built-in scenarios are valid")
}
