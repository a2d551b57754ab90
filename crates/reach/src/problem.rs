//! The question that [`reach`](crate::reach) answers.

use crate::{Interval, Shortfall, System};

/// A stretch of time with fixed limits on the inputs. It starts where the one before it ends.
#[derive(Clone, Copy, Debug)]
pub struct Phase<'a> {
    /// When it ends, counted from the start of the problem.
    pub until_s: f64,
    /// A range for each input, which may take any value in it at any moment.
    pub inputs: &'a [Interval],
}

/// A system, where it starts at time zero, and what its inputs may do.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The dynamics.
    pub system: &'a System,
    /// A range for each state.
    pub initial: &'a [Interval],
    /// The phases in order of time. The last one ends at the horizon, which is above zero.
    pub phases: &'a [Phase<'a>],
}

impl Problem<'_> {
    pub(crate) fn horizon_s(&self) -> f64 {
        self.phases.last().map_or(0.0, |phase| phase.until_s)
    }

    /// Every method may rely on what this checks.
    pub(crate) fn check(&self) -> Result<(), Shortfall> {
        let ends_s = self.phases.iter().map(|phase| phase.until_s);
        let in_order = std::iter::once(0.0).chain(ends_s).is_sorted();
        let has_horizon = self.horizon_s() > 0.0 && self.horizon_s().is_finite();
        let inputs_fit = |phase: &Phase| phase.inputs.len() == self.system.input_count();
        let sizes_fit =
            self.initial.len() == self.system.state_count() && self.phases.iter().all(inputs_fit);
        if !(in_order && has_horizon && sizes_fit) {
            return Err(Shortfall::InvalidProblem);
        }
        let inputs = self.phases.iter().flat_map(|phase| phase.inputs);
        if !self.initial.iter().chain(inputs).all(|range| range.is_finite()) {
            return Err(Shortfall::Unbounded);
        }
        Ok(())
    }
}
