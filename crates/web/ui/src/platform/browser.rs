//! Small things that the page asks of the browser.

use std::sync::LazyLock;

use wasm_bindgen::prelude::*;
use web_sys::{HtmlElement, Url, UrlSearchParams, Window};

#[wasm_bindgen]
extern "C" {
    /// The page's steady clock.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub(crate) fn now_ms() -> f64;
}

pub(crate) fn window() -> Window {
    web_sys::window().expect_throw("the page runs in a window")
}

pub(crate) fn is_hidden() -> bool {
    window().document().is_some_and(|document| document.hidden())
}

/// The value of `?key=` in the page's address.
pub(crate) fn query(key: &str) -> Option<String> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()?.get(key)
}

/// Sets `?key=` in the page's address, or takes it out.
pub(crate) fn set_query(key: &str, value: Option<&str>) {
    let state = window().history().and_then(|history| history.state()).unwrap_or(JsValue::NULL);
    change_address(&state, |address| put_query(address, key, value));
}

pub(crate) fn put_query(address: &Url, key: &str, value: Option<&str>) {
    match value {
        Some(value) => address.search_params().set(key, value),
        None => address.search_params().delete(key),
    }
}

/// Changes the address, and the state that a reload finds with it, with no new entry in the history.
pub(crate) fn change_address(state: &JsValue, change: impl FnOnce(&Url)) {
    let address = window().location().href().and_then(|href| Url::new(&href));
    if let (Ok(address), Ok(history), false) = (address, window().history(), is_embedded()) {
        change(&address);
        // A browser refuses this when asked too often, and the next change asks again.
        history.replace_state_with_url(state, "", Some(&address.href())).ok();
    }
}

/// Whether the page is a frame in someone's slide, and so leaves storage and its address alone.
pub(crate) fn is_embedded() -> bool {
    static IS_EMBEDDED: LazyLock<bool> = LazyLock::new(|| query("embed").is_some());
    *IS_EMBEDDED
}

/// The message of something that JavaScript threw.
pub(crate) fn describe(thrown: &JsValue) -> String {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| thrown.as_string()).unwrap_or_else(|| "an unknown error".to_owned())
}

/// Calls `draw` before each repaint, until it gives `None`.
pub(crate) fn on_each_frame(mut draw: impl FnMut() -> Option<()> + 'static) {
    let again = Closure::once_into_js(move || draw().map(|()| on_each_frame(draw)).is_some());
    window().request_animation_frame(again.unchecked_ref()).expect_throw("frames can be requested");
}

/// The first element that matches a CSS selector.
pub(crate) fn find<T: JsCast>(selector: &str) -> Option<T> {
    window().document()?.query_selector(selector).ok()??.dyn_into().ok()
}

/// Gives the keyboard to the first element that matches a CSS selector.
pub(crate) fn give_focus(selector: &str) {
    if let Some(element) = find::<HtmlElement>(selector) {
        element.focus().ok();
    }
}

/// The page's address, without its query or fragment.
pub(crate) fn bare_address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split(['?', '#']).next().unwrap_or_default().to_owned()
}
