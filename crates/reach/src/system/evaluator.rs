//! Bounds a system's rates over boxes, without allocating.

use super::compiled::System;
use crate::{Interval, Shortfall};

/// The working memory for evaluating one [`System`].
pub(crate) struct Evaluator<'a> {
    system: &'a System,
    slots: Vec<Interval>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let slots = system.slots.clone();
        Self { system, slots }
    }

    pub(crate) fn set_inputs(&mut self, inputs: &[Interval]) -> Result<(), Shortfall> {
        self.system.set_inputs(inputs, &mut self.slots)
    }

    pub(crate) fn set_state(&mut self, state: usize, range: Interval) {
        self.slots[state] = range;
    }

    /// Bounds the rate of `state` over two slabs of the current box, in which that state is
    /// narrowed to each of `slabs`. Fails unless the rate is defined on the whole box.
    #[inline]
    pub(crate) fn rate_over_slabs(
        &mut self,
        state: usize,
        slabs: [Interval; 2],
    ) -> Result<[Interval; 2], Shortfall> {
        let rate = &self.system.rates[state];
        rate.tape.run(&mut self.slots)?;
        let mut bounds = [self.slots[rate.result]; 2];
        if let Some(feedback) = &rate.feedback {
            let whole = self.slots[state];
            for (bound, slab) in bounds.iter_mut().zip(slabs) {
                self.slots[state] = slab;
                feedback.run(&mut self.slots)?;
                *bound = self.slots[rate.result];
            }
            self.slots[state] = whole;
        }
        Ok(bounds)
    }
}
