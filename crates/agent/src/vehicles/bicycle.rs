//! A car, as the kinematic bicycle. Its position is that of its rear axle.

use super::{Task, input, states, symmetric};
use crate::{Driver, Model, State};

const V: usize = 3;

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
        let mut model = Self::new("bicycle", states(&rates), inputs, Driver::Bicycle);
        (model.heading, model.parameters) = (Some(2), vec![("wheelbase".to_owned(), wheelbase)]);
        model
    }
}

/// The acceleration and steering angle for the next period.
pub(crate) fn control(task: &Task<'_>) -> State {
    let (mission, model, speed) = (task.mission, &task.mission.model, task.reading[V]);
    let ([max_accel, max_steer], wheelbase) =
        ([0, 1].map(|i| model.inputs[i].limits[1]), model.parameters[0].1);
    let (distance, bearing) = (task.offset.length(), task.bearing());

    // It would circle for ever round a goal inside its tightest turn, so it first drives on.
    let radius = wheelbase / libm::tan(max_steer);
    let is_inside_turn = distance < 2.0 * radius * libm::sin(bearing).abs();
    let turn_rate = if is_inside_turn { 0.0 } else { task.gain(1.5) * bearing };
    let steer = libm::atan(wheelbase * turn_rate / speed.abs().max(0.5));

    let stoppable = (max_accel * distance).sqrt().min(task.gain(0.6) * distance);
    let cornering = (max_accel * radius).sqrt() / libm::sin(bearing.abs().min(1.5) / 2.0).max(1e-3);
    let wanted = if task.is_parked() { 0.0 } else { stoppable.min(cornering).min(task.pace) };
    // Whatever the true speed, it ends the period within the limit, or no further beyond it.
    let (possible, period_s) =
        (mission.sensor.enclose(model, task.reading)[V], mission.period.secs());
    let most = ((mission.max_speed - possible.hi()) / period_s).max(0.0);
    let least = ((-mission.max_speed - possible.lo()) / period_s).min(0.0);
    input([(task.gain(2.0) * (wanted - speed)).min(most).max(least), steer])
}
