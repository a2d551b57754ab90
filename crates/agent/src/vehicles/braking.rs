//! Coming to rest without a sensor.
//!
//! A built-in vehicle starts at rest and has no disturbance, so the inputs that it has applied give
//! its velocity exactly, but for rounding. Braking by that needs no reading, and ends in true rest.

use kurbo::Vec2;
use serde::{Deserialize, Serialize};

use super::{input, quadcopter};
use crate::{Driver, Mission, State};

/// Braking stays this far inside the input limits, so that it is never clamped.
const STRENGTH: f64 = 0.99;
/// Keeps rounding from adding a period to a braking that is under way.
const SLACK: f64 = 1e-6;

/// A quadcopter's velocity, or a car's speed as `x`. A robot has none that outlasts its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Momentum(Vec2);

impl Momentum {
    /// After one period of an input.
    pub(crate) fn after(self, mission: &Mission, input: &[f64]) -> Self {
        let acceleration = match mission.model.driver {
            Driver::Quadcopter => quadcopter::acceleration(input),
            Driver::Bicycle => Vec2::new(input[0], 0.0),
            Driver::Robot | Driver::Laws(_) => Vec2::ZERO,
        };
        Self(self.0 + acceleration * mission.period.secs())
    }

    /// The index and value of each state that it gives.
    pub(crate) fn states(self, mission: &Mission) -> Vec<(usize, f64)> {
        match mission.model.driver {
            Driver::Quadcopter => vec![(2, self.0.x), (3, self.0.y)],
            Driver::Bicycle => vec![(3, self.0.x)],
            Driver::Robot | Driver::Laws(_) => Vec::new(),
        }
    }

    pub(crate) fn speed(self) -> f64 {
        self.0.length()
    }

    /// One input, and for how many periods it must be held to end at rest. Asked again after each of
    /// them, it gives the same input and one period less. `None` for a user's model.
    pub(crate) fn braking(self, mission: &Mission) -> Option<(State, f64)> {
        let (model, period_s) = (&mission.model, mission.period.secs());
        let plan = |strongest: f64| {
            let periods =
                (self.speed() / (STRENGTH * strongest * period_s) - SLACK).ceil().max(1.0);
            (-self.0 / (periods * period_s), periods)
        };
        match model.driver {
            Driver::Quadcopter => {
                let (acceleration, periods) = plan(quadcopter::strongest(model));
                Some((quadcopter::tilt(acceleration), periods))
            }
            Driver::Bicycle => {
                let (acceleration, periods) = plan(model.inputs[0].limits[1]);
                Some((input([acceleration.x, 0.0]), periods))
            }
            Driver::Robot => Some((input([0.0; 2]), 1.0)),
            Driver::Laws(_) => None,
        }
    }
}
