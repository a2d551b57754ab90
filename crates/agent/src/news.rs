//! What an agent goes by, of a peer's newest message.

use reachbox_reach::Interval;

use crate::{Extent, LocalTime, ReachSet, RuleId, SetId};

#[derive(Clone, Copy, Debug)]
pub(crate) enum News<'a> {
    Whole(&'a ReachSet),
    /// The peer is too far off for its boxes to matter, and a large fleet has many such.
    Distant(Sighting),
}

/// Where a vehicle was at a tick. It is never further from there than its speed allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub(crate) set: SetId,
    /// The earliest global time that the tick can have been.
    pub(crate) since: LocalTime,
    pub(crate) position: Extent,
    pub(crate) speed: f64,
    pub(crate) promise: Option<RuleId>,
}

impl<'a> News<'a> {
    pub(crate) fn set(self) -> Option<&'a ReachSet> {
        match self {
            Self::Whole(set) => Some(set),
            Self::Distant(_) => None,
        }
    }

    pub(crate) fn sighting(&self) -> Option<Sighting> {
        match self {
            Self::Whole(set) => Sighting::of(set),
            Self::Distant(sighting) => Some(*sighting),
        }
    }

    /// The earliest global time that its tick can have been.
    pub(crate) fn since(&self) -> LocalTime {
        match self {
            Self::Whole(set) => set.start - set.clock_bound,
            Self::Distant(sighting) => sighting.since,
        }
    }

    pub(crate) fn promise(&self) -> Option<RuleId> {
        match self {
            Self::Whole(set) => set.promise(),
            Self::Distant(sighting) => sighting.promise,
        }
    }

    /// Where the peer was as the set began.
    pub(crate) fn position(&self) -> Extent {
        match self {
            Self::Whole(set) => set.extent(&set.slices[0].bounds),
            Self::Distant(sighting) => sighting.position,
        }
    }
}

impl Sighting {
    /// `None` if its owner keeps no speed limit.
    pub(crate) fn of(set: &ReachSet) -> Option<Self> {
        let motion_bound = set.motion_bound()?;
        let since = set.start - set.clock_bound;
        Some(Self {
            set: set.id,
            since,
            position: motion_bound.position,
            speed: motion_bound.speed,
            promise: set.promise(),
        })
    }

    /// How far it can have gone by a global time after its tick.
    pub(crate) fn travel_by(&self, moment: LocalTime) -> Interval {
        Interval::point(self.speed) * (moment - self.since).exact_secs()
    }
}
