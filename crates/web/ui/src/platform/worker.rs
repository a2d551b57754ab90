//! A worker, as the page holds it.

use gloo_events::EventListener;
use js_sys::{Promise, Uint8Array};
use reachbox_live::Job;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ErrorEvent, MessageEvent};

use super::browser::describe;

#[wasm_bindgen]
extern "C" {
    /// The class of this name in `www/workers.js`.
    #[derive(Clone)]
    pub type Workers;
    /// Starts a worker that takes [`Order`](reachbox_live::Order)s.
    #[wasm_bindgen(method, catch)]
    pub(crate) fn agent(this: &Workers) -> Result<web_sys::Worker, JsValue>;
    /// Starts a worker that takes [`Job`](reachbox_live::Job)s.
    #[wasm_bindgen(method, catch)]
    pub(crate) fn laboratory(this: &Workers) -> Result<web_sys::Worker, JsValue>;
    /// Starts a worker that hosts a room, and takes [`ToBridge`](reachbox_live::hosting::ToBridge).
    #[wasm_bindgen(method, catch)]
    pub(crate) fn host(this: &Workers, broker: Option<&str>) -> Result<web_sys::Worker, JsValue>;
}

/// The worker ends when this is dropped.
pub(crate) struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` gets each message from the worker's wasm, or why the worker failed.
    pub(crate) fn new(
        started: Result<web_sys::Worker, JsValue>,
        hear: impl Fn(Result<&[u8], String>) + Clone + 'static,
    ) -> Result<Self, String> {
        let worker = started.map_err(|error| describe(&error))?;
        let hear_message = hear.clone();
        let on_message = EventListener::new(&worker, "message", move |event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            if let Some(bytes) = data.dyn_ref::<Uint8Array>() {
                hear_message(Ok(&bytes.to_vec()));
            }
        });
        let on_error = EventListener::new(&worker, "error", move |event| {
            let message = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message);
            hear(Err(message.unwrap_or_else(|| "its script did not load".to_owned())));
        });
        Ok(Self { worker, _listeners: [on_message, on_error] })
    }

    pub(crate) fn tell(&self, message: &impl Serialize) -> Result<(), String> {
        let bytes = postcard::to_allocvec(message).map_err(|error| error.to_string())?;
        self.worker.post_message(&Uint8Array::from(&bytes[..])).map_err(|error| describe(&error))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Reads what a [`Worker`] was heard to say.
pub(crate) fn read<T: DeserializeOwned>(heard: Result<&[u8], String>) -> Result<T, String> {
    postcard::from_bytes(heard?).map_err(|_| "its report made no sense".to_owned())
}

/// Has a laboratory do a job that has one answer. `None` if it could not.
pub(crate) async fn ask<T: DeserializeOwned>(starter: &Workers, job: &Job) -> Option<T> {
    let mut worker = None;
    let answer = Promise::new(&mut |resolve, _| {
        let hear = move |heard: Result<&[u8], String>| {
            let bytes = heard.map_or(JsValue::NULL, |bytes| Uint8Array::from(bytes).into());
            resolve.call1(&JsValue::NULL, &bytes).ok();
        };
        worker = Worker::new(starter.laboratory(), hear).ok();
    });
    worker.as_ref()?.tell(job).ok()?;
    let bytes: Uint8Array = JsFuture::from(answer).await.ok()?.dyn_into().ok()?;
    read(Ok(&bytes.to_vec())).ok()
}
