//! One suite for the whole crate, which runs natively and in a browser.

mod accuracy;
mod anytime;
mod conditions;
mod constraints;
mod expressions;
mod intervals;
mod known_faults;
mod oracle;
mod polytopes;
mod support;
mod taylor;
mod trajectories;
mod tubes;

// On the page itself, a long test would keep the driver from reading its output.
#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);
