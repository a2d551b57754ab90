//! How the scenario that is open survives a reload.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use reachbox_scenario::{check_size, link};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use crate::features::editing::{Editor, Version};
use crate::features::notices::Notices;
use crate::platform::browser::{self, window};
use crate::platform::later::later;
use crate::platform::storage::{Autosave, Listed, Storage};
use crate::platform::worker::Workers;

pub(crate) struct Autosaver {
    editor: Rc<Editor>,
    notices: Rc<Notices>,
    workers: Workers,
    /// `None` on an embedded page.
    storage: Option<Storage>,
    listed: RefCell<Vec<Listed>>,
    /// For each scenario whose last autosave failed, the version that it failed on.
    unsaved: RefCell<Vec<Version>>,
    /// Versions to autosave once their files are written. The first is being written.
    unwritten: RefCell<VecDeque<Version>>,
}

impl Autosaver {
    pub(crate) fn new(
        storage: Option<Storage>,
        workers: &Workers,
        editor: &Rc<Editor>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        let autosaver = Rc::new(Self {
            editor: editor.clone(),
            notices: notices.clone(),
            workers: workers.clone(),
            storage,
            listed: RefCell::default(),
            unsaved: RefCell::default(),
            unwritten: RefCell::default(),
        });
        editor.when_edited(&autosaver, |autosaver| {
            if !autosaver.editor.version().is_staged() {
                autosaver.autosave();
            }
        });
        editor.when_opened(&autosaver, |autosaver| autosaver.update_address());
        autosaver
    }

    /// From the newest.
    pub(crate) fn listed(&self) -> Ref<'_, Vec<Listed>> {
        self.listed.borrow()
    }

    /// The autosave with this key, or what has replaced it.
    pub(crate) async fn find(&self, key: String) -> Option<Autosave> {
        let found = self.storage.as_ref()?.autosaves.read(Some(key)).await;
        self.refresh_list().await;
        found
    }

    pub(crate) fn autosave(self: &Rc<Self>) {
        let version = self.editor.version();
        let mut unwritten = self.unwritten.borrow_mut();
        if self.storage.is_none() || (unwritten.is_empty() && !version.is_file_behind()) {
            drop(unwritten);
            return self.save(version);
        }
        // Of a scenario's versions that wait, only the last is worth saving.
        if unwritten.len() > 1 && unwritten.back().is_some_and(|last| last.is_kin_of(&version)) {
            unwritten.pop_back();
        }
        unwritten.push_back(version);
        if unwritten.len() == 1 {
            spawn_local(self.clone().write_and_save());
        }
    }

    async fn write_and_save(self: Rc<Self>) {
        let first = || self.unwritten.borrow().front().cloned();
        while let Some(version) = first() {
            version.write_aside(&self.workers).await;
            self.save(version);
            self.unwritten.borrow_mut().pop_front();
        }
    }

    /// The autosave counts as made at once, since it may be the last thing that this page does.
    fn save(self: &Rc<Self>, version: Version) {
        let Some(storage) = &self.storage else { return };
        let name = &version.scenario.name;
        let text = version.text();
        if let Err(error) = check_size(text.len()) {
            self.note_outcome(&version, false);
            return self
                .notices
                .tell(format!("This was not autosaved, and would not open again: {error}."));
        }
        let replaced = version.autosave.take();
        let (autosave, written) = storage.autosaves.save(name, text, replaced.as_ref());
        let key = autosave.key.clone();
        version.autosave.replace(Some(autosave));
        self.unlist(replaced.as_ref().map(|replaced| &*replaced.key));
        self.listed.borrow_mut().insert(0, Listed::new(key.clone(), name, js_sys::Date::now()));
        self.update_address();

        let autosaver = self.clone();
        spawn_local(async move {
            let outcome = written.await;
            autosaver.note_outcome(&version, outcome.is_ok());
            let Err(cause) = outcome else { return };
            if version.autosave.borrow().as_ref().is_some_and(|autosave| autosave.key == key) {
                version.autosave.replace(replaced);
            }
            autosaver.update_address();
            autosaver.refresh_list().await;
            autosaver.notices.tell(format!(
                "This was not autosaved, as {cause}. Your earlier autosaves are kept. Use Save to keep \
                 this; Share can delete an autosave."
            ));
        });
    }

    fn note_outcome(&self, version: &Version, is_saved: bool) {
        let mut unsaved = self.unsaved.borrow_mut();
        unsaved.retain(|other| !other.is_kin_of(version));
        if !is_saved {
            unsaved.push(version.clone());
        }
    }

    /// Whether an edit to a long file has yet to reach its autosave.
    pub(crate) fn is_saving(&self) -> bool {
        !self.unwritten.borrow().is_empty()
    }

    /// Deletes the open scenario's autosave, and opens the default. Undo brings the scenario back.
    pub(crate) fn delete(&self) {
        let autosave = self.editor.document().current.autosave.take();
        let (Some(autosave), Some(storage)) = (autosave, &self.storage) else { return };
        storage.autosaves.remove(&autosave.key);
        self.unlist(Some(&autosave.key));
        self.editor.open(Version::first());
    }

    /// Whether leaving the page would lose something.
    pub(crate) fn has_unsaved_work(&self) -> bool {
        let document = self.editor.document();
        let has_typed = document.typed().or(document.typed_elsewhere()).is_some();
        self.storage.is_some()
            && (has_typed || !self.unsaved.borrow().is_empty() || self.is_saving())
    }

    pub(crate) async fn refresh_list(&self) {
        if let Some(storage) = &self.storage {
            self.listed.replace(storage.autosaves.list().await);
        }
    }

    fn unlist(&self, key: Option<&str>) {
        self.listed.borrow_mut().retain(|listed| Some(&*listed.key) != key);
    }

    /// Makes a reload open what is open now: by its autosave, its name, or else its whole text.
    pub(crate) fn update_address(&self) {
        let Some(storage) = &self.storage else { return };
        let version = self.editor.version();
        let text = version.last_text();
        storage.visit.note(&text);
        let stored = version.autosave.borrow().clone().filter(|stored| stored.text == text);
        let built_in = version.built_in.filter(|_| stored.is_none());
        let link = (stored.is_none() && built_in.is_none()).then(|| link_to(&text)).flatten();
        let state = stored.map_or(JsValue::NULL, |stored| JsValue::from_str(&stored.key));
        browser::change_address(&state, |address| {
            browser::put_query(address, "scenario", built_in.map(|built_in| built_in.id));
            address.set_hash(&link.unwrap_or_default());
        });
    }
}

/// The link that the page was opened with may be packed tighter than a new one would be.
fn link_to(text: &str) -> Option<String> {
    let opened_with = window().location().hash().ok()?.trim_start_matches('#').to_owned();
    if link::unpack(&opened_with).is_ok_and(|linked| linked == text) {
        return Some(opened_with);
    }
    later(|| link::pack(text)).ok()
}
