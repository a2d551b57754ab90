//! What `www/main.js` calls, and offers as `window.reachbox`.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use js_sys::Function;
use reachbox_scenario::Panel;
use reachbox_sim::SummaryWithWarnings;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::features::classroom::SeatSummary;
use crate::page::{self, Features};
use crate::platform::browser::is_embedded;
use crate::platform::site::Site;
use crate::platform::storage::{Autosaves, Storage, Visit};
use crate::platform::worker::Workers;

thread_local! {
    static FEATURES: RefCell<Option<Rc<Features>>> = const { RefCell::new(None) };
}

fn features() -> Result<Rc<Features>, JsError> {
    FEATURES.with_borrow(Option::clone).ok_or_else(|| JsError::new("the page has not started"))
}

/// Shows the page in `root`. `importer` takes the names and contents of waypoint files, and resolves with a text and notes.
/// `fetch_text` takes the path of a file in `www/`, and resolves with its text.
#[wasm_bindgen]
pub async fn start(
    root: Element,
    workers: Workers,
    importer: Function,
    fetch_text: Function,
    autosaves: Autosaves,
    visit: Visit,
) {
    let storage = (!is_embedded()).then_some(Storage { autosaves, visit });
    let features = Features::start(&workers, importer, Site(fetch_text), storage).await;
    FEATURES.set(Some(features.clone()));
    page::show(root, features);
}

/// Starts a scenario, and resolves once it runs. A bad one is rejected, and the last one runs on.
#[wasm_bindgen]
pub async fn load(toml: String) -> Result<(), JsError> {
    let features = features()?;
    if let Err(cause) = features.opener.open_text(&toml).await {
        features.notices.tell(format!("The scenario was not opened: {cause}"));
        return Err(JsError::new(&cause));
    }
    while features.playback.session().is_starting() {
        TimeoutFuture::new(10).await;
    }
    Ok(())
}

/// Opens a room, and resolves with its link.
#[wasm_bindgen]
pub async fn host(broker: Option<String>) -> Result<String, JsError> {
    let features = features()?;
    features.tabs.show(Some(Panel::Room));
    features.classroom.open(broker).await.map_err(|cause| JsError::new(&cause))
}

/// The summary of the live run so far.
#[wasm_bindgen]
pub fn summary() -> Result<JsValue, JsError> {
    #[derive(Serialize)]
    struct Live<'a> {
        #[serde(flatten)]
        summary: SummaryWithWarnings,
        #[serde(skip_serializing_if = "Option::is_none")]
        seats: Option<Vec<SeatSummary<'a>>>,
    }

    let features = features()?;
    let session = features.playback.session();
    let live = Live {
        summary: session.summary().with_warnings(session.plan(), session.highlights()),
        seats: session.has_room().then(|| SeatSummary::of(session.guests())),
    };
    Ok(live.serialize(&Serializer::json_compatible())?)
}
