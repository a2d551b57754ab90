//! Every distinct operation of a model, each after its operands.

use reachbox_reach::Interval;
use reachbox_reach::syntax::Binary;
use rustc_hash::FxHashMap;

use super::Function;
use crate::rounding::{ONE, ZERO};

/// The index of an operation, and so of its value.
pub(crate) type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Variable(usize),
    /// An index into the constants.
    Constant(usize),
    Add(Slot, Slot),
    Sub(Slot, Slot),
    Mul(Slot, Slot),
    Call(Function, Slot),
    Max(Slot, Slot),
    /// 0 below zero, 1 above it, and anything between at zero. It is the slope of a kink.
    Step(Slot),
}

impl Operation {
    pub(crate) fn operands(self) -> Option<[Slot; 2]> {
        match self {
            Self::Variable(_) | Self::Constant(_) => None,
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Max(a, b) => Some([a, b]),
            Self::Call(_, a) | Self::Step(a) => Some([a, a]),
        }
    }

    pub(super) fn with_operands(self, renamed: impl Fn(Slot) -> Slot) -> Self {
        match self {
            Self::Variable(_) | Self::Constant(_) => self,
            Self::Add(a, b) => Self::Add(renamed(a), renamed(b)),
            Self::Sub(a, b) => Self::Sub(renamed(a), renamed(b)),
            Self::Mul(a, b) => Self::Mul(renamed(a), renamed(b)),
            Self::Max(a, b) => Self::Max(renamed(a), renamed(b)),
            Self::Call(function, a) => Self::Call(function, renamed(a)),
            Self::Step(a) => Self::Step(renamed(a)),
        }
    }
}

/// Whatever shares a slot is exactly equal. So two constants that are only known to lie in one
/// enclosure share a slot only if they are written alike.
#[derive(Clone, Default)]
pub(crate) struct Graph {
    pub(super) operations: Vec<Operation>,
    pub(super) constants: Vec<Interval>,
    known: FxHashMap<Operation, Slot>,
    points: FxHashMap<u64, Slot>,
    written: FxHashMap<String, Slot>,
}

impl Graph {
    pub(crate) fn operation(&self, slot: Slot) -> Operation {
        self.operations[slot]
    }

    /// The value of a slot, if it is a constant.
    pub(crate) fn value(&self, slot: Slot) -> Option<Interval> {
        let Operation::Constant(index) = self.operations[slot] else { return None };
        Some(self.constants[index])
    }

    pub(crate) fn is(&self, slot: Slot, value: Interval) -> bool {
        self.value(slot) == Some(value)
    }

    pub(crate) fn variable(&mut self, index: usize) -> Slot {
        self.slot_of(Operation::Variable(index))
    }

    pub(crate) fn number(&mut self, x: f64) -> Slot {
        self.constant(Interval::point(x))
    }

    pub(crate) fn constant(&mut self, value: Interval) -> Slot {
        let point = (value.lo() == value.hi()).then(|| (value.lo() + 0.0).to_bits());
        if let Some(&slot) = point.and_then(|bits| self.points.get(&bits)) {
            return slot;
        }
        self.constants.push(value);
        let slot = self.slot_of(Operation::Constant(self.constants.len() - 1));
        self.points.extend(point.map(|bits| (bits, slot)));
        slot
    }

    /// The constant that is written as `text`.
    pub(super) fn literal(&mut self, value: Interval, text: &str) -> Slot {
        let text: String = text.split_whitespace().collect();
        if let Some(&slot) = self.written.get(&text).filter(|&&slot| self.is(slot, value)) {
            return slot;
        }
        let slot = self.constant(value);
        self.written.insert(text, slot);
        slot
    }

    pub(crate) fn add(&mut self, a: Slot, b: Slot) -> Slot {
        match () {
            () if self.is(a, ZERO) => b,
            () if self.is(b, ZERO) => a,
            () => self.folded(Binary::Add, Operation::Add(a.min(b), a.max(b))),
        }
    }

    pub(crate) fn sub(&mut self, a: Slot, b: Slot) -> Slot {
        if self.is(b, ZERO) { a } else { self.folded(Binary::Sub, Operation::Sub(a, b)) }
    }

    pub(crate) fn neg(&mut self, a: Slot) -> Slot {
        let zero = self.number(0.0);
        self.sub(zero, a)
    }

    pub(crate) fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        match () {
            () if self.is(a, ZERO) || self.is(b, ONE) => a,
            () if self.is(b, ZERO) || self.is(a, ONE) => b,
            () => self.folded(Binary::Mul, Operation::Mul(a.min(b), a.max(b))),
        }
    }

    pub(crate) fn div(&mut self, a: Slot, b: Slot) -> Slot {
        let reciprocal = self.call(Function::Reciprocal, b);
        self.mul(a, reciprocal)
    }

    pub(crate) fn max(&mut self, a: Slot, b: Slot) -> Slot {
        self.folded(Binary::Max, Operation::Max(a.min(b), a.max(b)))
    }

    pub(crate) fn call(&mut self, function: Function, a: Slot) -> Slot {
        match self.value(a).map(|a| function.apply(a)).filter(|value| value.is_finite()) {
            Some(value) => self.constant(value),
            None => self.slot_of(Operation::Call(function, a)),
        }
    }

    fn folded(&mut self, operator: Binary, operation: Operation) -> Slot {
        let values = operation.operands().and_then(|[a, b]| self.value(a).zip(self.value(b)));
        match values.map(|(a, b)| operator.fold(a, b)).filter(|value| value.is_finite()) {
            Some(value) => self.constant(value),
            None => self.slot_of(operation),
        }
    }

    fn slot_of(&mut self, operation: Operation) -> Slot {
        *self.known.entry(operation).or_insert_with(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }

    /// The slots that `results` need, themselves included, in order.
    pub(super) fn needed_by(&self, results: &[Slot]) -> Vec<Slot> {
        let mut is_needed = vec![false; results.iter().max().map_or(0, |last| last + 1)];
        for &result in results {
            is_needed[result] = true;
        }
        for slot in (0..is_needed.len()).rev() {
            if is_needed[slot]
                && let Some([a, b]) = self.operations[slot].operands()
            {
                is_needed[a] = true;
                is_needed[b] = true;
            }
        }
        (0..is_needed.len()).filter(|&slot| is_needed[slot]).collect()
    }

    /// The partial derivatives of `result` that are not plainly zero, each with its variable.
    pub(crate) fn gradient(&mut self, result: Slot) -> Vec<(usize, Slot)> {
        let zero = self.number(0.0);
        let mut by_slot = FxHashMap::from_iter([(result, self.number(1.0))]);
        let mut gradient = Vec::new();
        for slot in self.needed_by(&[result]).into_iter().rev() {
            let Some(outer) = by_slot.remove(&slot).filter(|&outer| outer != zero) else {
                continue;
            };
            if let Operation::Variable(index) = self.operations[slot] {
                gradient.push((index, outer));
            }
            for (operand, slope) in self.slopes(slot) {
                if self.value(operand).is_none() {
                    let part = self.mul(outer, slope);
                    let sum = self.add(by_slot.get(&operand).copied().unwrap_or(zero), part);
                    by_slot.insert(operand, sum);
                }
            }
        }
        gradient.sort_unstable();
        gradient
    }

    /// Each operand of `slot`, with the derivative of `slot` by it.
    fn slopes(&mut self, slot: Slot) -> Vec<(Slot, Slot)> {
        let one = self.number(1.0);
        match self.operations[slot] {
            Operation::Variable(_) | Operation::Constant(_) => Vec::new(),
            Operation::Add(a, b) => vec![(a, one), (b, one)],
            Operation::Sub(a, b) => vec![(a, one), (b, self.number(-1.0))],
            Operation::Mul(a, b) => vec![(a, b), (b, a)],
            Operation::Call(function, a) => vec![(a, self.slope(function, a, slot))],
            Operation::Max(a, b) => {
                let lead = self.sub(a, b);
                let step = self.slot_of(Operation::Step(lead));
                vec![(a, step), (b, self.sub(one, step))]
            }
            Operation::Step(_) => unreachable!("no derivative is differentiated again"),
        }
    }

    /// The derivative of `y`, which is `function(a)`.
    fn slope(&mut self, function: Function, a: Slot, y: Slot) -> Slot {
        let one = self.number(1.0);
        let [a_squared, y_squared] = [a, y].map(|x| self.mul(x, x));
        match function {
            Function::Reciprocal => self.neg(y_squared),
            Function::Sqrt => {
                let half = self.number(0.5);
                self.div(half, y)
            }
            Function::Power(bits, source) => {
                let exponent = Function::exponent(bits);
                let lowered = self.call(Function::power(exponent - ONE, source), a);
                let exponent = self.constant(exponent);
                self.mul(exponent, lowered)
            }
            Function::Exp => y,
            Function::Log => self.div(one, a),
            Function::Sin => self.call(Function::Cos, a),
            Function::Cos => {
                let sine = self.call(Function::Sin, a);
                self.neg(sine)
            }
            Function::Tan => self.add(one, y_squared),
            Function::Tanh => self.sub(one, y_squared),
            Function::Asin => {
                let rest = self.sub(one, a_squared);
                let exponent = self.number(-0.5);
                self.call(Function::power(Interval::point(-0.5), exponent), rest)
            }
            Function::Atan => {
                let divisor = self.add(one, a_squared);
                self.div(one, divisor)
            }
        }
    }
}
