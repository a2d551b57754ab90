//! A party's machine: clocks that disagree with true time, and sleep.

use reachbox_reach::{Budget, WorkBudget};
use reachbox_room::Device;

/// The least time for which a timer can be set.
const LEAST_TIMER_MS: f64 = 0.5;

/// How a machine's steady clock runs.
#[derive(Clone, Copy, Debug)]
pub struct Clocks {
    /// What it reads when true time is zero.
    pub offset_ms: f64,
    /// What it gains in each unit of true time.
    pub drift: f64,
    /// The step to which its readings are rounded down.
    pub resolution_ms: f64,
}

impl Clocks {
    /// One that keeps good time, from an origin of its own.
    pub const fn starting_at(offset_ms: f64) -> Self {
        Self { offset_ms, drift: 0.0, resolution_ms: 0.1 }
    }
}

/// Each `now_ms` is true time.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    clocks: Clocks,
    /// How far the calendar is ahead of the steady clock.
    pub(crate) date_lead_ms: f64,
    pub(crate) wakes_ms: f64,
}

/// A machine's clocks at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    steady_ms: f64,
    date_ms: f64,
    resolution_ms: f64,
}

impl Machine {
    pub(crate) fn new(clocks: Clocks) -> Self {
        Self { clocks, date_lead_ms: 1e12, wakes_ms: 0.0 }
    }

    /// What a finer steady clock would read.
    pub(crate) fn exact_ms(&self, now_ms: f64) -> f64 {
        self.clocks.offset_ms + now_ms * (1.0 + self.clocks.drift)
    }

    pub(crate) fn look(&self, now_ms: f64) -> Look {
        let resolution_ms = self.clocks.resolution_ms;
        let rounded = |ms: f64| (ms / resolution_ms).floor() * resolution_ms;
        let exact_ms = self.exact_ms(now_ms);
        let date_ms = rounded(exact_ms + self.date_lead_ms);
        Look { steady_ms: rounded(exact_ms), date_ms, resolution_ms }
    }

    /// When a timer goes off that is set now for a reading of the steady clock.
    pub(crate) fn timer_ms(&self, now_ms: f64, steady_ms: f64) -> f64 {
        let wait_ms = (steady_ms - self.look(now_ms).steady_ms) / (1.0 + self.clocks.drift);
        now_ms + wait_ms.max(LEAST_TIMER_MS)
    }

    pub(crate) fn is_awake(&self, now_ms: f64) -> bool {
        self.wakes_ms <= now_ms
    }

    pub(crate) fn sleep(&mut self, now_ms: f64, length_ms: f64, stops_clock: bool) {
        self.wakes_ms = self.wakes_ms.max(now_ms) + length_ms;
        if stops_clock {
            let missed_ms = length_ms * (1.0 + self.clocks.drift);
            self.clocks.offset_ms -= missed_ms;
            self.date_lead_ms += missed_ms;
        }
    }
}

impl Device for Look {
    fn steady_ms(&self) -> f64 {
        self.steady_ms
    }

    fn date_ms(&self) -> f64 {
        self.date_ms
    }

    fn resolution_ms(&self) -> f64 {
        self.resolution_ms
    }

    fn budget(&self, ms: f64) -> impl Budget + use<> {
        WorkBudget::from_ms(ms)
    }
}
