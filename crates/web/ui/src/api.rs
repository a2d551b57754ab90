//! What `www/main.js` calls, and offers as `window.reachbox`.

use std::cell::OnceCell;

use gloo_timers::future::TimeoutFuture;
use js_sys::Function;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::app::{App, AppProps};
use crate::storage::{Autosaves, Visit};
use crate::store::{Storage, Store};
use crate::worker::Workers;

thread_local! {
    static STORE: OnceCell<Store> = const { OnceCell::new() };
}

fn store() -> Result<Store, JsError> {
    STORE.with(|store| store.get().cloned()).ok_or_else(|| JsError::new("the page has not started"))
}

/// Shows the page in `root`. `importer` takes the names and contents of waypoint files, and resolves with a text and notes.
#[wasm_bindgen]
pub async fn start(
    root: Element,
    workers: Workers,
    importer: Function,
    autosaves: Autosaves,
    visit: Visit,
) {
    let store = Store::start(workers, importer, Storage { autosaves, visit }).await;
    STORE.with(|slot| slot.set(store.clone()).ok());
    root.set_inner_html("");
    yew::Renderer::<App>::with_root_and_props(root, AppProps { store }).render();
}

/// Starts a scenario, and resolves once it runs. A bad one is rejected, and the last one runs on.
#[wasm_bindgen]
pub async fn load(toml: String) -> Result<(), JsError> {
    let store = store()?;
    if let Err(cause) = store.open_text(&toml).await {
        store.tell(format!("The scenario was not opened: {cause}"));
        return Err(JsError::new(&cause));
    }
    while store.session().is_starting() {
        TimeoutFuture::new(10).await;
    }
    Ok(())
}

/// The summary of the live run so far.
#[wasm_bindgen]
pub fn summary() -> Result<JsValue, JsError> {
    let store = store()?;
    let summary = store.session().summary().with_warnings(store.session().plan());
    Ok(summary.serialize(&Serializer::json_compatible())?)
}
