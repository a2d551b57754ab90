//! A system as it is kept, once compiled.

use super::series::Series;
use super::tape::{Slot, Tape};
use crate::{Interval, ParseError, Shortfall};

/// A system of differential equations: the rate of each state, in terms of states and inputs.
#[derive(Clone, Debug)]
pub struct System {
    /// The slots before any evaluation: the states, the inputs, then constants and results.
    pub(super) slots: Vec<Interval>,
    pub(super) input_count: usize,
    /// Whatever depends on inputs but on no state.
    pub(super) per_phase: Tape,
    pub(super) rates: Vec<Rate>,
    pub(super) series: Option<Series>,
}

/// How to evaluate one state's rate, apart from the others.
#[derive(Clone, Debug)]
pub(super) struct Rate {
    pub(super) result: Slot,
    /// Whatever it needs that depends on a state.
    pub(super) tape: Tape,
    /// The part of `tape` that depends on the rate's own state; `None` if the rate does not.
    pub(super) feedback: Option<Tape>,
}

/// Why a [`System`] or [`Formulas`](crate::Formulas) cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{error}")]
pub struct RateError {
    /// The index of the state whose rate is at fault, or of the formula.
    pub state: usize,
    /// The fault, and its place in that rate's text.
    pub error: ParseError,
}

impl System {
    pub(crate) fn state_count(&self) -> usize {
        self.rates.len()
    }

    pub(crate) fn input_count(&self) -> usize {
        self.input_count
    }

    /// What the Taylor method needs; `None` if the system is too large for it.
    pub(crate) fn series(&self) -> Option<&Series> {
        self.series.as_ref()
    }

    /// Writes the inputs, and all that depends on them alone, to a copy of the slots.
    pub(super) fn set_inputs(
        &self,
        inputs: &[Interval],
        slots: &mut [Interval],
    ) -> Result<(), Shortfall> {
        slots[self.state_count()..][..inputs.len()].copy_from_slice(inputs);
        self.per_phase.run(slots)
    }

    /// The work of taking on new inputs.
    pub(crate) fn work_per_phase(&self) -> u32 {
        self.per_phase.work()
    }

    /// The work of bounding every rate over a box and over two slabs of it.
    pub(crate) fn work_per_box(&self) -> u32 {
        let work =
            |rate: &Rate| rate.tape.work() + 2 * rate.feedback.as_ref().map_or(0, Tape::work);
        self.rates.iter().map(work).fold(0, u32::saturating_add)
    }
}
