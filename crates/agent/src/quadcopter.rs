//! The paper's quadcopter at constant altitude and zero yaw.
//!
//! This is the paper's simplified model, in which a positive roll accelerates towards +y. Its full
//! model has the opposite sign.

use kurbo::{Point, Vec2};
use reachbox_reach::System;
use serde::{Deserialize, Serialize};

/// The states' names, in order.
pub const STATES: [&str; 4] = ["x", "vx", "y", "vy"];
/// The inputs' names, in order.
pub const INPUTS: [&str; 2] = ["pitch", "roll"];
/// The derivative of each state.
pub const RATES: [&str; 4] = ["vx", "9.81 * tan(pitch)", "vy", "9.81 * tan(roll) / cos(pitch)"];
/// The index of `x`.
pub const X: usize = 0;
/// The index of `vx`.
pub const VX: usize = 1;
/// The index of `y`.
pub const Y: usize = 2;
/// The index of `vy`.
pub const VY: usize = 3;
/// The acceleration of gravity.
pub const GRAVITY: f64 = 9.81;

/// A value for each of [`STATES`].
pub type State = [f64; 4];

/// The input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tilt {
    /// θ, which accelerates along x.
    pub pitch: f64,
    /// φ, which accelerates along y.
    pub roll: f64,
}

impl Tilt {
    /// The tilt that gives `acceleration`, with each angle kept within `max_tilt`.
    pub(crate) fn giving(acceleration: Vec2, max_tilt: f64) -> Self {
        let angle = |slope: f64| libm::atan(slope).clamp(-max_tilt, max_tilt);
        let pitch = angle(acceleration.x / GRAVITY);
        Self { pitch, roll: angle(acceleration.y * libm::cos(pitch) / GRAVITY) }
    }
}

/// Where a state is on the map.
pub fn position(state: &State) -> Point {
    Point::new(state[X], state[Y])
}

/// How fast a state moves across the map.
pub fn velocity(state: &State) -> Vec2 {
    Vec2::new(state[VX], state[VY])
}

/// The dynamics.
pub(crate) fn system() -> System {
    System::new(&STATES, &INPUTS, &RATES).expect("the built-in rates are well formed")
}
