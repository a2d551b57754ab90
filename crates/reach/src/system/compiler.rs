//! Turns syntax trees into tapes, giving each distinct subexpression one slot.

use std::collections::HashMap;
use std::ops::Range;

use super::tape::{Operation, Slot, Tape};
use super::{Rate, RateError, System};
use crate::expression::{Binary, Expression, Node, Unary};
use crate::{Interval, ParseError, Variable};

pub(super) struct Compiler<'a> {
    /// The states, then the inputs. A name's index is its slot.
    names: Vec<&'a str>,
    state_count: usize,
    slots: Vec<Interval>,
    tape: Tape,
    constants: HashMap<[u64; 2], Slot>,
    operations: HashMap<Operation, Slot>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(states: &[&'a str], inputs: &[&'a str]) -> Self {
        let names = [states, inputs].concat();
        Self {
            slots: vec![Interval::ENTIRE; names.len()],
            names,
            state_count: states.len(),
            tape: Tape::default(),
            constants: HashMap::new(),
            operations: HashMap::new(),
        }
    }

    /// The slots that will hold the values of `texts`.
    pub(super) fn slots_of(&mut self, texts: &[&str]) -> Result<Vec<Slot>, RateError> {
        if self.names.contains(&"pi") {
            let message = "`pi` is a constant, and cannot name a state or an input";
            return Err(RateError { state: 0, error: ParseError::new(0..0, message) });
        }
        let slots = texts.iter().enumerate().map(|(state, text)| {
            Expression::parse(text)
                .and_then(|expression| self.slot_of(&expression))
                .map_err(|error| RateError { state, error })
        });
        slots.collect()
    }

    fn slot_of(&mut self, expression: &Expression) -> Result<Slot, ParseError> {
        let operation = match &expression.node {
            Node::Constant(value) => return Ok(self.constant(*value)),
            Node::Variable(variable) => return self.variable(variable),
            Node::Unary(operator, x) => Operation::Unary(*operator, self.slot_of(x)?),
            Node::Binary(operator, a, b) => {
                let (a, b) = (self.slot_of(a)?, self.slot_of(b)?);
                self.simplified(*operator, a, b)
            }
        };
        Ok(*self.operations.entry(operation).or_insert_with(|| {
            let result = self.slots.len();
            self.slots.push(Interval::ENTIRE);
            self.tape.push(result, operation);
            result
        }))
    }

    /// The slots before any evaluation, and every operation.
    pub(super) fn into_tape(self) -> (Vec<Interval>, Tape) {
        (self.slots, self.tape)
    }

    /// Splits the tape by what each operation depends on. `results` holds each state's rate.
    pub(super) fn finish(self, results: &[Slot]) -> System {
        let mut varies = self.marking(0..self.state_count);
        self.tape.mark_dependents(&mut varies);

        let rate = |(state, &result): (usize, &Slot)| {
            let mut needed = self.marking(result..result + 1);
            self.tape.mark_dependencies(&mut needed);
            let tape = self.tape.only(|slot| needed[slot] && varies[slot]);

            let mut fed_back = self.marking(state..state + 1);
            tape.mark_dependents(&mut fed_back);
            let feedback = fed_back[result].then(|| tape.only(|slot| fed_back[slot]));
            Rate { result, tape, feedback }
        };
        System {
            input_count: self.names.len() - self.state_count,
            per_phase: self.tape.only(|slot| !varies[slot]),
            rates: results.iter().enumerate().map(rate).collect(),
            slots: self.slots,
        }
    }

    fn marking(&self, marked: Range<Slot>) -> Vec<bool> {
        (0..self.slots.len()).map(|slot| marked.contains(&slot)).collect()
    }

    /// Operands that commute are sorted, so that `a*b` and `b*a` share a slot.
    ///
    /// Only a variable times itself is known to be a square: two constants can differ and still
    /// share an enclosure, so other factors that share a slot need not be equal.
    fn simplified(&self, operator: Binary, a: Slot, b: Slot) -> Operation {
        match operator {
            Binary::Mul if a == b && a < self.names.len() => Operation::Unary(Unary::Sqr, a),
            Binary::Pow if self.slots[b] == Interval::point(2.0) => Operation::Unary(Unary::Sqr, a),
            Binary::Sub | Binary::Div | Binary::Pow => Operation::Binary(operator, a, b),
            Binary::Add | Binary::Mul | Binary::Min | Binary::Max => {
                Operation::Binary(operator, a.min(b), a.max(b))
            }
        }
    }

    fn constant(&mut self, value: Interval) -> Slot {
        let bits = [value.lo().to_bits(), value.hi().to_bits()];
        *self.constants.entry(bits).or_insert_with(|| {
            self.slots.push(value);
            self.slots.len() - 1
        })
    }

    fn variable(&self, Variable { owner, name, span }: &Variable) -> Result<Slot, ParseError> {
        let fault = |message: String| Err(ParseError::new(span.clone(), message));
        if owner.is_some() {
            return fault(format!("a rate uses its own system's names: write just `{name}`"));
        }
        let mut slots = (0..self.names.len()).filter(|&slot| self.names[slot] == name);
        match (slots.next(), slots.next()) {
            (Some(slot), None) => Ok(slot),
            (Some(_), Some(_)) => fault(format!("`{name}` names more than one state or input")),
            (None, _) => {
                let known = [&self.names[..], &["pi"]].concat();
                Err(ParseError::unknown(span.clone(), "name", name, &known))
            }
        }
    }
}
