//! When peers make each place unusable.

use glam::DVec3;
use tinyvec::TinyVec;

use super::berth::Berth;
use super::chart::{Chart, Clearance};
use super::crowd::{Neighbour, Spacing};
use super::intent::Stop;
use super::rank::Rank;
use super::shared::SharedRule;
use crate::{AgentId, Rule, Separation};

/// A peer may be early or late by this share of the time ahead, up to `MAX_SLACK_S`.
const SLACK: f64 = 0.3;
const MAX_SLACK_S: f64 = 1.5;
/// A peer that has come to the end of its plan can be asked to move after this long.
pub(super) const SETTLING_S: f64 = 5.0;
/// How many metres of detour each metre through the berth of a resting peer is worth.
const TOLL: f64 = 8.0;

/// A time in which a place is free.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Window {
    pub(super) from_s: f64,
    pub(super) until_s: f64,
    /// Who has just left it.
    pub(super) after: Option<AgentId>,
}

/// A time in which a place is not free.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Closure {
    pub(super) from_s: f64,
    pub(super) until_s: f64,
    pub(super) by: AgentId,
}

/// One straight move of a peer that goes first.
#[derive(Debug)]
struct Sweep {
    peer: AgentId,
    from: Stop,
    to: Stop,
    berth: Berth,
    age_s: f64,
    can_give_way: bool,
    least: DVec3,
    most: DVec3,
}

/// A peer at rest that would move if asked.
#[derive(Debug)]
struct Toll {
    peer: AgentId,
    since: Stop,
    berth: Berth,
    rate: f64,
}

/// An agent among its peers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scene<'a> {
    pub(super) id: AgentId,
    pub(super) here: DVec3,
    pub(super) target: DVec3,
    pub(super) separation: Separation,
    pub(super) rules: &'a [Rule],
    pub(super) neighbours: &'a [Neighbour],
}

/// How peers are to be regarded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Regard {
    pub(super) rank: Rank,
    pub(super) spacing: Spacing,
    /// A new way keeps more room than a way in hand needs, so that it lasts.
    pub(super) is_for_new_way: bool,
    /// Whether peers that stay where their plans end count as being there for good.
    pub(super) leaves_the_resting: bool,
}

#[derive(Debug, Default)]
pub(super) struct Obstacles {
    sweeps: Vec<Sweep>,
    tolls: Vec<Toll>,
    shared: Vec<SharedRule>,
    /// The least berth's radius.
    radius: Option<f64>,
}

impl Obstacles {
    pub(super) fn new(scene: Scene<'_>, regard: Regard) -> Self {
        let mut obstacles = Self { shared: SharedRule::all(scene, regard), ..Self::default() };
        for peer in scene.neighbours {
            let berth = berth_of(peer, scene, regard);
            obstacles.radius = Some(obstacles.radius.unwrap_or(f64::MAX).min(berth.radius));
            let end = peer.last();
            let is_fixed = regard.is_fixed(peer);
            if peer.outranks(regard.rank) {
                for pair in peer.stops.windows(2) {
                    obstacles.sweeps.push(Sweep::new(peer, pair[0], pair[1], berth));
                }
            }
            if peer.stays && (is_fixed || peer.outranks(regard.rank)) {
                let time_s = if is_fixed { f64::INFINITY } else { end.time_s + SETTLING_S };
                obstacles.sweeps.push(Sweep::new(peer, end, Stop { time_s, ..end }, berth));
            }
            if peer.stays && !is_fixed {
                obstacles.tolls.push(Toll { peer: peer.id, since: end, berth, rate: TOLL });
            }
        }
        obstacles
    }

    /// Charges for going near where each peer is now, and most for those that go first.
    pub(super) fn with_bodies(mut self, scene: Scene<'_>, rank: Rank) -> Self {
        for peer in scene.neighbours {
            let room = peer.room(Spacing::Tight) * 1.2;
            let rate = match peer.rank {
                None => 1e3 * TOLL,
                Some(own) if own > rank => 20.0 * TOLL,
                Some(_) => TOLL,
            };
            let berth = Berth::new(scene.separation, room);
            self.tolls.push(Toll { peer: peer.id, since: peer.stops[0], berth, rate });
        }
        self
    }

    /// The longest step that cannot skip over a peer.
    pub(super) fn grain(&self) -> f64 {
        self.radius.map_or(f64::INFINITY, |radius| radius / 2.0)
    }

    /// Whether anything may be within `reach` of a place.
    pub(super) fn is_near(&self, place: DVec3, reach: f64) -> bool {
        let is_near =
            |offset: DVec3, berth: Berth| offset.length() < berth.reach().max_element() + reach;
        self.sweeps.iter().any(|sweep| is_near(sweep.nearest_to(place) - place, sweep.berth))
            || self.tolls.iter().any(|toll| is_near(toll.since.place - place, toll.berth))
            || self.shared.iter().any(|rule| rule.is_near(place, reach))
    }

    /// The cost of each metre at a place and a time, beyond its length, and whose doing that is.
    pub(super) fn toll(&self, place: DVec3, time_s: f64) -> (f64, Option<AgentId>) {
        let mut total = (0.0, None);
        for toll in self.tolls.iter().filter(|toll| toll.since.time_s <= time_s + SETTLING_S) {
            let share = toll.berth.share(toll.since.place - place);
            if share < 1.0 {
                total = (total.0 + toll.rate * (1.3 - share), Some(toll.peer));
            }
        }
        total
    }

    /// When a place is not free, in order. With a chart, a peer does not count where it could pass
    /// by moving over no further than the place is from its way.
    pub(super) fn closures(
        &self,
        place: DVec3,
        mut squeeze: Option<(&mut Chart, Clearance)>,
    ) -> TinyVec<[Closure; 6]> {
        let mut closures = TinyVec::<[Closure; 6]>::new();
        for sweep in &self.sweeps {
            let Some(closure) = sweep.closure_of(place) else { continue };
            if let Some((chart, clearance)) = squeeze.as_mut().filter(|_| sweep.can_give_way) {
                let offset = sweep.nearest_to(place) - place;
                let share = sweep.berth.share(offset);
                if share > 0.45
                    && chart.is_clear(place, place + offset * (1.05 / share), *clearance)
                {
                    continue;
                }
            }
            closures.push(closure);
        }
        for rule in &self.shared {
            closures.extend(rule.closures_of(place));
        }
        closures.sort_by(|a, b| a.from_s.total_cmp(&b.from_s));
        closures
    }

    /// When a place is free, in order.
    pub(super) fn windows(
        &self,
        place: DVec3,
        squeeze: Option<(&mut Chart, Clearance)>,
    ) -> TinyVec<[Window; 4]> {
        let mut windows = TinyVec::new();
        let mut next = Window { from_s: 0.0, until_s: f64::INFINITY, after: None };
        for closure in self.closures(place, squeeze) {
            if closure.from_s > next.from_s {
                windows.push(Window { until_s: closure.from_s, ..next });
            }
            if closure.until_s > next.from_s {
                next = Window { from_s: closure.until_s, after: Some(closure.by), ..next };
            }
        }
        windows.extend(next.from_s.is_finite().then_some(next));
        windows
    }
}

impl Regard {
    pub(super) fn for_way_in_hand(rank: Rank, spacing: Spacing) -> Self {
        Self { rank, spacing, is_for_new_way: false, leaves_the_resting: false }
    }

    /// Whether a peer will not be asked to leave the end of its plan.
    pub(super) fn is_fixed(self, peer: &Neighbour) -> bool {
        peer.rank.is_none()
            || !self.rank.is_under_way()
            || (self.leaves_the_resting && peer.outranks(self.rank))
    }
}

/// Two agents that are already near each other, or whose goals are, make do with less room.
fn berth_of(peer: &Neighbour, scene: Scene<'_>, regard: Regard) -> Berth {
    let wanted = peer.room(regard.spacing);
    let least = peer.room(Spacing::Tight);
    let mut at_hand = Berth::room_at(scene.separation, peer.place() - scene.here);
    if peer.stays {
        at_hand = at_hand.min(Berth::room_at(scene.separation, peer.last().place - scene.target));
    }
    let spare = 0.04 * (scene.separation.distance + wanted).min(4.0 * wanted);
    let room = match regard.is_for_new_way {
        true => (wanted + 2.0 * spare).min(at_hand - spare / 4.0).max(least + spare),
        false if regard.spacing == Spacing::Wide => (0.8 * wanted).min(at_hand - spare).max(least),
        false => wanted.min(at_hand - spare).max(least),
    };
    Berth::new(scene.separation, room)
}

impl Sweep {
    fn new(peer: &Neighbour, from: Stop, to: Stop, berth: Berth) -> Self {
        Self {
            peer: peer.id,
            from,
            to,
            berth,
            age_s: peer.age_s,
            can_give_way: peer.rank.is_some(),
            least: from.place.min(to.place) - berth.reach(),
            most: from.place.max(to.place) + berth.reach(),
        }
    }

    fn nearest_to(&self, place: DVec3) -> DVec3 {
        let shift = self.to.place - self.from.place;
        let share = (place - self.from.place).dot(shift) / shift.length_squared().max(1e-12);
        self.from.place + shift * share.clamp(0.0, 1.0)
    }

    fn closure_of(&self, place: DVec3) -> Option<Closure> {
        if place.cmplt(self.least).any() || place.cmpgt(self.most).any() {
            return None;
        }
        let part = self.berth.passage(self.from.place - place, self.to.place - self.from.place)?;
        let time_at = |share: f64| match share {
            0.0 => self.from.time_s,
            _ => self.from.time_s + share * (self.to.time_s - self.from.time_s),
        };
        Some(Closure::about(time_at(part.start), time_at(part.end), self.age_s, self.peer))
    }
}

impl Closure {
    /// That which allows for a peer being early or late.
    pub(super) fn about(from_s: f64, until_s: f64, age_s: f64, by: AgentId) -> Self {
        Self {
            from_s: from_s - (SLACK * from_s).min(MAX_SLACK_S + age_s),
            until_s: until_s + (SLACK * until_s).min(MAX_SLACK_S),
            by,
        }
    }
}
