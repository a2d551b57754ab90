//! What the page keeps in the browser. `www/autosaves.js` and `www/visit.js` say how.

use std::hash::BuildHasher;
use std::rc::Rc;

use js_sys::{Function, Promise};
use reachbox_scenario::Scenario;
use rustc_hash::FxBuildHasher;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::browser::{describe, window};

#[wasm_bindgen]
extern "C" {
    /// The class of this name in `www/autosaves.js`.
    pub type Autosaves;
    #[wasm_bindgen(method, js_name = list)]
    async fn entries(this: &Autosaves, name_in: &Function) -> JsValue;
    #[wasm_bindgen(method)]
    async fn find(this: &Autosaves, key: Option<String>) -> JsValue;
    #[wasm_bindgen(method, js_name = nextKey)]
    fn next_key(this: &Autosaves, replaced: Option<&str>) -> String;
    #[wasm_bindgen(method)]
    fn write(
        this: &Autosaves,
        key: &str,
        name: &str,
        text: &str,
        replaced: Option<&str>,
    ) -> Promise;
    #[wasm_bindgen(method)]
    pub(crate) fn remove(this: &Autosaves, key: &str);

    type Stored;
    #[wasm_bindgen(method, getter)]
    fn key(this: &Stored) -> String;
    #[wasm_bindgen(method, getter)]
    fn name(this: &Stored) -> String;
    #[wasm_bindgen(method, getter, js_name = savedMs)]
    fn saved_ms(this: &Stored) -> f64;
    #[wasm_bindgen(method, getter)]
    fn text(this: &Stored) -> String;

    /// The class of this name in `www/visit.js`.
    pub type Visit;
    #[wasm_bindgen(method, js_name = note)]
    fn note_fingerprint(this: &Visit, fingerprint: &str);
    #[wasm_bindgen(method, js_name = hungOn)]
    async fn hung_on_fingerprint(this: &Visit, fingerprint: &str) -> JsValue;
}

pub(crate) struct Storage {
    pub(crate) autosaves: Autosaves,
    pub(crate) visit: Visit,
}

/// A scenario as this tab last read or wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Autosave {
    pub(crate) key: Rc<str>,
    pub(crate) text: Rc<str>,
}

/// An autosave as the menu shows it.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub(crate) key: Rc<str>,
    pub(crate) label: String,
}

impl Listed {
    pub(crate) fn new(key: Rc<str>, name: &str, saved_ms: f64) -> Self {
        let date = js_sys::Date::new(&saved_ms.into());
        let day =
            format!("{}-{:02}-{:02}", date.get_full_year(), date.get_month() + 1, date.get_date());
        let time = format!("{:02}:{:02}", date.get_hours(), date.get_minutes());
        Self { key, label: format!("Yours: {name} ({day} {time})") }
    }
}

impl Autosaves {
    /// From the newest. No scenario is parsed for this.
    pub(crate) async fn list(&self) -> Vec<Listed> {
        let name_in = |text: String| Scenario::name_in(&text).unwrap_or(Scenario::default().name);
        let name_in = Closure::<dyn Fn(String) -> String>::new(name_in);
        let entries: js_sys::Array = self.entries(name_in.as_ref().unchecked_ref()).await.into();
        let listed =
            |entry: Stored| Listed::new(entry.key().into(), &entry.name(), entry.saved_ms());
        entries.iter().map(JsCast::unchecked_into).map(listed).collect()
    }

    /// The autosave with this key, or what has replaced it. With no key, the latest of all.
    pub(crate) async fn read(&self, key: Option<String>) -> Option<Autosave> {
        let found: Stored = Some(self.find(key).await).filter(JsValue::is_object)?.unchecked_into();
        Some(Autosave { key: found.key().into(), text: found.text().into() })
    }

    /// Starts to write an autosave in place of another. If that fails, the other is left whole.
    pub(crate) fn save(
        &self,
        name: &str,
        text: Rc<str>,
        replaced: Option<&Autosave>,
    ) -> (Autosave, impl Future<Output = Result<(), String>> + use<>) {
        let replaced = replaced.map(|autosave| &*autosave.key);
        let key = self.next_key(replaced);
        let written = JsFuture::from(self.write(&key, name, &text, replaced));
        let outcome = async { written.await.map(drop).map_err(|error| describe(&error)) };
        (Autosave { key: key.into(), text }, outcome)
    }
}

impl Visit {
    /// Notes that this scenario file is open, in case the page should hang on it.
    pub(crate) fn note(&self, text: &str) {
        self.note_fingerprint(&fingerprint(text));
    }

    /// Whether an earlier visit hung or crashed with this file open. If not, it is noted as open.
    pub(crate) async fn hung_on(&self, text: &str) -> bool {
        self.hung_on_fingerprint(&fingerprint(text)).await.is_truthy()
    }
}

fn fingerprint(text: &str) -> String {
    format!("{:x}-{}", FxBuildHasher.hash_one(text), text.len())
}

/// The key of the autosave that this tab had open before it was reloaded. Version 1 kept a number.
pub(crate) fn key_in_history() -> Option<String> {
    let state = window().history().ok()?.state().ok()?;
    state.as_string().or_else(|| Some(state.as_f64()?.to_string()))
}
