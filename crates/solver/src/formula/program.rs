//! The operations that some results need, and their values over a box or at a point.

use reachbox_reach::Interval;

use super::{Graph, Operation, Slot};

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// Each comes after its operands.
    pub(crate) operations: Vec<Operation>,
    pub(crate) constants: Vec<Interval>,
    pub(crate) results: Vec<Slot>,
}

impl Graph {
    pub(crate) fn program(&self, results: &[Slot]) -> Program {
        let needed = self.needed_by(results);
        let renamed = |slot| needed.partition_point(|&other| other < slot);
        let mut constants = Vec::new();
        let operations = needed.iter().map(|&slot| match self.value(slot) {
            Some(value) => {
                constants.push(value);
                Operation::Constant(constants.len() - 1)
            }
            None => self.operations[slot].with_operands(renamed),
        });
        let operations = operations.collect();
        Program { operations, constants, results: results.iter().copied().map(renamed).collect() }
    }
}

impl Program {
    pub(crate) fn reads(&self, variable: usize) -> bool {
        self.operations.contains(&Operation::Variable(variable))
    }

    /// Holds each result all over a box. `None` unless every value on the way is finite.
    pub(crate) fn bounds(&self, variables: &[Interval]) -> Option<Vec<Interval>> {
        let mut values: Vec<Interval> = Vec::with_capacity(self.operations.len());
        for &operation in &self.operations {
            let value = self.apply(operation, &values, |index| variables[index]);
            values.push(Some(value).filter(|value| value.is_finite())?);
        }
        Some(self.results.iter().map(|&result| values[result]).collect())
    }

    /// Holds the value of one operation, given those of the slots before it.
    #[inline]
    pub(crate) fn apply(
        &self,
        operation: Operation,
        values: &[Interval],
        variable: impl Fn(usize) -> Interval,
    ) -> Interval {
        match operation {
            Operation::Variable(index) => variable(index),
            Operation::Constant(index) => self.constants[index],
            Operation::Add(a, b) => values[a] + values[b],
            Operation::Sub(a, b) => values[a] - values[b],
            Operation::Mul(a, b) if a == b => values[a].sqr(),
            Operation::Mul(a, b) => values[a] * values[b],
            Operation::Call(function, a) => function.apply(values[a]),
            Operation::Max(a, b) => values[a].max(values[b]),
            Operation::Step(a) => step(values[a]),
        }
    }

    /// Leaves the value of every slot at a point in `values`, rounded either way.
    pub(crate) fn estimate_all(&self, variables: &[f64], values: &mut Vec<f64>) {
        values.clear();
        for &operation in &self.operations {
            values.push(match operation {
                Operation::Variable(index) => variables[index],
                Operation::Constant(index) => self.constants[index].lo(),
                Operation::Add(a, b) => values[a] + values[b],
                Operation::Sub(a, b) => values[a] - values[b],
                Operation::Mul(a, b) => values[a] * values[b],
                Operation::Call(function, a) => function.estimate(values[a]),
                Operation::Max(a, b) if values[a] < values[b] || values[b].is_nan() => values[b],
                Operation::Max(a, _) => values[a],
                Operation::Step(a) => f64::from(values[a] > 0.0),
            });
        }
    }

    /// The results at a point, rounded either way.
    pub(crate) fn estimate(&self, variables: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.operations.len());
        self.estimate_all(variables, &mut values);
        self.results.iter().map(|&result| values[result]).collect()
    }
}

/// Holds 0 for the members below zero, 1 for those above it, and both for zero.
pub(crate) fn step(x: Interval) -> Interval {
    Interval::new(f64::from(x.lo() > 0.0), f64::from(x.hi() >= 0.0))
}
