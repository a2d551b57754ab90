//! Where scenarios come from, and how the one that is open survives a reload.

use reachbox_scenario::{BUILT_IN, BuiltIn, Step, link};
use wasm_bindgen::JsValue;

use super::Store;
use crate::browser::{self, window};
use crate::document::{Action, Document, Version};
use crate::drafts::{self, Draft};

impl Store {
    /// Opens the first there is of: a link, `?scenario=`, this tab's autosave, the latest autosave,
    /// and the default scenario.
    pub(crate) fn open_from_address(&self) {
        let (fragment, id) = (fragment(), browser::query("scenario"));
        let linked = fragment.map(|fragment| read_link(&fragment));
        let named = id.map(|id| {
            let built_in =
                BuiltIn::find(&id).ok_or(format!("There is no built-in scenario “{id}”."))?;
            Version::read(built_in.text)
        });
        let own =
            window().history().and_then(|history| history.state()).ok().and_then(|id| id.as_f64());
        let draft = own.and_then(|id| drafts::read(id as u64)).or_else(drafts::latest);
        let saved = draft.filter(|_| !self.is_embedded()).map(|draft| {
            read_draft(draft)
                .map_err(|cause| format!("Your autosave is kept, but was not opened: {cause}"))
        });

        let mut complaint = None;
        for candidate in [linked, named, saved].into_iter().flatten() {
            match candidate {
                Ok(version) => {
                    self.0.document.replace(Document::new(version));
                    break;
                }
                Err(cause) => complaint = complaint.or(Some(cause)),
            }
        }
        self.start_afresh();
        self.change_view(|view| {
            view.assign_colours(&self.scenario());
            view.notice = complaint;
        });
    }

    /// Opens a link that was pasted over the page's address.
    pub(crate) fn open_fragment(&self) {
        match fragment().map(|fragment| read_link(&fragment)) {
            Some(Ok(version)) => self.dispatch(Action::Open(version)),
            Some(Err(complaint)) => self.tell(complaint),
            None => {}
        }
    }

    pub(crate) fn open_built_in(&self, built_in: BuiltIn) {
        self.open_text(built_in.id, built_in.text, None).ok();
    }

    pub(crate) fn open_draft(&self, id: u64) {
        match drafts::read(id) {
            Some(draft) => drop(self.open_text("Your autosave", &draft.text.clone(), Some(draft))),
            None => self.tell("That autosave is no longer in this browser.".to_owned()),
        }
    }

    /// Starts a scenario file. If it is bad, the user is told, and the last one runs on.
    pub(crate) fn open_text(
        &self,
        source: &str,
        text: &str,
        draft: Option<Draft>,
    ) -> Result<(), String> {
        let version = Version::read(text)
            .inspect_err(|cause| self.tell(format!("{source} was not opened: {cause}")))?;
        version.draft.replace(draft);
        self.dispatch(Action::Open(version));
        Ok(())
    }

    /// Deletes the open scenario's autosave, and opens the default. Undo brings the scenario back.
    pub(crate) fn forget_draft(&self) {
        let Some(Draft { id, .. }) = self.document().current.draft.take() else { return };
        drafts::forget(id);
        self.0.drafts.borrow_mut().retain(|&(listed, _)| listed != id);
        self.open_built_in(BUILT_IN[0]);
    }

    pub(super) fn start_afresh(&self) {
        self.reset();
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
        self.update_address();
    }

    pub(super) fn autosave(&self) {
        if self.is_embedded() {
            return;
        }
        let version = self.document().current.clone();
        let saved = drafts::save(version.draft.borrow().as_ref(), version.text());
        match saved {
            Ok(draft) => {
                let mut listed = self.0.drafts.borrow_mut();
                listed.retain(|&(id, _)| id != draft.id);
                listed.insert(0, (draft.id, drafts::label(draft.id, &version.scenario.name)));
                version.draft.replace(Some(draft));
            }
            Err(cause) => {
                self.tell(format!("Autosave is off, as {cause}. Use Save to keep your work."))
            }
        }
        self.update_address();
    }

    /// Makes a reload open what is open now: by its autosave, its name, or else its whole text.
    fn update_address(&self) {
        let version = self.document().current.clone();
        let (draft, text) = (version.draft.borrow().as_ref().map(|draft| draft.id), version.text());
        let stored = draft.filter(|&id| drafts::read(id).is_some_and(|stored| stored.text == text));
        let tail = match BUILT_IN.iter().find(|built_in| built_in.text == &*text) {
            _ if stored.is_some() => String::new(),
            Some(built_in) => format!("?scenario={}", built_in.id),
            None => link::pack(&text).map(|fragment| format!("#{fragment}")).unwrap_or_default(),
        };
        let state = stored.map_or(JsValue::NULL, |id| JsValue::from_f64(id as f64));
        if let (false, Ok(history)) = (self.is_embedded(), window().history()) {
            // A browser refuses this when asked too often, and the next change asks again.
            history
                .replace_state_with_url(&state, "", Some(&(browser::bare_address() + &tail)))
                .ok();
        }
    }
}

fn fragment() -> Option<String> {
    Some(window().location().hash().ok()?.strip_prefix('#')?.to_owned())
}

fn read_link(fragment: &str) -> Result<Version, String> {
    let text = link::unpack(fragment).map_err(|error| error.to_string());
    text.and_then(|text| Version::read(&text))
        .map_err(|cause| format!("The link was not opened: {cause}"))
}

fn read_draft(draft: Draft) -> Result<Version, String> {
    Version::read(&draft.text).inspect(|version| drop(version.draft.replace(Some(draft))))
}
