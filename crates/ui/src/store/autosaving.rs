//! How the scenario that is open survives a reload.

use reachbox_scenario::{BUILT_IN, link};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::Store;
use crate::browser::{self, window};
use crate::storage::Listed;

impl Store {
    /// The autosave counts as made at once, since it may be the last thing that this page does.
    pub(super) fn autosave(&self) {
        let Some(storage) = &self.0.storage else { return };
        let version = self.document().current.clone();
        let (name, replaced) = (&version.scenario.name, version.autosave.take());
        let (autosave, written) =
            storage.autosaves.save(name, version.text.clone(), replaced.as_ref());
        let key = autosave.key.clone();
        version.autosave.replace(Some(autosave));
        self.unlist(replaced.as_ref().map(|replaced| &*replaced.key));
        self.0
            .autosaves
            .borrow_mut()
            .insert(0, Listed::new(key.clone(), name, js_sys::Date::now()));
        self.update_address();

        let store = self.clone();
        spawn_local(async move {
            let outcome = written.await;
            store.0.is_unsaved.set(outcome.is_err());
            let Err(cause) = outcome else { return };
            if version.autosave.borrow().as_ref().is_some_and(|autosave| autosave.key == key) {
                version.autosave.replace(replaced);
            }
            store.update_address();
            store.list_autosaves().await;
            store.tell(format!(
                "This was not autosaved, as {cause}. Your earlier autosaves are kept. Use Save to keep \
                 this; Share can delete an autosave."
            ));
        });
    }

    /// Deletes the open scenario's autosave, and opens the default. Undo brings the scenario back.
    pub(crate) fn forget_autosave(&self) {
        let autosave = self.document().current.autosave.take();
        let (Some(autosave), Some(storage)) = (autosave, &self.0.storage) else { return };
        storage.autosaves.remove(&autosave.key);
        self.unlist(Some(&autosave.key));
        self.open_built_in(BUILT_IN[0]);
    }

    /// Whether leaving the page would lose something.
    pub(crate) fn has_unsaved_work(&self) -> bool {
        let document = self.document();
        let has_typed = document.typed().or(document.typed_elsewhere()).is_some();
        !self.is_embedded() && (has_typed || self.0.is_unsaved.get())
    }

    pub(super) async fn list_autosaves(&self) {
        if let Some(storage) = &self.0.storage {
            self.0.autosaves.replace(storage.autosaves.list().await);
        }
    }

    fn unlist(&self, key: Option<&str>) {
        self.0.autosaves.borrow_mut().retain(|listed| Some(&*listed.key) != key);
    }

    /// Makes a reload open what is open now: by its autosave, its name, or else its whole text.
    pub(super) fn update_address(&self) {
        let Some(storage) = &self.0.storage else { return };
        let version = self.document().current.clone();
        storage.visit.note(&version.text);
        let stored = version.autosave.borrow().clone().filter(|stored| stored.text == version.text);
        let tail = match BUILT_IN.iter().find(|built_in| built_in.text == &*version.text) {
            _ if stored.is_some() => String::new(),
            Some(built_in) => format!("?scenario={}", built_in.id),
            None => link::pack(&version.text).map(|link| format!("#{link}")).unwrap_or_default(),
        };
        let state = stored.map_or(JsValue::NULL, |stored| JsValue::from_str(&stored.key));
        if let Ok(history) = window().history() {
            // A browser refuses this when asked too often, and the next change asks again.
            history
                .replace_state_with_url(&state, "", Some(&(browser::bare_address() + &tail)))
                .ok();
        }
    }
}

/// The key of the autosave that this tab had open before it was reloaded. Version 1 kept a number.
pub(super) fn key_in_history() -> Option<String> {
    let state = window().history().ok()?.state().ok()?;
    state.as_string().or_else(|| Some(state.as_f64()?.to_string()))
}
