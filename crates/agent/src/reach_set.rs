//! A reach set in the form that agents exchange.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};
use tinyvec::TinyVec;

use crate::planner::Intent;
use crate::{Extent, LocalTime, MotionBound, RuleId, SetId, Span, X, Y, Z};

/// What a reach set assumes of future inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Assume {
    /// The current input lasts one control period; then any input within limits may follow.
    Bounded,
    /// The current input lasts the whole horizon, as in the paper. Controllers break this.
    Held,
}

/// Every state that an agent can be in, from a control tick to the horizon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReachSet {
    /// Its name.
    pub id: SetId,
    /// t_rs: what its owner's clock read at the tick.
    pub start: LocalTime,
    /// δ of that clock, then.
    pub clock_bound: Span,
    /// What it assumes of future inputs.
    pub assume: Assume,
    /// At least one. The first starts at zero, and each later one where the last ended.
    pub slices: Vec<Slice>,
    /// What else it tells of its owner. This struct can gain no field, so all such things go here.
    #[doc(hidden)]
    pub roaming: Option<Owner>,
}

/// What a set tells of its owner, besides the boxes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Owner {
    /// The checksum of its model's states.
    pub(crate) layout: u32,
    pub(crate) has_height: bool,
    pub(crate) motion_bound: Option<MotionBound>,
    /// The newest of its sectors, once its guard has proved it inside them all. It never leaves that
    /// one or an older one, as an agent whose sector is changed or removed is replaced.
    #[serde(default)]
    pub(crate) promise: Option<RuleId>,
    #[serde(default)]
    pub(crate) intent: Option<Box<Intent>>,
}

/// A box that holds every state of a span of time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    /// When it starts, in true time after the tick.
    pub from: Span,
    /// When it ends, likewise.
    pub to: Span,
    /// Bounds on each state.
    pub bounds: TinyVec<[Interval; 4]>,
}

/// Whether a set still says anything of the future.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usefulness {
    /// It surely does. Only such a set can prove anything.
    Useful,
    /// That depends on the two clocks' errors.
    Doubtful,
    /// It surely does not.
    Expired,
}

impl ReachSet {
    /// Where its owner can be at any later time, if that is bounded.
    #[doc(hidden)]
    pub fn motion_bound(&self) -> Option<MotionBound> {
        self.roaming.as_ref()?.motion_bound
    }

    pub(crate) fn promise(&self) -> Option<RuleId> {
        self.roaming.as_ref()?.promise
    }

    pub(crate) fn intent(&self) -> Option<&Intent> {
        self.roaming.as_ref()?.intent.as_deref().filter(|intent| intent.makes_sense())
    }

    /// Where one of its boxes is. A set that tells nothing of its owner could be at any height.
    #[doc(hidden)]
    pub fn extent(&self, bounds: &[Interval]) -> Extent {
        let height = match self.roaming {
            Some(Owner { has_height: false, .. }) => Some(Interval::point(0.0)),
            Some(Owner { has_height: true, .. }) => bounds.get(Z).copied(),
            None => None,
        };
        let anywhere = || Interval::new(f64::NEG_INFINITY, f64::INFINITY);
        [bounds[X], bounds[Y], height.unwrap_or_else(anywhere)]
    }

    pub(crate) fn layout(&self) -> Option<u32> {
        Some(self.roaming.as_ref()?.layout)
    }

    /// Whether it has a time and a clock bound, and leaves no moment without a box of `states`.
    pub(crate) fn is_whole(&self, states: usize) -> bool {
        let ends = [Span::ZERO].into_iter().chain(self.slices.iter().map(|slice| slice.to));
        let follows = |(slice, end): (&Slice, Span)| {
            slice.from == end && slice.from <= slice.to && slice.bounds.len() == states
        };
        !self.slices.is_empty()
            && states > Y
            && self.clock_bound >= Span::ZERO
            && self.over_at(Span::ZERO).since_zero().is_known()
            && self.slices.iter().zip(ends).all(follows)
    }

    /// T: how far ahead it looks.
    pub fn horizon(&self) -> Span {
        self.slices.last().map_or(Span::ZERO, |slice| slice.to)
    }

    /// The first reading, on a clock with this bound, at which the set is surely over.
    pub(crate) fn over_at(&self, checker_bound: Span) -> LocalTime {
        self.start + self.horizon() + self.clock_bound + checker_bound
    }

    /// The paper's Figure 2: what the set is worth when a clock with this bound shows `reading`.
    #[doc(hidden)]
    pub fn usefulness(&self, reading: LocalTime, checker_bound: Span) -> Usefulness {
        if reading < self.useful_until(checker_bound) {
            Usefulness::Useful
        } else if reading < self.over_at(checker_bound) {
            Usefulness::Doubtful
        } else {
            Usefulness::Expired
        }
    }

    /// One box for the whole horizon.
    pub fn hull(&self) -> Vec<Interval> {
        hull_of(&self.slices).unwrap_or_default()
    }
}

/// The least box that holds all these slices, if there are any.
pub(crate) fn hull_of<'a>(slices: impl IntoIterator<Item = &'a Slice>) -> Option<Vec<Interval>> {
    let mut slices = slices.into_iter();
    let mut hull = slices.next()?.bounds.to_vec();
    for slice in slices {
        for (all, &one) in hull.iter_mut().zip(&slice.bounds) {
            *all = all.hull(one);
        }
    }
    Some(hull)
}
