//! T_safe: until when, on the checker's clock, a safe verdict holds.
//!
//! From reach sets, it is the earliest of each set's [`SetEnd`] and the first possible violation.
//! From speed limits, it is when two agents could first be too close: see [`RangeTerms`].
//!
//! ```text
//! min(t_rs + T − δj for each set, first possible violation) − δi
//! reading + min((apart − safe distance) / closing, 40 s) − δi
//! ```

use reachbox_reach::Interval;

use super::Now;
use crate::{Assume, Doubt, Finding, Limit, LocalTime, ReachSet, SetId, Span, Verdict};

/// No verdict on distant agents lasts longer. That is enough to bridge two fleet-wide messages.
pub const LONGEST_RANGE: Span = Span::from_secs(40.0);

/// The term of T_safe that one reach set gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetEnd {
    /// Which set.
    pub set: SetId,
    /// t_rs: what its owner's clock read at its tick.
    pub stamp: LocalTime,
    /// T: how far ahead it looks.
    pub horizon: Span,
    /// δj: the bound on its owner's clock.
    pub owner_bound: Span,
    /// δi: the bound on the checker's clock.
    pub checker_bound: Span,
}

impl SetEnd {
    fn of(set: &ReachSet, checker_bound: Span) -> Self {
        Self {
            set: set.id,
            stamp: set.start,
            horizon: set.horizon(),
            owner_bound: set.clock_bound,
            checker_bound,
        }
    }

    /// `t_rs + T − δj − δi`.
    pub fn until(self) -> LocalTime {
        self.stamp + self.horizon - self.owner_bound - self.checker_bound
    }
}

impl ReachSet {
    /// The first reading, on a clock with this bound, at which the set may be over.
    ///
    /// The set surely lasts until global time `t_rs + T − δj`, and the checker's clock may read δi
    /// less than that. For the checker's own set this is `t_rs + T − 2δi`, as a clock may drift or
    /// step from one end of its bound to the other.
    pub fn useful_until(&self, checker_bound: Span) -> LocalTime {
        SetEnd::of(self, checker_bound).until()
    }
}

impl Now {
    /// The verdict on `sets`, given the earliest global time at which they allow a violation.
    ///
    /// The usefulness test and T_safe take the minimum over each set's own stamp. The paper's
    /// Algorithm 3 uses the checker's stamp for all, which outlives a peer's older set.
    pub(super) fn conclude(self, sets: &[&ReachSet], conflict: Option<LocalTime>) -> Verdict {
        let ends = sets.iter().map(|set| (SetEnd::of(set, self.bound).until(), set.id.agent));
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

    /// The verdict on two agents that are `apart` at the global time that the clock shows, and close
    /// at up to `closing`. `None` if they could be too close already.
    pub(super) fn conclude_by_range(
        self,
        safe_distance: f64,
        apart: Interval,
        closing: Interval,
    ) -> Option<Verdict> {
        let micros =
            ((apart - Interval::point(safe_distance)) / closing * Interval::point(1e6)).lo();
        // The cast rounds a positive number down, and turns NaN into zero.
        let soonest =
            self.reading + Span::from_micros(micros as i64).clamp(Span::ZERO, LONGEST_RANGE);
        let until = self.least_reading_at(soonest);
        let limit = Limit::Range { apart: apart.lo() as f32, closing: closing.hi() as f32 };
        (until > self.reading).then_some(Verdict::Safe { until, limit, if_held: false })
    }
}

/// The numbers behind a finding's T_safe, for showing to people.
#[derive(Clone, Debug, PartialEq)]
pub enum TSafeTerms {
    /// It compared reach sets. If it is safe, T_safe is the earliest of these.
    Sets {
        /// One for each set.
        ends: Vec<SetEnd>,
        /// When the sets first allow a violation, if that ends a safe verdict.
        conflict: Option<LocalTime>,
    },
    /// It rests on speed limits.
    Range(RangeTerms),
}

/// `until = reading + min((apart − safe_distance) / closing, cap) − checker_bound`.
///
/// The check works in intervals. Its lengths and speeds are given here to the nearest `f32`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeTerms {
    /// What the checker's clock read.
    pub reading: LocalTime,
    /// The least distance that the two speed limits allowed then.
    pub apart: f32,
    /// The distance to keep.
    pub safe_distance: f32,
    /// The sum of the speed limits.
    pub closing: f32,
    /// No such verdict lasts longer.
    pub cap: Span,
    /// δi.
    pub checker_bound: Span,
    /// T_safe.
    pub until: LocalTime,
}

impl TSafeTerms {
    /// The terms of a finding, given the checker's reading and settings at the time, and its sets.
    /// `None` if it compared no sets, or if `set_by_id` lacks one that it needs.
    pub fn of<'a>(
        finding: &Finding,
        reading: LocalTime,
        checker_bound: Span,
        safe_distance: f32,
        set_by_id: impl Fn(SetId) -> Option<&'a ReachSet>,
    ) -> Option<Self> {
        let conflict = match finding.verdict {
            Verdict::Safe { until, limit: Limit::Range { apart, closing }, .. } => {
                let cap = LONGEST_RANGE;
                let terms = RangeTerms {
                    reading,
                    apart,
                    safe_distance,
                    closing,
                    cap,
                    checker_bound,
                    until,
                };
                return Some(Self::Range(terms));
            }
            Verdict::Safe { until, limit: Limit::Conflict, .. } => Some(until),
            Verdict::Safe { limit: Limit::SetEnds(_), .. } | Verdict::Uncertain(_) => None,
        };
        let end_of = |&id| Some(SetEnd::of(set_by_id(id)?, checker_bound));
        let ends: Vec<_> = finding.sets.iter().map(end_of).collect::<Option<_>>()?;
        (!ends.is_empty()).then_some(Self::Sets { ends, conflict })
    }
}
