//! How wall-clock time maps to global time.

use reachbox_agent::Span;
use reachbox_sim::GlobalTime;
use serde::{Deserialize, Serialize};

/// Global time as a function of the page's `performance.now()`: a ramp that ends at `stop`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timebase {
    anchor_ms: f64,
    anchor: GlobalTime,
    /// Simulated seconds for each real one.
    pub speed: f64,
    /// Where time halts. Nothing that is due exactly then is done.
    pub stop: GlobalTime,
}

impl Timebase {
    /// Time that stands at `time`.
    pub(crate) fn halted(time: GlobalTime, speed: f64) -> Self {
        Self { anchor_ms: 0.0, anchor: time, speed, stop: time }
    }

    /// Global time at a page time.
    pub fn at(&self, page_ms: f64) -> GlobalTime {
        let elapsed_ms = ((page_ms - self.anchor_ms) * self.speed).max(0.0);
        self.anchor + Span::from_ms(elapsed_ms).min(self.stop - self.anchor)
    }

    /// The page time at which global time reaches `time`, or halts short of it.
    pub fn when(&self, time: GlobalTime) -> f64 {
        self.anchor_ms + (time.min(self.stop) - self.anchor).ms() / self.speed
    }

    /// Goes on from where it is at `page_ms`, without a jump.
    pub(crate) fn continued(&self, page_ms: f64, speed: f64, stop: GlobalTime) -> Self {
        let anchor = self.at(page_ms);
        Self { anchor_ms: page_ms, anchor, speed, stop: stop.max(anchor) }
    }
}
