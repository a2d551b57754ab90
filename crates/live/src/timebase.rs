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
    pub fn halted(time: GlobalTime, speed: f64) -> Self {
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

    /// The same time, for a clock that reads `lead_ms` more.
    #[must_use]
    pub fn shifted(self, lead_ms: f64) -> Self {
        Self { anchor_ms: self.anchor_ms + lead_ms, ..self }
    }

    /// One that is the same from `now_ms` to `from_ms`, and then halts as near to `stop` as it can.
    /// `None` if it halts between the two, as one ramp cannot halt and go on.
    pub fn changed_from(&self, now_ms: f64, from_ms: f64, stop: GlobalTime) -> Option<Self> {
        let then = self.at(from_ms);
        if then < self.stop {
            return Some(Self { stop: stop.max(then), ..*self });
        }
        (self.at(now_ms) == then).then(|| self.continued(from_ms, self.speed, stop))
    }

    /// Goes on from where it is at `page_ms`, without a jump.
    pub(crate) fn continued(&self, page_ms: f64, speed: f64, stop: GlobalTime) -> Self {
        let anchor = self.at(page_ms);
        Self { anchor_ms: page_ms, anchor, speed, stop: stop.max(anchor) }
    }
}
