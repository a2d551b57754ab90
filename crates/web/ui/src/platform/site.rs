//! The site's own files that are fetched when they are wanted.

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::browser::describe;

/// Holds `fetchText` of `www/main.js`.
#[derive(Clone)]
pub(crate) struct Site(pub(crate) Function);

impl Site {
    /// A file in `www/`.
    pub(crate) async fn text(&self, path: &str) -> Result<String, String> {
        let asked = self.0.call1(&JsValue::NULL, &path.into()).map_err(|error| describe(&error))?;
        let text = JsFuture::from(asked.unchecked_into::<Promise>()).await;
        text.map(|text| text.as_string().unwrap_or_default()).map_err(|error| describe(&error))
    }
}
