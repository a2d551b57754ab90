//! The checks, and the reasoning about time that they share.
//!
//! A check never knows global time, only bounds on it. Those bounds are written as the readings of
//! a perfect clock, so they too are `LocalTime`s.

pub(crate) mod collision;
pub(crate) mod global;
pub(crate) mod local;
pub(crate) mod range;
#[cfg(test)]
mod tests;

use crate::{Assume, Doubt, Limit, LocalTime, ReachSet, Span, Verdict};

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
        let (earliest, latest) = (self.earliest.max(other.earliest), self.latest.min(other.latest));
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

    /// The verdict on `sets`, given the earliest global time at which they allow a violation.
    ///
    /// The usefulness test and T_safe take the minimum over each set's own stamp. The paper's
    /// Algorithm 3 uses the checker's stamp for all, which outlives a peer's older set.
    fn conclude(self, sets: &[&ReachSet], conflict: Option<LocalTime>) -> Verdict {
        let ends = sets.iter().map(|set| (set.useful_until(self.bound), set.id.agent));
        // An end that overflowed would pass for the latest of all.
        if let Some((_, owner)) = ends.clone().find(|(end, _)| !end.since_zero().is_known()) {
            return Verdict::Uncertain(Doubt::Expired(owner));
        }
        let Some((end, owner)) = ends.min() else { return Verdict::Uncertain(Doubt::Conflict) };
        if end <= self.reading {
            return Verdict::Uncertain(Doubt::Expired(owner));
        }
        if let Some(set) = sets.iter().find(|set| self.is_before(set)) {
            return Verdict::Uncertain(Doubt::FromTheFuture(set.id.agent));
        }
        let (until, limit) = match conflict.map(|moment| self.least_reading_at(moment)) {
            Some(until) if until <= self.reading => return Verdict::Uncertain(Doubt::Conflict),
            Some(until) if until < end => (until, Limit::Conflict),
            _ => (end, Limit::SetEnds(owner)),
        };
        Verdict::Safe { until, limit, if_held: sets.iter().any(|set| set.assume == Assume::Held) }
    }
}
