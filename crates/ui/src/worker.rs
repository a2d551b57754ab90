//! A worker that runs the verifier, as the page holds it.

use gloo_events::EventListener;
use js_sys::Uint8Array;
use js_sys::WebAssembly::Module;
use reachbox_live::{Command, Order};

use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent, WorkerOptions, WorkerType};

use crate::browser::{describe, now_ms};

/// What a worker is made from. The verifier is compiled once for all of them.
#[derive(Clone)]
pub(crate) struct WorkerKit {
    pub(crate) url: String,
    pub(crate) verifier: Module,
}

/// The worker ends when this is dropped.
pub(crate) struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` gets each message from the verifier, or why the worker failed.
    pub(crate) fn spawn(
        kit: &WorkerKit,
        hear: impl Fn(Result<&[u8], String>) + Clone + 'static,
    ) -> Result<Self, String> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker =
            web_sys::Worker::new_with_options(&kit.url, &options).map_err(|e| describe(&e))?;
        let (sender, verifier, hear_message) = (worker.clone(), kit.verifier.clone(), hear.clone());
        let on_message = EventListener::new(&worker, "message", move |event| {
            if let Ok(bytes) = event.unchecked_ref::<MessageEvent>().data().dyn_into::<Uint8Array>()
            {
                hear_message(Ok(&bytes.to_vec()));
            // The worker's script speaks first, and in words.
            } else if let Err(error) = sender.post_message(&verifier) {
                hear_message(Err(describe(&error)));
            }
        });
        let on_error = EventListener::new(&worker, "error", move |event| {
            let message = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message);
            hear(Err(message.unwrap_or_else(|| "its script did not load".to_owned())));
        });
        Ok(Self { worker, _listeners: [on_message, on_error] })
    }

    pub(crate) fn tell(&self, command: Command) -> Result<(), String> {
        let order = postcard::to_allocvec(&Order { page_ms: now_ms(), command })
            .map_err(|error| error.to_string())?;
        self.worker.post_message(&Uint8Array::from(&order[..])).map_err(|error| describe(&error))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Reads what [`Worker::spawn`] heard.
pub(crate) fn read<T: serde::de::DeserializeOwned>(
    heard: Result<&[u8], String>,
) -> Result<T, String> {
    postcard::from_bytes(heard?).map_err(|_| "its report made no sense".to_owned())
}
