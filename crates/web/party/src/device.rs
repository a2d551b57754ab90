//! A worker's clocks, and its randomness.

use reachbox_reach::{Budget, TimeBudget};
use reachbox_room::Device;
use wasm_bindgen::prelude::*;

/// How many steps of the steady clock are watched, unless that takes longer than this.
const STEPS: usize = 20;
const WATCH_MS: f64 = 10.0;

#[wasm_bindgen]
extern "C" {
    /// This worker's own steady clock.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub(crate) fn own_ms() -> f64;
    /// Unlike `crypto.subtle`, a page at a plain `http:` address has this.
    #[wasm_bindgen(js_namespace = crypto, js_name = getRandomValues)]
    fn fill_at_random(bytes: &mut [u8]);
}

#[derive(Clone, Copy)]
pub(crate) struct Browser {
    resolution_ms: f64,
}

impl Browser {
    /// Browsers round their clocks to a step, from 0.1 to 100 ms, and move the rounding about at
    /// random. So a reading is within one step of the truth.
    pub(crate) fn measured() -> Self {
        let start_ms = own_ms();
        let mut last_ms = start_ms;
        let mut steps_ms = Vec::new();
        // A step may look longer, as when the worker was held up, but never shorter.
        while steps_ms.len() < 2 || (steps_ms.len() < STEPS && last_ms < start_ms + WATCH_MS) {
            let now_ms = own_ms();
            steps_ms.extend((now_ms > last_ms).then_some(now_ms - last_ms));
            last_ms = now_ms;
        }
        Self { resolution_ms: steps_ms.into_iter().fold(f64::INFINITY, f64::min) }
    }
}

impl Device for Browser {
    fn steady_ms(&self) -> f64 {
        own_ms()
    }

    fn date_ms(&self) -> f64 {
        js_sys::Date::now()
    }

    fn resolution_ms(&self) -> f64 {
        self.resolution_ms
    }

    fn budget(&self, ms: f64) -> impl Budget + use<> {
        TimeBudget::new(ms, own_ms)
    }
}

pub(crate) fn random_seed() -> [u8; 32] {
    let mut seed = [0; 32];
    fill_at_random(&mut seed);
    seed
}
