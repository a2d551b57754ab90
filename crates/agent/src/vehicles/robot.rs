//! A differential-drive robot, which sets the speed of each of its two wheels.

use glam::DVec3;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::kind::{
    Silhouette, VehicleKey, VehicleKind, VehicleSpec, either_way, input, states, symmetric,
};
use super::task::{ControllerMemory, Task};
use crate::{Driver, Mission, Model, MotionBound, State};

// The state after the position.
const HEADING: usize = 2;
// The first input. The other wheel has the same limits.
const LEFT: usize = 0;
// The parameter.
const WHEELBASE: usize = 0;

/// It has no momentum: it stops as soon as its wheels do.
pub(super) struct Robot;

impl Model {
    /// A robot whose wheels are `wheelbase` apart, and each roll at up to `max_speed`.
    pub fn robot(wheelbase: f64, max_speed: f64) -> Self {
        let rates = [
            ("x", "(left + right) / 2 * cos(heading)"),
            ("y", "(left + right) / 2 * sin(heading)"),
            ("heading", "(right - left) / wheelbase"),
        ];
        let inputs = ["left", "right"].map(|name| symmetric(name, max_speed)).into();
        let mut model = Self::new(Robot.name(), states(&rates), inputs, Driver::Robot);
        model.heading = Some(HEADING);
        model.parameters = vec![("wheelbase".to_owned(), wheelbase)];
        model
    }
}

impl VehicleKind for Robot {
    fn name(&self) -> &'static str {
        "differential-drive"
    }

    fn keys(&self) -> &'static [VehicleKey] {
        &[VehicleKey { name: "wheelbase", label: "Between wheels", unit: "m" }]
    }

    fn model(&self, spec: &VehicleSpec) -> Model {
        Model::robot(spec.wheelbase, spec.max_speed)
    }

    fn owns(&self, model: &Model) -> bool {
        model.driver == Driver::Robot
    }

    fn silhouette(&self) -> Silhouette {
        Silhouette::Arrowhead
    }

    /// It turns on the spot until the goal is ahead.
    fn control(&self, task: &Task<'_>, _: &mut ControllerMemory) -> State {
        if task.is_parked() {
            return input([0.0; 2]);
        }
        let max_speed = task.mission.max_speed;
        let (_, wheelbase) = task.mission.model.parameters[WHEELBASE];
        let bearing = task.bearing();
        let turn = (task.gain(1.5) * bearing * wheelbase / 2.0).clamp(-max_speed, max_speed);
        let speed =
            (task.gain(1.0) * task.offset.length()).min(task.pace).min(max_speed - turn.abs())
                * libm::cos(bearing).max(0.0);
        input([speed - turn, speed + turn])
    }

    fn strongest(&self, _: &Model) -> f64 {
        f64::INFINITY
    }

    fn speed(&self, _: &[f64]) -> Option<f64> {
        None
    }

    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound {
        let speed = model.inputs[LEFT].most();
        MotionBound::flat(state, [either_way(speed); 2], 0.0, speed)
    }

    fn acceleration(&self, _: &[f64]) -> DVec3 {
        DVec3::ZERO
    }

    fn input_for(&self, _: &Model, _: DVec3, like: &State) -> State {
        *like
    }

    fn momentum_states(&self, _: DVec3) -> Vec<(usize, f64)> {
        Vec::new()
    }

    fn braking(&self, _: DVec3, _: &Mission) -> Braking {
        Braking { input: input([0.0; 2]), periods: 1.0 }
    }
}
