//! Where a peer can be during a step of this agent's way to rest, for any errors of the two clocks.

use reachbox_reach::{Interval, Step};

use super::{Hazard, Situation};
use crate::news::News;
use crate::planner::SILENCE;
use crate::reach_set::hull_of;
use crate::{AgentId, Assume, Column, Extent, Property, ReachSet, Separation, Span, Term, X, Y, Z};

/// A peer that has been heard.
#[derive(Clone, Copy)]
pub(super) struct Whereabouts<'a> {
    pub(super) id: AgentId,
    news: &'a News<'a>,
    situation: &'a Situation<'a>,
}

impl<'a> Whereabouts<'a> {
    /// Those of every peer, in order of id. Silence is never taken for distance.
    pub(super) fn of_all(situation: &'a Situation<'a>) -> Result<Vec<Self>, Hazard> {
        let of = |&(id, ref news): &'a (AgentId, Option<News<'a>>)| {
            Ok(Self { id, news: news.as_ref().ok_or(Hazard::Silent(id))?, situation })
        };
        situation.peers.iter().map(of).collect()
    }

    /// What to blame if a proof fails on this peer's account.
    pub(super) fn hazard(self) -> Hazard {
        if self.is_silent() { Hazard::Silent(self.id) } else { Hazard::Peer(self.id) }
    }

    pub(super) fn is_silent(self) -> bool {
        self.situation.stamp - self.news.since() > SILENCE
    }

    /// Whether it keeps a separation from every place in `own`.
    pub(super) fn keeps(self, separation: Separation, own: &Extent, step: Step<'_>) -> bool {
        let Some(extent) = self.extent(step) else { return false };
        separation.is_kept(own, &extent) || self.is_fenced_off(separation, own, &extent)
    }

    /// Bounds on one of its states. `None` if there are none for so long.
    pub(super) fn state(self, term: &Term, column: &Column, step: Step<'_>) -> Option<Interval> {
        let Some(state) = column.state else { return Some(Interval::point(0.0)) };
        let set = self.news.set()?;
        let [from, to] = self.times(set, step);
        let Some(bound) = set.motion_bound() else {
            return slices_between(set, from, to)?.get(state).copied();
        };
        Some(match (term.axis(), &*term.state) {
            (Some(axis), _) => bound.between(from, to)[axis],
            // A car's bound has its signed speed on both axes.
            (_, "vx" | "v") => bound.velocity_by(to)[X],
            (_, "vy") => bound.velocity_by(to)[Y],
            (_, "vz") => bound.velocity_by(to)[Z],
            _ => Interval::ENTIRE,
        })
    }

    fn extent(self, step: Step<'_>) -> Option<Extent> {
        let set = match self.news {
            News::Whole(set) => set,
            News::Distant(sighting) => {
                let Situation { stamp, config, .. } = *self.situation;
                let latest = stamp + config.clock_bound + Span::from_secs(step.end_s);
                let travel = sighting.travel_by(latest + Span::MICROSECOND).hi().max(0.0);
                return Some(sighting.position.map(|axis| axis + Interval::new(-travel, travel)));
            }
        };
        let [from, to] = self.times(set, step);
        match set.motion_bound() {
            Some(motion_bound) => Some(motion_bound.between(from, to)),
            None => Some(set.extent(&slices_between(set, from, to)?)),
        }
    }

    /// Whether it has promised to stay in a region that has no place both within `extent` and too
    /// near to `own`.
    fn is_fenced_off(self, separation: Separation, own: &Extent, extent: &Extent) -> bool {
        let Some(newest) = self.news.promise() else { return false };
        let reach = [
            separation.distance,
            separation.distance,
            separation.vertical.unwrap_or(separation.distance),
        ];
        let mut near = *own;
        for axis in [X, Y, Z] {
            let around = own[axis] + Interval::new(-reach[axis], reach[axis]);
            let least = around.lo().max(extent[axis].lo());
            let most = around.hi().min(extent[axis].hi());
            near[axis] = if least <= most { Interval::new(least, most) } else { around };
        }
        let is_promised =
            |sector: &&Property| sector.sector_of() == Some(self.id) && sector.id <= newest;
        let mut sectors =
            self.situation.config.sectors.iter().map(AsRef::as_ref).filter(is_promised);
        // If the peer cannot be in the region at all, some premise has broken, and the promise is void.
        sectors.any(|sector| sector.misses(&near) && !sector.misses(extent))
    }

    /// The step, as times after the tick of a set.
    fn times(self, set: &ReachSet, step: Step<'_>) -> [Span; 2] {
        let Situation { stamp, config, .. } = *self.situation;
        let age = stamp - set.start;
        let margin = config.clock_bound + set.clock_bound + Span::MICROSECOND;
        [age + Span::from_secs(step.start_s) - margin, age + Span::from_secs(step.end_s) + margin]
    }
}

/// With no motion bound, a reach set must last the whole way, and must not assume held inputs.
fn slices_between(set: &ReachSet, from: Span, to: Span) -> Option<Vec<Interval>> {
    let slices = set.slices.iter().filter(|slice| slice.from <= to && from <= slice.to);
    hull_of(slices).filter(|_| set.assume == Assume::Bounded && to <= set.horizon())
}
