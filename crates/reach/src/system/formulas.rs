//! Expressions over plain numbers, for simulation and control. Nothing here is a bound.

use super::compiled::RateError;
use super::compiler::Compiler;
use super::tape::{Slot, Tape};

/// Formulas that need no more slots than this are evaluated on the stack.
const STACK_SLOTS: usize = 256;

/// Expressions of named values, evaluated in doubles with the same bits on every target.
///
/// ```
/// use reachbox_reach::Formulas;
///
/// let formulas = Formulas::new(&["x", "y"], &["sqrt(x^2 + y^2)", "atan(1/(x - 3))"])?;
/// let mut out = [0.0; 2];
/// formulas.evaluate(&[3.0, 4.0], &mut out);
/// assert!(out[0] == 5.0 && out[1].is_nan());
/// # Ok::<(), reachbox_reach::RateError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formulas {
    name_count: usize,
    /// The slots after the named ones, before any evaluation: constants and results.
    constants: Vec<f64>,
    tape: Tape,
    results: Vec<Slot>,
}

impl Formulas {
    /// Compiles any number of `texts`.
    ///
    /// # Errors
    ///
    /// As for [`System::new`](super::System::new). The error's `state` is the index of the text.
    pub fn new(names: &[&str], texts: &[&str]) -> Result<Self, RateError> {
        let mut compiler = Compiler::new(names, &[]);
        let results = compiler.slots_of(texts)?;
        let (slots, tape) = compiler.into_tape();
        let constants = slots[names.len()..].iter().map(|range| range.mid()).collect();
        Ok(Self { name_count: names.len(), constants, tape, results })
    }

    /// Writes each formula's value to `out`: NaN if any part of it is undefined or overflows.
    ///
    /// # Panics
    ///
    /// Unless there is one of `values` for each name, and one place in `out` for each text.
    pub fn evaluate(&self, values: &[f64], out: &mut [f64]) {
        assert_eq!((values.len(), out.len()), (self.name_count, self.results.len()));
        let count = values.len() + self.constants.len();
        let slots: &mut [f64] =
            if count <= STACK_SLOTS { &mut [0.0; STACK_SLOTS] } else { &mut vec![0.0; count] };
        slots[..values.len()].copy_from_slice(values);
        slots[values.len()..count].copy_from_slice(&self.constants);
        self.tape.estimate(slots);
        for (out, &result) in out.iter_mut().zip(&self.results) {
            *out = slots[result];
        }
    }
}
