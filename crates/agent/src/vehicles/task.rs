//! What a controller is given.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::route::Pacer;
use crate::{Mission, State};

/// What a controller may keep from one period to the next.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ControllerMemory {
    pub(super) last_velocity: DVec3,
    /// Of the error in the velocity.
    pub(super) integral: DVec3,
}

/// What a controller is asked to do in one period.
#[derive(Debug)]
pub struct Task<'a> {
    pub(crate) mission: &'a Mission,
    pub(crate) reading: &'a State,
    /// Where it thinks it is.
    pub(crate) here: DVec3,
    /// From the vehicle to its goal. Zero when it is to stop.
    pub(crate) offset: DVec3,
    /// How fast to go, at most.
    pub(crate) pace: f64,
    /// Under a schedule, what to keep up with, for a vehicle that can move in any direction.
    pub(crate) pacer: Option<Pacer>,
    /// Whether the goal is within the arrival radius.
    pub(crate) is_near: bool,
    /// Whether a car is to back towards it.
    pub(crate) is_reverse: bool,
}

impl Task<'_> {
    /// How far to turn left to face the goal, or in reverse to face away from it, from −π to π. With
    /// no heading, from facing east.
    pub(super) fn bearing(&self) -> f64 {
        let heading = self.mission.model.heading.map_or(0.0, |index| self.reading[index]);
        let ahead = if self.is_reverse { -self.offset } else { self.offset };
        let turn = libm::atan2(ahead.y, ahead.x) - heading;
        if self.offset == DVec3::ZERO { 0.0 } else { turn - TAU * ((turn + PI) / TAU).floor() }
    }

    /// The rate at which to close a gap, which shrinks with a long period to keep the loop stable.
    pub(super) fn gain(&self, most: f64) -> f64 {
        (0.3 * most / self.mission.period.secs()).min(most)
    }

    /// A wheeled vehicle cannot move sideways, so once near it only rolls on while the goal is ahead.
    pub(super) fn is_parked(&self) -> bool {
        self.is_near && self.bearing().abs() > 1.0
    }

    /// The input that a user's control laws ask for.
    pub(crate) fn by_laws(&self) -> State {
        let goal = self.mission.model.position(self.reading) + self.offset;
        let mission = self.mission;
        let situation = [
            goal.x,
            goal.y,
            self.offset.length(),
            self.bearing(),
            if self.pace > 0.0 { self.pace } else { mission.max_speed },
            mission.period.secs(),
        ];
        mission.model.laws(mission.laws.as_deref(), self.reading, situation, goal.z)
    }
}
