//! The quadcopter of an agent that has a height: the paper's full model at zero yaw.
//!
//! Thrust is a third input, given as an acceleration. A positive roll accelerates towards +y, as in
//! the simplified model.

use glam::DVec3;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::kind::{
    GRAVITY, Silhouette, VehicleKey, VehicleKind, VehicleSpec, input, states, symmetric,
};
use super::task::{ControllerMemory, Task};
use super::velocity_loop;
use crate::{Bounded, Driver, Mission, Model, MotionBound, State};

/// Near free fall, a tilt would no longer steer.
const MAX_VERTICAL_ACCELERATION: f64 = 8.0;

// The states after the position.
const VELOCITY: [usize; 3] = [3, 4, 5];
// The inputs.
const PITCH: usize = 0;
const ROLL: usize = 1;
const THRUST: usize = 2;

/// Its momentum is its velocity.
pub(super) struct Climber;

impl VehicleKind for Climber {
    fn name(&self) -> &'static str {
        "quadcopter"
    }

    fn keys(&self) -> &'static [VehicleKey] {
        &[
            VehicleKey { name: "max_tilt_deg", label: "Tilt limit", unit: "°" },
            VehicleKey { name: "max_accel", label: "Vertical acceleration", unit: "m/s²" },
        ]
    }

    fn model(&self, spec: &VehicleSpec) -> Model {
        let rates = [
            ("x", "vx"),
            ("y", "vy"),
            ("z", "vz"),
            ("vx", "thrust * sin(pitch) * cos(roll)"),
            ("vy", "thrust * sin(roll)"),
            ("vz", "thrust * cos(pitch) * cos(roll) - 9.81"),
        ];
        let tilt = spec.max_tilt_deg.to_radians();
        let vertical = spec.max_accel.min(MAX_VERTICAL_ACCELERATION);
        let limits = [GRAVITY - vertical, (GRAVITY + vertical) / libm::cos(tilt)];
        let thrust = Bounded { name: "thrust".to_owned(), limits };
        let inputs = vec![symmetric("pitch", tilt), symmetric("roll", tilt), thrust];
        let mut model = Model::new(self.name(), states(&rates), inputs, Driver::Quadcopter);
        model.has_height = true;
        model
    }

    fn owns(&self, model: &Model) -> bool {
        model.driver == Driver::Quadcopter && model.has_height
    }

    fn silhouette(&self) -> Silhouette {
        Silhouette::Rotors
    }

    fn control(&self, task: &Task<'_>, memory: &mut ControllerMemory) -> State {
        let strongest = |direction| strongest_towards(&task.mission.model, direction);
        attitude(velocity_loop::acceleration(task, memory, &VELOCITY, strongest))
    }

    fn strongest(&self, model: &Model) -> f64 {
        strongest_towards(model, DVec3::X).min(strongest_towards(model, DVec3::Z))
    }

    fn speed(&self, state: &[f64]) -> Option<f64> {
        Some(DVec3::from_array(VELOCITY.map(|index| state[index])).length())
    }

    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound {
        let tilt = Interval::new(0.0, model.inputs[PITCH].most());
        let thrust = Interval::new(model.inputs[THRUST].least(), model.inputs[THRUST].most());
        let velocity @ [vx, vy, vz] = VELOCITY.map(|index| state[index]);
        MotionBound {
            position: model.extent(state),
            velocity,
            acceleration: (thrust * tilt.sin()).hi(),
            vertical_acceleration: (thrust * tilt.cos().sqr() - Interval::point(GRAVITY))
                .abs()
                .hi(),
            speed: (vx.sqr() + vy.sqr() + vz.sqr()).hi().sqrt().next_up(),
        }
    }

    fn acceleration(&self, input: &[f64]) -> DVec3 {
        let (sin_pitch, cos_pitch) = libm::sincos(input[PITCH]);
        let (sin_roll, cos_roll) = libm::sincos(input[ROLL]);
        let axis = DVec3::new(sin_pitch * cos_roll, sin_roll, cos_pitch * cos_roll);
        input[THRUST] * axis - GRAVITY * DVec3::Z
    }

    fn input_for(&self, model: &Model, acceleration: DVec3, _: &State) -> State {
        attitude(acceleration.clamp_length_max(strongest_towards(model, acceleration)))
    }

    fn momentum_states(&self, momentum: DVec3) -> Vec<(usize, f64)> {
        VELOCITY.into_iter().zip(momentum.to_array()).collect()
    }

    fn braking(&self, momentum: DVec3, mission: &Mission) -> Braking {
        Braking::steady(momentum, strongest_towards(&mission.model, -momentum), mission, attitude)
    }

    /// Its acceleration is constant under one input.
    fn exact_motion(&self, from: &[f64], input: &[f64], times_s: [f64; 3]) -> Option<[State; 3]> {
        let &[x, y, z, vx, vy, vz] = from else { return None };
        let velocity = DVec3::new(vx, vy, vz);
        let acceleration = self.acceleration(input);
        Some(times_s.map(|t| {
            let place = DVec3::new(x, y, z) + (velocity + acceleration * t / 2.0) * t;
            place.to_array().into_iter().chain((velocity + acceleration * t).to_array()).collect()
        }))
    }
}

/// The greatest acceleration in a direction that keeps the vertical limit, and leans the thrust by
/// no more than the tilt limit. That needs no input beyond its own limits.
fn strongest_towards(model: &Model, direction: DVec3) -> f64 {
    let direction = direction.normalize_or(DVec3::Z);
    let slope = libm::tan(model.inputs[PITCH].most());
    let lean = (direction.truncate().length() - direction.z * slope).max(0.0);
    let vertical = GRAVITY - model.inputs[THRUST].least();
    (vertical / direction.z.abs()).min(GRAVITY * slope / lean)
}

/// The pitch, roll and thrust that give an acceleration.
fn attitude(acceleration: DVec3) -> State {
    let push = acceleration + GRAVITY * DVec3::Z;
    input([libm::atan2(push.x, push.z), libm::asin(push.y / push.length()), push.length()])
}
