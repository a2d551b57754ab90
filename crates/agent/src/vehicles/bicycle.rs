//! A car, as the kinematic bicycle. Its position is that of its rear axle.

use glam::DVec3;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::kind::{
    Silhouette, VehicleKey, VehicleKind, VehicleSpec, either_way, input, states, symmetric,
};
use super::task::{ControllerMemory, Task};
use crate::{Driver, Mission, Model, MotionBound, State};

// The states after the position.
const HEADING: usize = 2;
const V: usize = 3;
// The inputs.
const ACCEL: usize = 0;
const STEER: usize = 1;
// The parameter.
const WHEELBASE: usize = 0;

/// Its momentum is its signed speed, as `x`.
pub(super) struct Bicycle;

impl Model {
    /// A car with these limits on its acceleration and on its steering angle.
    pub fn bicycle(wheelbase: f64, max_accel: f64, max_steer: f64) -> Self {
        let rates = [
            ("x", "v * cos(heading)"),
            ("y", "v * sin(heading)"),
            ("heading", "v * (tan(steer) / wheelbase)"),
            ("v", "accel"),
        ];
        let inputs = vec![symmetric("accel", max_accel), symmetric("steer", max_steer)];
        let mut model = Self::new(Bicycle.name(), states(&rates), inputs, Driver::Bicycle);
        model.heading = Some(HEADING);
        model.parameters = vec![("wheelbase".to_owned(), wheelbase)];
        model
    }
}

impl VehicleKind for Bicycle {
    fn name(&self) -> &'static str {
        "bicycle"
    }

    fn keys(&self) -> &'static [VehicleKey] {
        &[
            VehicleKey { name: "max_accel", label: "Acceleration limit", unit: "m/s²" },
            VehicleKey { name: "max_steer_deg", label: "Steering limit", unit: "°" },
            VehicleKey { name: "wheelbase", label: "Between axles", unit: "m" },
        ]
    }

    fn model(&self, spec: &VehicleSpec) -> Model {
        Model::bicycle(spec.wheelbase, spec.max_accel, spec.max_steer_deg.to_radians())
    }

    fn owns(&self, model: &Model) -> bool {
        model.driver == Driver::Bicycle
    }

    fn silhouette(&self) -> Silhouette {
        Silhouette::Arrowhead
    }

    fn control(&self, task: &Task<'_>, _: &mut ControllerMemory) -> State {
        let mission = task.mission;
        let model = &mission.model;
        let speed = task.reading[V];
        let max_accel = model.inputs[ACCEL].most();
        let gear = if task.is_reverse { -1.0 } else { 1.0 };
        let (_, wheelbase) = model.parameters[WHEELBASE];
        let distance = task.offset.length();
        let bearing = task.bearing();

        // It would circle for ever round a goal inside its tightest turn, so it first drives on.
        let radius = turning_radius(model);
        let is_inside_turn = distance < 2.0 * radius * libm::sin(bearing).abs();
        let turn_rate = if is_inside_turn { 0.0 } else { task.gain(1.5) * bearing };
        let steer = libm::atan(gear * wheelbase * turn_rate / speed.abs().max(0.5));

        let stoppable = (max_accel * distance).sqrt().min(task.gain(0.6) * distance);
        let cornering =
            (max_accel * radius).sqrt() / libm::sin(bearing.abs().min(1.5) / 2.0).max(1e-3);
        let wanted = if task.is_parked() { 0.0 } else { stoppable.min(cornering).min(task.pace) };
        // Whatever the true speed, it ends the period within the limit, or no further beyond it.
        let possible = mission.sensor.enclose(model, task.reading)[V];
        let period_s = mission.period.secs();
        let most = ((mission.max_speed - possible.hi()) / period_s).max(0.0);
        let least = ((-mission.max_speed - possible.lo()) / period_s).min(0.0);
        input([(task.gain(2.0) * (gear * wanted - speed)).min(most).max(least), steer])
    }

    fn strongest(&self, model: &Model) -> f64 {
        model.inputs[ACCEL].most()
    }

    fn turning_radius(&self, model: &Model) -> Option<f64> {
        Some(turning_radius(model))
    }

    fn speed(&self, state: &[f64]) -> Option<f64> {
        Some(state[V].abs())
    }

    /// It can turn sharply, so only its speed is bounded.
    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound {
        let speed = state[V].abs().hi();
        MotionBound::flat(state, [either_way(speed); 2], self.strongest(model), speed)
    }

    fn acceleration(&self, input: &[f64]) -> DVec3 {
        DVec3::X * input[ACCEL]
    }

    fn input_for(&self, model: &Model, acceleration: DVec3, like: &State) -> State {
        input([acceleration.clamp_length_max(self.strongest(model)).x, like[STEER]])
    }

    fn momentum_states(&self, momentum: DVec3) -> Vec<(usize, f64)> {
        vec![(V, momentum.x)]
    }

    fn braking(&self, momentum: DVec3, mission: &Mission) -> Braking {
        let strongest = self.strongest(&mission.model);
        Braking::steady(momentum, strongest, mission, |acceleration| input([acceleration.x, 0.0]))
    }
}

fn turning_radius(model: &Model) -> f64 {
    let (_, wheelbase) = model.parameters[WHEELBASE];
    wheelbase / libm::tan(model.inputs[STEER].most())
}
