//! Runs in virtual time.

// These run in a browser too.
mod missions;
mod sweeps;

#[cfg(not(target_arch = "wasm32"))]
mod arrival;
#[cfg(not(target_arch = "wasm32"))]
mod challenges;
#[cfg(not(target_arch = "wasm32"))]
mod crowds;
#[cfg(not(target_arch = "wasm32"))]
mod faults;
#[cfg(not(target_arch = "wasm32"))]
mod guard;
#[cfg(not(target_arch = "wasm32"))]
mod height;
#[cfg(not(target_arch = "wasm32"))]
#[cfg(not(target_arch = "wasm32"))]
mod node;
#[cfg(not(target_arch = "wasm32"))]
mod referee;
#[cfg(not(target_arch = "wasm32"))]
mod scenes;
#[cfg(not(target_arch = "wasm32"))]
mod schedules;
#[cfg(not(target_arch = "wasm32"))]
mod sets;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);
