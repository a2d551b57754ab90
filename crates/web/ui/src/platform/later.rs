//! Keeping code out of the first load. The site's build splits it off, and `www/later.js` loads it.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../www/later.js")]
extern "C" {
    #[wasm_bindgen(js_name = loadNow)]
    fn load_now();
}

/// Does `work`, whose code loads once the page has started, or else at this call.
///
/// A closure that `work` keeps for afterwards, such as an event handler, needs a call of its own.
#[inline(never)]
pub(crate) fn later<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The site's build has each [`later`] call this while its code is missing.
#[wasm_bindgen]
pub fn load_later() {
    load_now();
}
