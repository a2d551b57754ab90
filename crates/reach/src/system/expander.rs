//! Runs the programs of a [`Series`] over boxes, without allocating.

use super::compiled::System;
use super::series::{Program, Series};
use crate::{Interval, Shortfall};

/// The working memory for evaluating one [`Series`].
pub(crate) struct Expander<'a> {
    system: &'a System,
    series: &'a Series,
    slots: Vec<Interval>,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(system: &'a System, series: &'a Series) -> Self {
        Self { system, series, slots: series.slots.clone() }
    }

    pub(crate) fn set_inputs(&mut self, inputs: &[Interval]) -> Result<(), Shortfall> {
        self.system.set_inputs(inputs, &mut self.slots)
    }

    pub(crate) fn set_duration(&mut self, duration_s: Interval) {
        self.slots[self.series.duration] = duration_s;
    }

    /// The box that programs are run over.
    pub(crate) fn states(&mut self) -> &mut [Interval] {
        &mut self.slots[..self.system.state_count()]
    }

    /// Gives each parameter a range that covers all that the true system does within the box.
    pub(crate) fn free_parameters(&mut self) -> Result<(), Shortfall> {
        self.series.differences.run(&mut self.slots)?;
        for kink in &self.series.kinks {
            kink.fit(&mut self.slots);
        }
        for parameter in &self.series.parameters {
            let range = self.slots[parameter.range];
            self.slots[parameter.value] = range;
            self.slots[parameter.deviation] = range - Interval::point(range.mid());
        }
        Ok(())
    }

    /// Holds each parameter at the middle of its range, as the nominal flow does.
    pub(crate) fn hold_parameters(&mut self) {
        for parameter in &self.series.parameters {
            self.slots[parameter.value] = Interval::point(self.slots[parameter.value].mid());
        }
    }

    pub(crate) fn run(&mut self, program: &Program, out: &mut [Interval]) -> Result<(), Shortfall> {
        program.tape.run(&mut self.slots)?;
        for (out, &result) in out.iter_mut().zip(&program.results) {
            *out = self.slots[result];
        }
        Ok(())
    }
}
