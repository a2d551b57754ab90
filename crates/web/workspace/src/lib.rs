//! The equations workspace's wasm module. Its page reads and draws with it, and a worker solves.

mod answer;
mod gallery;
mod link;
mod reading;
mod solving;

pub use answer::Answer;
pub use gallery::gallery;
pub use link::{pack_link, unpack_link};
pub use reading::{decode_file, max_file_bytes, read};
pub use solving::solve;

use wasm_bindgen::prelude::*;

fn to_js(value: &impl serde::Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_throw()
}
