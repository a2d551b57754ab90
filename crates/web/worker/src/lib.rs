//! Drives one agent in a dedicated Web Worker, with timers and a BroadcastChannel.

mod channel;
mod driver;
mod live_node;
#[cfg(all(test, target_arch = "wasm32"))]
mod tests;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// This worker's own steady clock.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn own_ms() -> f64;
}

/// Makes the calling worker an agent's, and tells the page that it is ready for orders. `page` is a
/// port that leads there, or the worker's global scope, which behaves as one.
#[wasm_bindgen]
pub fn serve(#[wasm_bindgen(unchecked_param_type = "EventTarget")] page: web_sys::MessagePort) {
    driver::Driver::start(page);
}
