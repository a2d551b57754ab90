//! Classic systems to start from.

use wasm_bindgen::prelude::*;

macro_rules! examples {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../../examples/problems/", $name, ".txt")))),*]
    };
}

/// Each example's name in an address, and its text. The first is what a newcomer sees.
#[wasm_bindgen(unchecked_return_type = "[string, string][]")]
pub fn gallery() -> JsValue {
    crate::to_js(&examples![
        "spring",
        "rlc",
        "swing",
        "oscillator",
        "predator-prey",
        "lorenz",
        "overshoot",
        "dc-motor",
        "bouncing-ball",
        "thermostat"
    ])
}
