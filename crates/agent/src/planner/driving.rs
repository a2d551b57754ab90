//! From a way to where the controller is to head, and how fast.

use glam::DVec3;

use super::berth::Berth;
use super::chart::Chart;
use super::course::{Way, length_of};
use super::crowd::{Neighbour, Spacing};
use super::gears::{Gearbox, Turn};
use super::obstacles::Scene;
use super::shared::SharedRule;
use super::timing::{Hold, Sample, samples};
use crate::route::Goal;
use crate::{AgentId, Mission};

/// How long before a corner a vehicle begins to turn.
const TURNING_S: f64 = 0.8;
/// A corner may change the velocity by as much as the vehicle can in this time.
const CORNERING_S: f64 = 1.0;
/// Near a place at which it is to stop, a vehicle closes this share of the gap in a second.
const CLOSING: f64 = 0.7;
/// It stands still rather than go at less than this share of its pace.
const CREEP: f64 = 0.02;

/// A vehicle as it moves now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    pub(crate) here: DVec3,
    pub(crate) velocity: DVec3,
    pub(crate) heading: f64,
}

/// A vehicle that is to follow a way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Driver<'a> {
    pub(super) mission: &'a Mission,
    pub(super) motion: Motion,
    /// The speed of its leg.
    pub(super) pace: f64,
    pub(super) acceleration: f64,
}

impl Driver<'_> {
    /// How near to a corner counts as being at it.
    pub(super) fn tolerance(self) -> f64 {
        (0.05 * self.pace).max(0.3 * self.turning_radius().unwrap_or(0.0))
    }

    /// Drops the corners that it is time to turn from.
    pub(super) fn pass_corners(self, way: &mut Way, chart: &mut Chart) {
        let Motion { here, velocity, .. } = self.motion;
        while let [corner, next, ..] = way.corners[..] {
            let distance = here.distance(corner);
            let lead = (TURNING_S * velocity.length()).max(self.turning_radius().unwrap_or(0.0));
            let is_time = distance < self.tolerance() + lead
                && chart.is_clear(here, next, 0.75 * way.clearance);
            if !is_time && distance > self.tolerance() {
                return;
            }
            way.corners.remove(0);
        }
    }

    /// The speed from which half its braking slows it to `then` within a distance.
    pub(super) fn speed_before(self, distance: f64, then: f64) -> f64 {
        (then * then + self.acceleration * distance).sqrt().min(then + CLOSING * distance)
    }

    /// The speed that stops it at a hold, or gets it there no sooner than it may go on.
    pub(super) fn speed_for(self, hold: Hold) -> f64 {
        self.speed_before(hold.length, 0.0).max(hold.length / hold.until_s)
    }

    /// Heads along the corners at no more than `limit`. `None` if that is as good as standing.
    pub(super) fn goal(self, corners: &[DVec3], limit: f64) -> Option<Goal> {
        let here = self.motion.here;
        let mut pace = self.pace.min(limit);
        let mut from = here;
        let mut length = 0.0;
        for pair in corners.windows(2) {
            length += from.distance(pair[0]);
            let bend = (pair[0] - from)
                .normalize_or_zero()
                .distance((pair[1] - pair[0]).normalize_or_zero());
            let cornering = (CORNERING_S * self.acceleration / bend.max(1e-9)).min(self.pace);
            pace = pace.min(self.speed_before(length, cornering));
            from = pair[0];
        }
        if pace < CREEP * self.pace {
            return None;
        }
        match *corners {
            [] => None,
            [end] => Some(Goal::at(end, pace)),
            [next, ..] => {
                let pace = pace.min(self.speed_before(length_of(here, corners), 0.0));
                Some(Goal::at(self.far_towards(next - here), pace))
            }
        }
    }

    /// For a car that cannot simply drive towards `aim`, the next stroke of its turn.
    pub(super) fn manoeuvre(
        self,
        aim: DVec3,
        gearbox: &mut Gearbox,
        scene: Scene<'_>,
        chart: &mut Chart,
        clearance: f64,
    ) -> Option<Goal> {
        let Motion { here, velocity, heading } = self.motion;
        let radius = self.turning_radius()?;
        let period_s = self.mission.period.secs();
        let turn = Turn { here, heading, speed: velocity.length(), radius, aim, period_s };
        let is_open = |from, to| {
            chart.is_clear(from, to, clearance.min(0.5))
                && !scene.neighbours.iter().any(|peer| is_too_near(peer, to, scene))
        };
        let stroke = gearbox.stroke(turn, is_open)?;
        let pace = (self.acceleration * stroke.length.min(radius)).sqrt().min(self.pace) * 0.7;
        let direction = if stroke.is_reverse { here - aim } else { aim - here };
        Some(Goal { is_reverse: stroke.is_reverse, ..Goal::at(self.far_towards(direction), pace) })
    }

    /// Where to stop for a peer that is on the way now, whoever goes first. It is well short of it,
    /// as the nearer two agents are, the slower the proof lets either go.
    pub(super) fn standoff(self, corners: &[DVec3], scene: Scene<'_>) -> Option<Hold> {
        let widest =
            scene.neighbours.iter().map(|peer| peer.room(Spacing::Wide)).reduce(f64::max)?;
        let sight = self.pace * self.pace / self.acceleration + self.pace / CLOSING + widest;
        let shared = SharedRule::as_things_stand(scene);
        let step = (scene.separation.distance / 4.0).max(sight / 100.0);
        let places = samples(scene.here, corners, step);
        let mut ahead =
            places.iter().enumerate().skip(1).take_while(|(_, sample)| sample.length < sight);
        ahead.find_map(|(index, sample)| {
            let by_rule = |rule: &&SharedRule| {
                rule.is_near(sample.place, 0.0) && !rule.is_near(scene.here, 0.0)
            };
            let sharer: Option<AgentId> = shared.iter().find(by_rule).map(|rule| rule.peer);
            let is_met = |peer: &&Neighbour| {
                Some(peer.id) == sharer || is_too_near(peer, sample.place, scene)
            };
            let peer = scene.neighbours.iter().find(is_met)?;
            let spacing = if peer.rank.is_some() && peer.stops.len() > 1 {
                Spacing::Wide
            } else {
                Spacing::Snug
            };
            let short = peer.room(spacing) - peer.room(Spacing::Tight) + step;
            // The way may lead off from the peer first.
            let room =
                |sample: &&Sample| Berth::room_at(scene.separation, peer.halt - sample.place);
            let roomiest = places[..index].iter().max_by(|a, b| room(a).total_cmp(&room(b)))?;
            Some(Hold {
                length: (sample.length - short).max(roomiest.length),
                until_s: f64::INFINITY,
                peer: peer.id,
            })
        })
    }

    /// A place so far off that the controller does not slow down for it.
    pub(super) fn far_towards(self, direction: DVec3) -> DVec3 {
        let beyond =
            self.mission.radius_at(self.motion.here) + self.turning_radius().unwrap_or(0.0);
        let braking_s = self.pace / self.acceleration + 4.0 * self.mission.period.secs().max(0.5);
        self.motion.here + direction.normalize_or_zero() * (self.pace * braking_s + 3.0 * beyond)
    }

    fn turning_radius(self) -> Option<f64> {
        let model = &self.mission.model;
        model.kind()?.turning_radius(model)
    }
}

/// Whether a place leaves no room to creep past a peer, and is nearer to it than the agent is now.
fn is_too_near(peer: &Neighbour, place: DVec3, scene: Scene<'_>) -> bool {
    let room_at = |place: DVec3| Berth::room_at(scene.separation, peer.halt - place);
    let room = room_at(place);
    room < 0.8 * peer.room(Spacing::Tight) && room < room_at(scene.here)
}
