//! The timed parts of `cargo xtask bench reach` and `bench solver`. The same code runs natively and in a browser.

mod agents;
mod message;
mod problems;
mod proofs;

use std::hint::black_box;

use agents::{BICYCLE, DIFFERENTIAL_DRIVE, QUADCOPTER};
use problems::{Example, HELD_QUADCOPTER, LAUB_LOOMIS, MODEL_CAR, VAN_DER_POL};
pub use proofs::ms_to_answer;
use reachbox_reach::Method::{Best, FaceLifting};

/// A batch of calls lasts at least this long, which is 50 ticks of a browser's clock.
const BATCH_MS: f64 = 5.0;
/// Batches are run until they have taken this long.
const TRIAL_MS: f64 = 1000.0;

/// A steady clock that reads milliseconds.
pub type Clock<'a> = &'a dyn Fn() -> f64;

/// What a figure is, with its unit, and how to measure it.
pub type Figure = (&'static str, fn(Clock) -> f64);

/// Every figure, in the order of the report.
pub const FIGURES: &[Figure] = &[
    ("quadcopter to 4.804, best (µs)", |clock| 1e3 * HELD_QUADCOPTER.ms_to_goal(Best, clock)),
    ("  by face lifting (µs)", |clock| 1e3 * HELD_QUADCOPTER.ms_to_goal(FaceLifting, clock)),
    ("  one step of face lifting (ns)", |clock| 1e6 * HELD_QUADCOPTER.ms_per_lift(clock)),
    ("bicycle to 0.0017, best (µs)", |clock| 1e3 * MODEL_CAR.ms_to_goal(Best, clock)),
    ("  by face lifting (µs)", |clock| 1e3 * MODEL_CAR.ms_to_goal(FaceLifting, clock)),
    ("  one step of face lifting (ns)", |clock| 1e6 * MODEL_CAR.ms_per_lift(clock)),
    ("Van der Pol proved safe (ms)", |clock| VAN_DER_POL.ms_to_goal(Best, clock)),
    ("Laub-Loomis proved safe (ms)", |clock| LAUB_LOOMIS.ms_to_goal(Best, clock)),
    ("reading Laub-Loomis (µs)", |clock| 1e3 * best_ms(clock, || LAUB_LOOMIS.read())),
    ("10 ms budget, 99th percentile (ms)", |clock| {
        Example::percentile_ms(&[VAN_DER_POL, LAUB_LOOMIS], 10.0, 99, clock)
    }),
    ("an agent's call: quadcopter (µs)", |clock| 1e3 * QUADCOPTER.ms_per_call(Best, clock)),
    ("  by face lifting (µs)", |clock| 1e3 * QUADCOPTER.ms_per_call(FaceLifting, clock)),
    ("an agent's call: bicycle (µs)", |clock| 1e3 * BICYCLE.ms_per_call(Best, clock)),
    ("an agent's call: differential drive (µs)", |clock| {
        1e3 * DIFFERENTIAL_DRIVE.ms_per_call(Best, clock)
    }),
    ("a miss proved by linear program (µs)", |clock| 1e3 * agents::ms_per_joint_miss(clock)),
    ("encode, decode and check a message (µs)", |clock| 1e3 * message::ms_per_message(clock)),
];

/// The mean time of a call in the fastest batch, which is the one least disturbed.
fn best_ms<T>(clock: Clock, call: impl Fn() -> T) -> f64 {
    let end_ms = clock() + TRIAL_MS;
    let mut calls = 1;
    let mut least_ms = f64::INFINITY;
    while clock() < end_ms || least_ms.is_infinite() {
        let start_ms = clock();
        for _ in 0..calls {
            drop(black_box(call()));
        }
        let batch_ms = clock() - start_ms;
        if batch_ms < BATCH_MS {
            calls *= 2;
        } else {
            least_ms = least_ms.min(batch_ms / f64::from(calls));
        }
    }
    least_ms
}

/// What the module exports to JavaScript.
#[cfg(target_arch = "wasm32")]
pub mod browser {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance)]
        fn now() -> f64;
    }

    /// Measures one of the figures.
    #[wasm_bindgen]
    pub fn measure(index: usize) -> f64 {
        super::FIGURES[index].1(&now)
    }

    /// See [`super::ms_to_answer`].
    #[wasm_bindgen]
    pub fn answer(text: &str, states: Vec<String>, widths: Vec<f64>) -> f64 {
        super::ms_to_answer(text, &Vec::from_iter(states.into_iter().zip(widths)), &now)
    }
}
