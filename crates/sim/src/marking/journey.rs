//! Whether one vehicle really gets to its stops and its destination, and stays there.

use glam::DVec3;
use reachbox_agent::Mission;
use reachbox_scenario::{Challenge, Position};

use crate::{GlobalTime, Member};

/// In arrival radii, how far a vehicle may be from a stop as it turns for the next, and how far it
/// may stray once it has arrived. It steers by readings, so one radius would be too strict.
const LEEWAY: f64 = 2.0;

/// One vehicle's true progress.
pub(super) struct Journey {
    pub(super) name: String,
    /// Its mission, less any width of the arrival radius that a student could have given it.
    mission: Mission,
    /// `None` for an agent that has no route, and that a student cannot send anywhere.
    destination: Option<DVec3>,
    /// The stops that it has yet to visit, the next one last.
    stops: Vec<Position>,
    /// Since when it has been at its destination, with its route flown.
    arrived_at: Option<GlobalTime>,
    /// When it last left again.
    left_at: Option<GlobalTime>,
    position: DVec3,
}

impl Journey {
    pub(super) fn new(member: &Member, challenge: &Challenge) -> Self {
        let may_change = |key| challenge.allows(Some(&member.name), key);
        let mut mission = member.mission.clone();
        if may_change("arrival_radius") {
            mission.arrival_radius = None;
        }
        if may_change("sensor.relative") {
            mission.sensor.relative = 0.0;
        }
        if may_change("sensor.absolute") {
            mission.sensor.absolute = 0.0;
        }
        let home = (may_change("waypoints") || may_change("control")).then_some(mission.start);
        let mut stops = Vec::from_iter(challenge.via_of(&member.name));
        stops.reverse();
        Self {
            name: member.name.clone(),
            destination: mission.waypoints.last().map(|last| last.at).or(home),
            stops,
            arrived_at: None,
            left_at: None,
            position: mission.start,
            mission,
        }
    }

    /// Takes its true state, and the index of the waypoint that it heads for.
    pub(super) fn note(&mut self, at: GlobalTime, state: &[f64], target: usize) {
        self.position = self.mission.model.position(state);
        if let Some(&Position { ground: [x, y], height }) = self.stops.last()
            && self.is_near(DVec3::new(x, y, height.unwrap_or(self.position.z)))
        {
            self.stops.pop();
        }

        let Some(destination) = self.destination else { return };
        let is_on_last_leg = target + 1 >= self.mission.waypoints.len();
        if self.arrived_at.is_none() {
            let is_there = is_on_last_leg && self.mission.is_at(destination, self.position);
            self.arrived_at = is_there.then_some(at);
        } else if !self.is_near(destination) {
            self.arrived_at = None;
            self.left_at = Some(at);
        }
    }

    fn is_near(&self, place: DVec3) -> bool {
        self.mission.is_at(place, place + (self.position - place) / LEEWAY)
    }

    /// When it arrived for good. Infinity is never.
    pub(super) fn arrival_s(&self) -> f64 {
        match self.destination {
            Some(_) => self.arrived_at.map_or(f64::INFINITY, GlobalTime::secs),
            None => 0.0,
        }
    }

    /// When it last left its destination, having arrived.
    pub(super) fn left_at(&self) -> Option<GlobalTime> {
        self.left_at
    }

    /// How far it is from its destination.
    pub(super) fn distance_left(&self) -> f64 {
        self.destination.map_or(0.0, |destination| destination.distance(self.position))
    }

    /// The first stop that it has not visited in its turn.
    pub(super) fn next_stop(&self) -> Option<Position> {
        self.stops.last().copied()
    }
}
