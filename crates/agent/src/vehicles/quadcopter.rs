//! The paper's quadcopter at constant altitude and zero yaw, with a PID controller.
//!
//! This is the paper's simplified model, in which a positive roll accelerates towards +y. Its full
//! model has the opposite sign.

use kurbo::Vec2;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::kind::{Silhouette, VehicleKey, VehicleKind, VehicleSpec, input, states, symmetric};
use super::task::{ControllerMemory, Task};
use crate::{Driver, Mission, Model, MotionBound, State, X, Y};

/// The acceleration of gravity.
const GRAVITY: f64 = 9.81;

// The states after the position.
const VX: usize = 2;
const VY: usize = 3;
// The inputs.
const PITCH: usize = 0;
const ROLL: usize = 1;

/// Its momentum is its velocity.
pub(super) struct Quadcopter;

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
        Self::new(Quadcopter.name(), states(&rates), inputs, Driver::Quadcopter)
    }
}

impl VehicleKind for Quadcopter {
    fn name(&self) -> &'static str {
        "quadcopter"
    }

    fn keys(&self) -> &'static [VehicleKey] {
        &[VehicleKey { name: "max_tilt_deg", label: "Tilt limit", unit: "°" }]
    }

    fn model(&self, spec: &VehicleSpec) -> Model {
        Model::quadcopter(spec.max_tilt_deg.to_radians())
    }

    fn owns(&self, model: &Model) -> bool {
        model.driver == Driver::Quadcopter
    }

    fn silhouette(&self) -> Silhouette {
        Silhouette::Rotors
    }

    /// A PID loop on the velocity.
    fn control(&self, task: &Task<'_>, memory: &mut ControllerMemory) -> State {
        let mission = task.mission;
        let velocity = Vec2::new(task.reading[VX], task.reading[VY]);
        let strongest = strongest(&mission.model);
        // From this speed, half the braking power stops it at the goal.
        let stoppable = (strongest * task.offset.length()).sqrt();
        let wanted = shorten(task.gain(0.6) * task.offset, stoppable.min(task.pace));

        let gain = task.gain(2.0);
        let error = wanted - velocity;
        let asked = gain
            * (error + 0.05 * gain * memory.integral - 0.1 * (velocity - memory.last_velocity));
        // Shortening keeps the speed limit too: the new velocity lies between two that keep it.
        let allowed = shorten(limit_speed(task, asked), strongest);
        if allowed == asked {
            memory.integral += error * mission.period.secs();
        }
        memory.last_velocity = velocity;

        tilt(allowed)
    }

    fn speed(&self, state: &[f64]) -> Option<f64> {
        Some(libm::hypot(state[VX], state[VY]))
    }

    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound {
        let tilt = Interval::point(max_tilt(model));
        MotionBound {
            position: [state[X], state[Y]],
            velocity: [state[VX], state[VY]],
            acceleration: (Interval::point(GRAVITY) * tilt.tan() / tilt.cos()).hi(),
            speed: (state[VX].sqr() + state[VY].sqr()).hi().sqrt().next_up(),
        }
    }

    fn acceleration(&self, input: &[f64]) -> Vec2 {
        Vec2::new(
            GRAVITY * libm::tan(input[PITCH]),
            GRAVITY * libm::tan(input[ROLL]) / libm::cos(input[PITCH]),
        )
    }

    fn momentum_states(&self, momentum: Vec2) -> Vec<(usize, f64)> {
        vec![(VX, momentum.x), (VY, momentum.y)]
    }

    fn braking(&self, momentum: Vec2, mission: &Mission) -> Braking {
        Braking::steady(momentum, strongest(&mission.model), mission, tilt)
    }

    /// Its acceleration is constant under one input.
    fn exact_motion(&self, from: &[f64], input: &[f64], times_s: [f64; 3]) -> Option<[State; 3]> {
        let &[x, y, vx, vy] = from else { return None };
        let Vec2 { x: ax, y: ay } = self.acceleration(input);
        let at = |t: f64| {
            [x + (vx + ax * t / 2.0) * t, y + (vy + ay * t / 2.0) * t, vx + ax * t, vy + ay * t]
        };
        Some(times_s.map(|time_s| State::from_iter(at(time_s))))
    }
}

fn max_tilt(model: &Model) -> f64 {
    model.inputs[PITCH].most()
}

/// Any acceleration up to this size needs no more than the tilt limit on either axis.
fn strongest(model: &Model) -> f64 {
    GRAVITY * libm::tan(max_tilt(model))
}

/// The pitch and roll that give an acceleration.
fn tilt(acceleration: Vec2) -> State {
    let pitch = libm::atan(acceleration.x / GRAVITY);
    input([pitch, libm::atan(acceleration.y * libm::cos(pitch) / GRAVITY)])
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
