//! A differential-drive robot, which sets the speed of each of its two wheels.

use super::{Task, input, states, symmetric};
use crate::{Driver, Model, State};

impl Model {
    /// A robot whose wheels are `wheelbase` apart, and each roll at up to `max_speed`.
    pub fn robot(wheelbase: f64, max_speed: f64) -> Self {
        let rates = [
            ("x", "(left + right) / 2 * cos(heading)"),
            ("y", "(left + right) / 2 * sin(heading)"),
            ("heading", "(right - left) / wheelbase"),
        ];
        let inputs = ["left", "right"].map(|name| symmetric(name, max_speed)).into();
        let mut model = Self::new("differential-drive", states(&rates), inputs, Driver::Robot);
        (model.heading, model.parameters) = (Some(2), vec![("wheelbase".to_owned(), wheelbase)]);
        model
    }
}

/// The wheel speeds for the next period. It turns on the spot until the goal is ahead.
pub(crate) fn control(task: &Task<'_>) -> State {
    if task.is_parked() {
        return input([0.0; 2]);
    }
    let (max_speed, wheelbase, bearing) =
        (task.mission.max_speed, task.mission.model.parameters[0].1, task.bearing());
    let turn = (task.gain(1.5) * bearing * wheelbase / 2.0).clamp(-max_speed, max_speed);
    let speed = (task.gain(1.0) * task.offset.length()).min(task.pace).min(max_speed - turn.abs())
        * libm::cos(bearing).max(0.0);
    input([speed - turn, speed + turn])
}
