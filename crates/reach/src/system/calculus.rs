//! Symbolic derivatives. Zeros and ones drop out, so a sparse system gives short tapes.

use super::graph::Graph;
use super::tape::{Operation, Slot};
use crate::Interval;
use crate::expression::Binary::{self, Add, Div, Mul, Pow, Sub};
use crate::expression::Unary::{self, Cos, Log, Neg, Sin, Sqr};

/// A graph with more slots than this is not differentiated any further.
const MAX_SLOTS: usize = 50_000;

impl Graph {
    /// The derivatives of `results`, given those of some variables as `seeds`; the other
    /// variables stand still. `None` if the graph has grown too large.
    ///
    /// The results must not depend on `abs`, `min` or `max`. Wherever else a function has no
    /// derivative, the formula for it has no finite value.
    pub(super) fn differentiate(
        &mut self,
        results: &[Slot],
        seeds: impl IntoIterator<Item = (Slot, Slot)>,
    ) -> Option<Vec<Slot>> {
        let zero = self.number(0.0);
        let mut derivatives = vec![zero; self.slots.len()];
        for (variable, derivative) in seeds {
            derivatives[variable] = derivative;
        }
        for (y, operation) in self.tape_for(results).iter() {
            if self.slots.len() > MAX_SLOTS {
                return None;
            }
            let [da, db] = operation.operands().map(|operand| derivatives[operand]);
            derivatives[y] = match operation {
                _ if da == zero && db == zero => zero,
                Operation::Unary(operator, a) => {
                    let slope = self.slope(operator, a, y);
                    self.binary(Mul, slope, da)
                }
                Operation::Binary(operator, a, b) => self.chain(operator, [a, da], [b, db], y),
            };
        }
        Some(results.iter().map(|&result| derivatives[result]).collect())
    }

    /// The derivative of `y`, which is `operator(a)`, with respect to `a`.
    fn slope(&mut self, operator: Unary, a: Slot, y: Slot) -> Slot {
        let [half, one, two] = [0.5, 1.0, 2.0].map(|x| self.number(x));
        match operator {
            Neg => self.number(-1.0),
            Sqr => self.binary(Mul, two, a),
            Unary::Sqrt => self.binary(Div, half, y),
            Unary::Exp => y,
            Log => self.binary(Div, one, a),
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.unary(Neg, sine)
            }
            Unary::Tan => {
                let square = self.unary(Sqr, y);
                self.binary(Add, one, square)
            }
            Unary::Atan => {
                let square = self.unary(Sqr, a);
                let divisor = self.binary(Add, one, square);
                self.binary(Div, one, divisor)
            }
            Unary::Asin | Unary::Acos => {
                let square = self.unary(Sqr, a);
                let rest = self.binary(Sub, one, square);
                let root = self.unary(Unary::Sqrt, rest);
                let sign = self.number(if operator == Unary::Asin { 1.0 } else { -1.0 });
                self.binary(Div, sign, root)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Tanh => {
                let square = self.unary(Sqr, y);
                self.binary(Sub, one, square)
            }
            Unary::Abs => unreachable!("kinks are smoothed away first"),
        }
    }

    /// The derivative of `y`, which is `operator(a, b)`, from those of its operands.
    fn chain(&mut self, operator: Binary, [a, da]: [Slot; 2], [b, db]: [Slot; 2], y: Slot) -> Slot {
        match operator {
            Add | Sub => self.binary(operator, da, db),
            Mul => self.sum_of_products([da, b], [a, db]),
            Div => {
                let loss = self.binary(Mul, y, db);
                let gain = self.binary(Sub, da, loss);
                self.binary(Div, gain, b)
            }
            Pow => {
                let one = self.number(1.0);
                // A huge b − 1 is enclosed, not rounded, so a negative base then has no derivative.
                let lowered = self.binary(Sub, b, one);
                let power = self.binary(Pow, a, lowered);
                let log = self.unary(Log, a);
                let [by_base, by_exponent] = [self.binary(Mul, b, power), self.binary(Mul, y, log)];
                self.sum_of_products([by_base, da], [by_exponent, db])
            }
            Binary::Atan2 => {
                let minus_a = self.unary(Neg, a);
                let turn = self.sum_of_products([b, da], [minus_a, db]);
                let [a_squared, b_squared] = [a, b].map(|x| self.unary(Sqr, x));
                let divisor = self.binary(Add, a_squared, b_squared);
                self.binary(Div, turn, divisor)
            }
            Binary::Min | Binary::Max => unreachable!("kinks are smoothed away first"),
        }
    }

    pub(super) fn sum_of_products(&mut self, first: [Slot; 2], second: [Slot; 2]) -> Slot {
        let [first, second] = [first, second].map(|[a, b]| self.binary(Mul, a, b));
        self.binary(Add, first, second)
    }

    pub(super) fn number(&mut self, x: f64) -> Slot {
        self.constant(Interval::point(x))
    }

    pub(super) fn unary(&mut self, operator: Unary, a: Slot) -> Slot {
        match self.value(a) {
            Some(a) if operator == Neg => self.constant(-a),
            _ => self.operation(Operation::Unary(operator, a)),
        }
    }

    /// May drop an operand, and with it the proof that the operand is defined.
    pub(super) fn binary(&mut self, operator: Binary, a: Slot, b: Slot) -> Slot {
        let is = |slot: Slot, x: f64| self.slots[slot] == Interval::point(x);
        match operator {
            Add if is(a, 0.0) => b,
            Add | Sub if is(b, 0.0) => a,
            Sub if is(a, 0.0) => self.unary(Neg, b),
            Mul if is(a, 1.0) || is(b, 0.0) => b,
            Mul | Div if is(a, 0.0) => a,
            Mul | Div | Pow if is(b, 1.0) => a,
            Mul if is(a, -1.0) => self.unary(Neg, b),
            Pow if is(b, 0.0) => self.number(1.0),
            Pow if is(b, 2.0) => self.unary(Sqr, a),
            _ => match self.value(a).zip(self.value(b)).map(|(a, b)| operator.fold(a, b)) {
                Some(value) if value.is_finite() => self.constant(value),
                _ => self.operation(Operation::Binary(operator, a, b)),
            },
        }
    }
}
