//! The checks, and the reasoning about time that they share.
//!
//! Each check finds when the sets first allow a violation, and `t_safe.rs` makes a verdict of that.
//!
//! A check never knows global time, only bounds on it. Those bounds are written as the readings of
//! a perfect clock, so they too are `LocalTime`s.

pub(crate) mod collision;
pub(crate) mod global;
pub(crate) mod local;
pub(crate) mod range;
pub(crate) mod t_safe;
#[cfg(test)]
mod tests;

use crate::{LocalTime, ReachSet, Span};

/// What the checking agent knows of the time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Now {
    /// t_c: what its clock reads.
    pub(crate) reading: LocalTime,
    /// δi.
    pub(crate) bound: Span,
}

/// The global times at which part of a reach set may apply.
#[derive(Clone, Copy, Debug)]
struct Window {
    earliest: LocalTime,
    latest: LocalTime,
}

impl Window {
    /// The tick was within δ of its stamp, and `from` and `to` are true durations after it.
    fn of(set: &ReachSet, from: Span, to: Span) -> Self {
        Self {
            earliest: set.start + from - set.clock_bound,
            latest: set.start + to + set.clock_bound,
        }
    }

    fn contains(self, moment: LocalTime) -> bool {
        self.earliest <= moment && moment <= self.latest
    }

    fn shared_with(self, other: Self) -> Option<Self> {
        let earliest = self.earliest.max(other.earliest);
        let latest = self.latest.min(other.latest);
        (earliest <= latest).then_some(Self { earliest, latest })
    }
}

impl Now {
    /// The earliest that global time can be.
    fn earliest(self) -> LocalTime {
        self.reading - self.bound
    }

    /// Whether the window is surely over.
    fn is_after(self, window: Window) -> bool {
        window.latest < self.earliest()
    }

    /// The least that the clock can read at a global time.
    fn least_reading_at(self, moment: LocalTime) -> LocalTime {
        moment - self.bound
    }

    /// Whether a set that has already arrived claims to start later than now can be.
    pub(crate) fn is_before(self, set: &ReachSet) -> bool {
        self.reading + self.bound < set.start - set.clock_bound
    }
}
