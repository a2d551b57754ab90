//! What each method gives to the refinement in `anytime`: one step forward in time.

use crate::budget::Meter;
use crate::{Interval, Shortfall, Tube};

/// A method's way of carrying a set forward in time.
pub(crate) trait Stepper {
    /// Takes on the inputs of a new phase.
    fn set_inputs(&mut self, inputs: &[Interval]) -> Result<(), Shortfall>;

    /// Extends `tube` to `end_s`. On failure the set stays put, and a shorter step may succeed.
    fn step(&mut self, end_s: f64, meter: &mut Meter, tube: &mut Tube) -> Result<(), Shortfall>;
}
