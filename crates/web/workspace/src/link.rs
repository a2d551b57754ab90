//! A problem inside a link. It is packed as a scenario is, under a prefix of its own.

use reachbox_scenario::link;
use wasm_bindgen::prelude::*;

/// Links in this form are stored by users, so every later release must read them.
const PREFIX: &str = "p1=";
const SCENARIO_PREFIX: &str = "s1=";

/// The fragment, without its `#`, that carries a text. There is none if it would be too long.
#[wasm_bindgen(js_name = packLink)]
pub fn pack_link(text: &str) -> Option<String> {
    Some(link::pack(text).ok()?.replacen(SCENARIO_PREFIX, PREFIX, 1))
}

/// The text that a fragment carries, unless it is damaged.
#[wasm_bindgen(js_name = unpackLink)]
pub fn unpack_link(fragment: &str) -> Option<String> {
    link::unpack(&format!("{SCENARIO_PREFIX}{}", fragment.strip_prefix(PREFIX)?)).ok()
}
