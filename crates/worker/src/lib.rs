//! Drives one agent in a dedicated Web Worker, with timers and a BroadcastChannel.

mod channel;
mod driver;
mod flight;
#[cfg(all(test, target_arch = "wasm32"))]
mod tests;
mod watch;

use wasm_bindgen::prelude::*;

/// Makes the calling worker an agent's, and tells the page that it is ready for orders.
#[wasm_bindgen]
pub fn serve() {
    driver::Driver::start(js_sys::global().unchecked_into());
}
