//! The paper's quadcopter at constant altitude and zero yaw.
//!
//! This is the paper's simplified model, in which a positive roll accelerates towards +y. Its full
//! model has the opposite sign.

use glam::DVec3;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::kind::{
    GRAVITY, Silhouette, VehicleKey, VehicleKind, VehicleSpec, input, states, symmetric,
};
use super::task::{ControllerMemory, Task};
use super::{climber, velocity_loop};
use crate::{Driver, Mission, Model, MotionBound, State};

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
        model.driver == Driver::Quadcopter && !model.has_height
    }

    fn with_height(&self) -> Option<&'static dyn VehicleKind> {
        Some(&climber::Climber)
    }

    fn silhouette(&self) -> Silhouette {
        Silhouette::Rotors
    }

    fn control(&self, task: &Task<'_>, memory: &mut ControllerMemory) -> State {
        let strongest = |_| self.strongest(&task.mission.model);
        tilt(velocity_loop::acceleration(task, memory, &[VX, VY], strongest))
    }

    /// Any acceleration up to this size needs no more than the tilt limit on either axis.
    fn strongest(&self, model: &Model) -> f64 {
        GRAVITY * libm::tan(max_tilt(model))
    }

    fn speed(&self, state: &[f64]) -> Option<f64> {
        Some(libm::hypot(state[VX], state[VY]))
    }

    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound {
        let tilt = Interval::point(max_tilt(model));
        let acceleration = (Interval::point(GRAVITY) * tilt.tan() / tilt.cos()).hi();
        let speed = (state[VX].sqr() + state[VY].sqr()).hi().sqrt().next_up();
        MotionBound::flat(state, [state[VX], state[VY]], acceleration, speed)
    }

    fn acceleration(&self, input: &[f64]) -> DVec3 {
        DVec3::new(
            GRAVITY * libm::tan(input[PITCH]),
            GRAVITY * libm::tan(input[ROLL]) / libm::cos(input[PITCH]),
            0.0,
        )
    }

    fn input_for(&self, model: &Model, acceleration: DVec3, _: &State) -> State {
        tilt(acceleration.clamp_length_max(self.strongest(model)))
    }

    fn momentum_states(&self, momentum: DVec3) -> Vec<(usize, f64)> {
        vec![(VX, momentum.x), (VY, momentum.y)]
    }

    fn braking(&self, momentum: DVec3, mission: &Mission) -> Braking {
        Braking::steady(momentum, self.strongest(&mission.model), mission, tilt)
    }

    /// Its acceleration is constant under one input.
    fn exact_motion(&self, from: &[f64], input: &[f64], times_s: [f64; 3]) -> Option<[State; 3]> {
        let &[x, y, vx, vy] = from else { return None };
        let DVec3 { x: ax, y: ay, .. } = self.acceleration(input);
        let at = |t: f64| {
            [x + (vx + ax * t / 2.0) * t, y + (vy + ay * t / 2.0) * t, vx + ax * t, vy + ay * t]
        };
        Some(times_s.map(|time_s| State::from_iter(at(time_s))))
    }
}

fn max_tilt(model: &Model) -> f64 {
    model.inputs[PITCH].most()
}

/// The pitch and roll that give an acceleration.
fn tilt(acceleration: DVec3) -> State {
    let pitch = libm::atan(acceleration.x / GRAVITY);
    input([pitch, libm::atan(acceleration.y * libm::cos(pitch) / GRAVITY)])
}
