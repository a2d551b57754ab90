//! Small things that the page asks of the browser.

use wasm_bindgen::prelude::*;
use web_sys::{UrlSearchParams, Window};

#[wasm_bindgen]
extern "C" {
    /// The page's steady clock.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub(crate) fn now_ms() -> f64;
}

pub(crate) fn window() -> Window {
    web_sys::window().expect_throw("the page runs in a window")
}

/// The value of `?key=` in the page's address.
pub(crate) fn query(key: &str) -> Option<String> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()?.get(key)
}

/// The message of something that JavaScript threw.
pub(crate) fn describe(thrown: &JsValue) -> String {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| thrown.as_string()).unwrap_or_else(|| "an unknown error".to_owned())
}

/// Calls `draw` before each repaint, for as long as the page lives.
pub(crate) fn on_each_frame(mut draw: impl FnMut() + 'static) {
    wasm_bindgen_futures::spawn_local(async move {
        loop {
            let frame = js_sys::Promise::new(&mut |resolve, _| {
                window().request_animation_frame(&resolve).expect_throw("frames can be requested");
            });
            if wasm_bindgen_futures::JsFuture::from(frame).await.is_ok() {
                draw();
            }
        }
    });
}
