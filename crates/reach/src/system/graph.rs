//! A tape under construction, on which each distinct operation and constant has one slot.

use std::collections::HashMap;

use super::tape::{Operation, Slot, Tape};
use crate::Interval;

#[derive(Default)]
pub(super) struct Graph {
    /// The slots before any evaluation. Those that are not constants hold the entire line.
    pub(super) slots: Vec<Interval>,
    pub(super) tape: Tape,
    constants: HashMap<[u64; 2], Slot>,
    operations: HashMap<Operation, Slot>,
}

impl Graph {
    /// A slot that no operation writes.
    pub(super) fn variable(&mut self) -> Slot {
        self.slots.push(Interval::ENTIRE);
        self.slots.len() - 1
    }

    pub(super) fn constant(&mut self, value: Interval) -> Slot {
        let bits = [value.lo().to_bits(), value.hi().to_bits()];
        *self.constants.entry(bits).or_insert_with(|| {
            self.slots.push(value);
            self.slots.len() - 1
        })
    }

    /// Operands that commute are sorted, so that `a*b` and `b*a` share a slot.
    pub(super) fn operation(&mut self, operation: Operation) -> Slot {
        let operation = match operation {
            Operation::Binary(operator, a, b) if operator.commutes() => {
                Operation::Binary(operator, a.min(b), a.max(b))
            }
            _ => operation,
        };
        *self.operations.entry(operation).or_insert_with(|| {
            let result = self.slots.len();
            self.slots.push(Interval::ENTIRE);
            self.tape.push(result, operation);
            result
        })
    }

    /// The value of a slot, if it is a finite constant.
    pub(super) fn value(&self, slot: Slot) -> Option<Interval> {
        Some(self.slots[slot]).filter(|value| value.is_finite())
    }

    /// The operations that `results` need.
    pub(super) fn tape_for(&self, results: &[Slot]) -> Tape {
        let mut needed = self.marking(results.iter().copied());
        self.tape.mark_dependencies(&mut needed);
        self.tape.only(|slot| needed[slot])
    }

    /// For each slot, whether it is one of `sources` or depends on one.
    pub(super) fn dependents(&self, sources: impl IntoIterator<Item = Slot>) -> Vec<bool> {
        let mut marks = self.marking(sources);
        self.tape.mark_dependents(&mut marks);
        marks
    }

    fn marking(&self, marked: impl IntoIterator<Item = Slot>) -> Vec<bool> {
        let mut marks = vec![false; self.slots.len()];
        for slot in marked {
            marks[slot] = true;
        }
        marks
    }
}
