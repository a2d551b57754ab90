//! A worker's idea of the page's time.

use std::collections::VecDeque;

/// How many of the latest orders the estimate rests on.
const SAMPLES: usize = 16;

/// Workers' `performance.timeOrigin`s disagree after the machine sleeps, so each sets its clock by
/// the stamps on the page's orders instead.
#[derive(Debug)]
pub struct PageClock {
    own_ms: fn() -> f64,
    leads_ms: VecDeque<f64>,
    lead_ms: f64,
}

impl PageClock {
    /// `own_ms` reads the worker's own steady clock.
    pub fn new(own_ms: fn() -> f64) -> Self {
        Self { own_ms, leads_ms: VecDeque::new(), lead_ms: 0.0 }
    }

    /// An order is stamped before it arrives, so each gives too small a lead. The greatest is the
    /// best, and never puts this worker ahead of the page.
    pub fn set_by(&mut self, stamp_ms: f64) {
        self.leads_ms.push_front(stamp_ms - (self.own_ms)());
        self.leads_ms.truncate(SAMPLES);
        self.lead_ms = self.leads_ms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    }

    /// How much more the page's clock reads than the worker's.
    pub fn lead_ms(&self) -> f64 {
        self.lead_ms
    }

    /// What the page's clock reads.
    pub fn page_ms(&self) -> f64 {
        (self.own_ms)() + self.lead_ms
    }
}
