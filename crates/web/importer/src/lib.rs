//! Importing waypoint files, as a wasm module of its own that the page loads on first use.

use js_sys::Uint8Array;
use reachbox_import::{File, import};
use wasm_bindgen::prelude::*;

/// A scenario made from waypoint files.
#[wasm_bindgen(getter_with_clone)]
pub struct Imported {
    /// The scenario file.
    #[wasm_bindgen(readonly)]
    pub text: String,
    /// What was left out or decided.
    #[wasm_bindgen(readonly)]
    pub notes: Vec<String>,
}

/// Makes one scenario from all the files, or throws with the file, place and cause.
#[wasm_bindgen]
pub fn convert(names: Vec<String>, contents: Vec<Uint8Array>) -> Result<Imported, JsError> {
    let files =
        names.into_iter().zip(contents).map(|(name, bytes)| File { name, bytes: bytes.to_vec() });
    let made = import(&Vec::from_iter(files))?;
    Ok(Imported { text: made.text, notes: made.notes })
}
