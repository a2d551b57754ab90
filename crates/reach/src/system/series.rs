//! The Taylor series of a system's flow, compiled to tapes.
//!
//! The *nominal* flow is that of the smooth rates, with each parameter held at the middle of its
//! range. Matrices are listed column by column.

use super::graph::Graph;
use super::smooth::{Kink, Parameter, Smooth};
use super::tape::{Slot, Tape};
use crate::Interval;
use crate::expression::Binary::{Add, Div, Mul};

/// The degree of the polynomial in time. The remainder is of the next order.
const DEGREE: usize = 3;
/// A step's matrix work grows with the cube of the states, and no budget can interrupt it.
const MAX_STATES: usize = 20;

/// A tape, and the slots in which it leaves its results.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(super) tape: Tape,
    pub(super) results: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// The slots before any evaluation. They begin with those of the system.
    pub(super) slots: Vec<Interval>,
    pub(super) duration: Slot,
    pub(super) parameters: Vec<Parameter>,
    pub(super) kinks: Vec<Kink>,
    /// What the kinks need of the true rates.
    pub(super) differences: Tape,
    /// The smooth rates.
    pub(crate) rates: Program,
    /// How far the parameters' deviations can change those rates, by the mean value theorem.
    pub(crate) disturbances: Program,
    /// The Taylor polynomial: nearly where a step takes a state.
    pub(crate) polynomial: Program,
    /// The Jacobian of that polynomial.
    pub(crate) jacobian: Program,
    /// Lagrange's remainder, then the second derivative in time, then the rates' Jacobian.
    pub(crate) errors: Program,
}

impl Series {
    /// `None` if the system is too large. `varies` marks the slots that depend on a state.
    pub(super) fn new(mut graph: Graph, rates: &[Slot], varies: &[bool]) -> Option<Self> {
        if !(1..=MAX_STATES).contains(&rates.len()) {
            return None;
        }
        let Smooth { rates, parameters, kinks } = Smooth::new(&mut graph, rates, varies);
        let deviations = parameters.iter().map(|parameter| (parameter.value, parameter.deviation));
        let disturbances = graph.differentiate(&rates, deviations)?;

        let mut in_time = vec![(0..rates.len()).collect(), rates.clone()];
        for order in 1..=DEGREE {
            in_time.push(graph.differentiate(&in_time[order], rates.iter().copied().enumerate())?);
        }
        let duration = graph.variable();
        let mut factor = graph.number(1.0);
        let mut terms = Vec::new();
        for (order, derivatives) in in_time.iter().enumerate().skip(1) {
            let order = graph.number(order as f64);
            let ratio = graph.binary(Div, duration, order);
            factor = graph.binary(Mul, factor, ratio);
            terms.push(Vec::from_iter(derivatives.iter().map(|&d| graph.binary(Mul, factor, d))));
        }
        let remainder = terms.pop()?;
        // Small terms first, so that the sum is rounded at the size of the state only once.
        let polynomial = Vec::from_iter((0..rates.len()).map(|state| {
            let zero = graph.number(0.0);
            let terms = terms.iter().rev().map(|term| term[state]).chain([state]);
            terms.fold(zero, |sum, term| graph.binary(Add, sum, term))
        }));
        let jacobian = jacobian_of(&mut graph, &polynomial)?;
        let errors = [remainder, in_time[2].clone(), jacobian_of(&mut graph, &rates)?].concat();

        let program = |results: Vec<Slot>| Program { tape: graph.tape_for(&results), results };
        Some(Self {
            differences: graph.tape_for(&Vec::from_iter(kinks.iter().map(|kink| kink.difference))),
            rates: program(rates),
            disturbances: program(disturbances),
            polynomial: program(polynomial),
            jacobian: program(jacobian),
            errors: program(errors),
            slots: graph.slots,
            duration,
            parameters,
            kinks,
        })
    }

    /// The work of fitting the parameters to a box, and bounding the rates over it.
    pub(crate) fn work_per_round(&self) -> u32 {
        self.differences.work() + self.rates.tape.work() + 4 * self.parameters.len() as u32
    }

    /// The work of running each other program once.
    pub(crate) fn work_per_step(&self) -> u32 {
        let programs = [&self.disturbances, &self.polynomial, &self.jacobian, &self.errors];
        programs.iter().map(|program| program.tape.work()).sum()
    }
}

fn jacobian_of(graph: &mut Graph, functions: &[Slot]) -> Option<Vec<Slot>> {
    let one = graph.number(1.0);
    let columns = (0..functions.len()).map(|state| graph.differentiate(functions, [(state, one)]));
    Some(columns.collect::<Option<Vec<_>>>()?.concat())
}
