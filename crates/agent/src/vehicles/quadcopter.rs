//! The paper's quadcopter at constant altitude and zero yaw, with a PID controller.
//!
//! This is the paper's simplified model, in which a positive roll accelerates towards +y. Its full
//! model has the opposite sign.

use kurbo::Vec2;
use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use super::{Task, input, states, symmetric};
use crate::{Driver, Model, State};

/// The acceleration of gravity.
pub const GRAVITY: f64 = 9.81;
const VX: usize = 2;
const VY: usize = 3;

impl Model {
    /// A quadcopter whose pitch and roll are each within `max_tilt`.
    pub fn quadcopter(max_tilt: f64) -> Self {
        let rates = [
            ("x", "vx"),
            ("y", "vy"),
            ("vx", "9.81 * tan(pitch)"),
            ("vy", "9.81 * tan(roll) / cos(pitch)"),
        ];
        let inputs = ["pitch", "roll"].map(|name| symmetric(name, max_tilt)).into();
        Self::new("quadcopter", states(&rates), inputs, Driver::Quadcopter)
    }
}

/// The memory of a PID loop on the velocity.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pid {
    last_velocity: Vec2,
    integral: Vec2,
}

impl Pid {
    /// The pitch and roll for the next period.
    pub(crate) fn control(&mut self, task: &Task<'_>) -> State {
        let (mission, velocity) = (task.mission, Vec2::new(task.reading[VX], task.reading[VY]));
        let strongest = strongest(&mission.model);
        // From this speed, half the braking power stops it at the goal.
        let stoppable = (strongest * task.offset.length()).sqrt();
        let wanted = shorten(task.gain(0.6) * task.offset, stoppable.min(task.pace));

        let (gain, error) = (task.gain(2.0), wanted - velocity);
        let asked =
            gain * (error + 0.05 * gain * self.integral - 0.1 * (velocity - self.last_velocity));
        // Shortening keeps the speed limit too: the new velocity lies between two that keep it.
        let allowed = shorten(limit_speed(task, asked), strongest);
        if allowed == asked {
            self.integral += error * mission.period.secs();
        }
        self.last_velocity = velocity;

        tilt(allowed)
    }
}

/// Any acceleration up to this size needs no more than the tilt limit on either axis.
pub(super) fn strongest(model: &Model) -> f64 {
    GRAVITY * libm::tan(model.inputs[0].limits[1])
}

pub(super) fn tilt(acceleration: Vec2) -> State {
    let pitch = libm::atan(acceleration.x / GRAVITY);
    input([pitch, libm::atan(acceleration.y * libm::cos(pitch) / GRAVITY)])
}

pub(super) fn acceleration(tilt: &[f64]) -> Vec2 {
    Vec2::new(GRAVITY * libm::tan(tilt[0]), GRAVITY * libm::tan(tilt[1]) / libm::cos(tilt[0]))
}

/// The nearest acceleration that ends the period within the speed limit, whatever the true velocity.
/// Speed is convex in time under a constant acceleration, so the limit then holds throughout.
fn limit_speed(Task { mission, reading, .. }: &Task<'_>, acceleration: Vec2) -> Vec2 {
    let possible = mission.sensor.enclose(&mission.model, reading);
    let middle = Vec2::new(possible[VX].mid(), possible[VY].mid());
    let doubt = Vec2::new(possible[VX].width(), possible[VY].width()).length() / 2.0;
    let room = mission.max_speed - doubt;
    let next = middle + acceleration * mission.period.secs();
    if next.length() <= room {
        acceleration
    } else if room > 0.0 {
        (shorten(next, room) - middle) / mission.period.secs()
    } else {
        // The reading is too vague to allow any velocity. Slow down by less than the speed can be.
        let least = |speed: Interval| 0f64.max(speed.lo()).min(speed.hi());
        -Vec2::new(least(possible[VX]), least(possible[VY])) / mission.period.secs()
    }
}

fn shorten(vector: Vec2, most: f64) -> Vec2 {
    if vector.length() > most { vector * (most / vector.length()) } else { vector }
}
