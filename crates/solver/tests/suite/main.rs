//! One suite for the whole crate, which runs natively and in a browser. Random continuous systems
//! are in the containment suite of `reachbox-reach`, beside the agents' methods.

mod answers;
mod linear;
mod modes;
mod nonlinear;
mod random_modes;
mod support;
mod witnesses;

// On the page itself, a long test would keep the driver from reading its output.
#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);
