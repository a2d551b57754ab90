//! Finds the formulas that are linear in their variables, and their coefficients.

use std::collections::BTreeMap;

use reachbox_reach::Interval;
use reachbox_reach::syntax::Binary;

use super::{Function, Operation, Program};
use crate::rounding::{ONE, ZERO};

/// A constant, plus a multiple of each of some variables.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Affine {
    pub(crate) constant: Interval,
    pub(crate) terms: BTreeMap<usize, Interval>,
}

impl Affine {
    pub(crate) fn variable(index: usize) -> Self {
        Self { constant: ZERO, terms: [(index, ONE)].into() }
    }

    pub(crate) fn times(&self, factor: Interval) -> Self {
        let scaled = |x| Binary::Mul.fold(x, factor);
        let terms = self.terms.iter().map(|(&index, &x)| (index, scaled(x))).collect();
        Self { constant: scaled(self.constant), terms }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.constant = Binary::Add.fold(sum.constant, other.constant);
        for (&index, &factor) in &other.terms {
            let entry = sum.terms.entry(index).or_default();
            *entry = Binary::Add.fold(*entry, factor);
        }
        sum
    }

    /// Cuts from `bounds` what makes this positive. Says whether anything is left.
    pub(crate) fn narrow(&self, bounds: &mut [Interval]) -> bool {
        for (&index, &factor) in self.terms.iter().filter(|(_, factor)| !factor.contains(0.0)) {
            let others = self.terms.iter().filter(|(other, _)| **other != index);
            let rest = others.fold(self.constant, |sum, (&other, &x)| sum + x * bounds[other]);
            let edge =
                if factor.abs() == ONE { Binary::Mul.fold(factor, -rest) } else { -rest / factor };
            let (lo, hi) = (bounds[index].lo(), bounds[index].hi());
            let (lo, hi) =
                if factor.lo() > 0.0 { (lo, hi.min(edge.hi())) } else { (lo.max(edge.lo()), hi) };
            if lo > hi {
                return false;
            }
            bounds[index] = Interval::new(lo, hi);
        }
        true
    }
}

impl Program {
    /// The results, if all are affine. `call` may stand in for a function of an affine term.
    pub(crate) fn affine(
        &self,
        mut call: impl FnMut(Function, &Affine) -> Option<Affine>,
    ) -> Option<Vec<Affine>> {
        let mut forms: Vec<Affine> = Vec::with_capacity(self.operations.len());
        for &operation in &self.operations {
            let is_constant = |slot: usize| forms[slot].terms.is_empty();
            forms.push(match operation {
                Operation::Variable(index) => Affine::variable(index),
                Operation::Constant(index) => {
                    Affine { constant: self.constants[index], ..Affine::default() }
                }
                Operation::Add(a, b) => forms[a].plus(&forms[b]),
                Operation::Sub(a, b) => forms[a].plus(&forms[b].times(-ONE)),
                Operation::Mul(a, b) if is_constant(a) => forms[b].times(forms[a].constant),
                Operation::Mul(a, b) if is_constant(b) => forms[a].times(forms[b].constant),
                Operation::Call(function, a) => call(function, &forms[a])?,
                Operation::Mul(..) | Operation::Max(..) | Operation::Step(_) => return None,
            });
        }
        Some(self.results.iter().map(|&result| forms[result].clone()).collect())
    }
}
