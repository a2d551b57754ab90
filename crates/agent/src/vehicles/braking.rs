//! Coming to rest without a sensor.
//!
//! A built-in vehicle starts at rest and has no disturbance, so the inputs that it has applied give
//! its velocity exactly, but for rounding. Braking by that needs no reading, and ends in true rest.
//!
//! A vehicle's *momentum* is the part of that velocity that outlasts an input, as its kind defines it.

use glam::DVec3;

use crate::{Mission, State};

/// Braking stays this far inside the input limits, so that it is never clamped.
const STRENGTH: f64 = 0.99;
/// Keeps rounding from adding a period to a braking that is under way.
const SLACK: f64 = 1e-6;

/// A way to rest. Asked for again after each period, it has the same input and one period less.
#[derive(Clone, Copy, Debug)]
pub struct Braking {
    /// The input to hold.
    pub(crate) input: State,
    /// For how many periods.
    pub(crate) periods: f64,
}

impl Braking {
    /// At a steady rate within `strongest`. `input_for` gives the input for an acceleration.
    pub(super) fn steady(
        momentum: DVec3,
        strongest: f64,
        mission: &Mission,
        input_for: impl FnOnce(DVec3) -> State,
    ) -> Self {
        let period_s = mission.period.secs();
        let periods =
            (momentum.length() / (STRENGTH * strongest * period_s) - SLACK).ceil().max(1.0);
        Self { input: input_for(-momentum * (periods * period_s).recip()), periods }
    }
}
