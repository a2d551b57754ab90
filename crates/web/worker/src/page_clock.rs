//! The worker's idea of the page's time.

use std::collections::VecDeque;

use wasm_bindgen::prelude::*;

/// How many of the latest orders the estimate rests on.
const SAMPLES: usize = 16;

#[wasm_bindgen]
extern "C" {
    /// This worker's own steady clock.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub(crate) fn own_ms() -> f64;
}

/// Workers' `performance.timeOrigin`s disagree after the machine sleeps, so each sets its clock by
/// the stamps on the page's orders instead.
#[derive(Debug, Default)]
pub(crate) struct PageClock {
    offsets_ms: VecDeque<f64>,
    offset_ms: f64,
}

impl PageClock {
    /// An order is stamped before it arrives, so each gives too small an offset. The greatest is the
    /// best, and never puts this worker ahead of the page.
    pub(crate) fn set_by(&mut self, stamp_ms: f64) {
        self.offsets_ms.push_front(stamp_ms - own_ms());
        self.offsets_ms.truncate(SAMPLES);
        self.offset_ms = self.offsets_ms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    }

    pub(crate) fn page_ms(&self) -> f64 {
        own_ms() + self.offset_ms
    }
}
