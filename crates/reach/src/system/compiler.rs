//! Turns syntax trees into tapes, giving each distinct subexpression one slot.

use super::compiled::{Rate, RateError, System};
use super::graph::Graph;
use super::series::Series;
use super::tape::{Operation, Slot, Tape};
use crate::expression::{Binary, Expression, Node, Unary, built_in_constant};
use crate::{Interval, ParseError, Variable};

impl System {
    /// Compiles one rate for each state.
    ///
    /// # Errors
    ///
    /// A rate is missing or spare, does not parse, or uses a name that is unknown or that stands
    /// for two things; or a state or input is called `pi`.
    pub fn new(states: &[&str], inputs: &[&str], rates: &[&str]) -> Result<Self, RateError> {
        if rates.len() != states.len() {
            let error = ParseError::new(0..0, "each state needs exactly one rate");
            return Err(RateError { state: rates.len().min(states.len()), error });
        }
        let mut compiler = Compiler::new(states, inputs);
        let results = compiler.slots_of(rates)?;
        Ok(compiler.finish(&results))
    }
}

pub(super) struct Compiler<'a> {
    /// The states, then the inputs. A name's index is its slot.
    names: Vec<&'a str>,
    state_count: usize,
    graph: Graph,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(states: &[&'a str], inputs: &[&'a str]) -> Self {
        let names = [states, inputs].concat();
        let mut graph = Graph::default();
        graph.slots.resize(names.len(), Interval::ENTIRE);
        Self { names, state_count: states.len(), graph }
    }

    /// The slots that will hold the values of `texts`.
    pub(super) fn slots_of(&mut self, texts: &[&str]) -> Result<Vec<Slot>, RateError> {
        if self.names.contains(&"pi") {
            let message = "`pi` is a constant, and cannot name a state or an input";
            return Err(RateError { state: 0, error: ParseError::new(0..0, message) });
        }
        let slots = texts.iter().enumerate().map(|(state, text)| {
            let is_free = |name: &str| !self.names.contains(&name);
            Expression::parse(text, &|name| built_in_constant(name).filter(|_| is_free(name)))
                .and_then(|expression| self.slot_of(&expression))
                .map_err(|error| RateError { state, error })
        });
        slots.collect()
    }

    fn slot_of(&mut self, expression: &Expression) -> Result<Slot, ParseError> {
        let operation = match &expression.node {
            Node::Constant(value) => return Ok(self.graph.constant(*value)),
            Node::Variable(variable) => return self.variable(variable),
            Node::Unary(operator, x) => Operation::Unary(*operator, self.slot_of(x)?),
            Node::Binary(operator, a, b) => {
                let (a, b) = (self.slot_of(a)?, self.slot_of(b)?);
                self.simplified(*operator, a, b)
            }
        };
        Ok(self.graph.operation(operation))
    }

    /// The slots before any evaluation, and every operation.
    pub(super) fn into_tape(self) -> (Vec<Interval>, Tape) {
        (self.graph.slots, self.graph.tape)
    }

    /// Splits the tape by what each operation depends on. `results` holds each state's rate.
    pub(super) fn finish(self, results: &[Slot]) -> System {
        let Self { names, state_count, graph } = self;
        let varies = graph.dependents(0..state_count);
        let rate = |(state, &result): (usize, &Slot)| {
            let tape = graph.tape_for(&[result]).only(|slot| varies[slot]);
            let fed_back = graph.dependents([state]);
            let feedback = fed_back[result].then(|| tape.only(|slot| fed_back[slot]));
            Rate { result, tape, feedback }
        };
        System {
            slots: graph.slots.clone(),
            input_count: names.len() - state_count,
            per_phase: graph.tape.only(|slot| !varies[slot]),
            rates: results.iter().enumerate().map(rate).collect(),
            series: Series::new(graph, results, &varies),
        }
    }

    /// Only a variable times itself is known to be a square: two constants can differ and still
    /// share an enclosure, so other factors that share a slot need not be equal.
    fn simplified(&self, operator: Binary, a: Slot, b: Slot) -> Operation {
        let is_square = match operator {
            Binary::Mul => a == b && a < self.names.len(),
            Binary::Pow => self.graph.value(b) == Some(Interval::point(2.0)),
            _ => false,
        };
        if is_square { Operation::Unary(Unary::Sqr, a) } else { Operation::Binary(operator, a, b) }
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
