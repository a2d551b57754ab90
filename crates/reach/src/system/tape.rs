//! A flat list of interval operations.

use crate::expression::{Binary, Unary};
use crate::{Interval, Shortfall};

/// An index into the values that a tape reads and writes.
pub(super) type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Unary(Unary, Slot),
    Binary(Binary, Slot, Slot),
}

impl Operation {
    pub(super) fn operands(self) -> [Slot; 2] {
        match self {
            Self::Unary(_, x) => [x, x],
            Self::Binary(_, a, b) => [a, b],
        }
    }

    /// Why this operation gave a `value` that is not finite.
    #[cold]
    fn failure(self, value: Interval) -> Shortfall {
        let is_partial = matches!(
            self,
            Self::Unary(Unary::Sqrt | Unary::Log | Unary::Tan | Unary::Asin | Unary::Acos, _)
                | Self::Binary(Binary::Div | Binary::Pow | Binary::Atan2, ..)
        );
        if is_partial && value == Interval::ENTIRE {
            Shortfall::Undefined
        } else {
            Shortfall::Unbounded
        }
    }
}

/// Operations with the slots that they write, each after those that it reads from.
#[derive(Clone, Debug, Default)]
pub(super) struct Tape(Vec<(Slot, Operation)>);

impl Tape {
    pub(super) fn push(&mut self, result: Slot, operation: Operation) {
        self.0.push((result, operation));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Slot, Operation)> {
        self.0.iter().copied()
    }

    /// Stops at the first value that is not finite, since a later operation could hide it:
    /// `atan(1/x)` is bounded, but has no value at zero.
    #[inline]
    pub(super) fn run(&self, slots: &mut [Interval]) -> Result<(), Shortfall> {
        for &(result, operation) in &self.0 {
            let value = match operation {
                Operation::Unary(operator, x) => operator.apply(slots[x]),
                Operation::Binary(operator, a, b) => operator.apply(slots[a], slots[b]),
            };
            if !value.is_finite() {
                return Err(operation.failure(value));
            }
            slots[result] = value;
        }
        Ok(())
    }

    /// Runs in plain numbers. A value that is not finite becomes NaN, as does all that uses it.
    pub(super) fn estimate(&self, slots: &mut [f64]) {
        for &(result, operation) in &self.0 {
            let [a, b] = operation.operands().map(|operand| slots[operand]);
            let value = match operation {
                Operation::Unary(operator, _) => operator.estimate(a),
                Operation::Binary(operator, ..) => operator.estimate(a, b),
            };
            let is_defined = a.is_finite() && b.is_finite() && value.is_finite();
            slots[result] = if is_defined { value } else { f64::NAN };
        }
    }

    pub(super) fn work(&self) -> u32 {
        let work = |&(_, operation): &(Slot, Operation)| match operation {
            Operation::Unary(operator, _) => operator.work(),
            Operation::Binary(operator, ..) => operator.work(),
        };
        self.0.iter().map(work).sum()
    }

    /// The operations whose result is to be kept.
    pub(super) fn only(&self, keep: impl Fn(Slot) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|&(result, _)| keep(result)).collect())
    }

    /// Marks every slot that depends on a marked one.
    pub(super) fn mark_dependents(&self, marks: &mut [bool]) {
        for &(result, operation) in &self.0 {
            marks[result] |= operation.operands().iter().any(|&operand| marks[operand]);
        }
    }

    /// Marks every slot that a marked one depends on.
    pub(super) fn mark_dependencies(&self, marks: &mut [bool]) {
        for &(result, operation) in self.0.iter().rev() {
            for operand in operation.operands() {
                marks[operand] |= marks[result];
            }
        }
    }
}
