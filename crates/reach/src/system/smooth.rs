//! Rewrites rates as smooth functions of the states and of bounded *parameters*.
//!
//! A parameter stands for whatever has no derivative in time: a term of inputs alone, or the gap
//! between a kink and a straight line. At every moment, some value of the parameters within their
//! ranges makes the smooth rates equal to the true ones.

use super::graph::Graph;
use super::tape::{Operation, Slot};
use crate::Interval;
use crate::expression::Binary::{Add, Max, Min, Sub};
use crate::expression::Unary::{Abs, Neg};

/// A kink's weights are multiples of one over this, so that they add up to exactly one.
const WEIGHT_STEPS: f64 = 1024.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Parameter {
    /// Holds every value that it may take.
    pub(super) range: Slot,
    /// What the smooth rates read.
    pub(super) value: Slot,
    /// Holds its distance from the middle of its range.
    pub(super) deviation: Slot,
}

/// `max(a, b)`, written as a weighted mean of `a` and `b`, plus a gap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kink {
    /// The true `a - b`.
    pub(super) difference: Slot,
    weights: [Slot; 2],
    gap: Slot,
}

impl Kink {
    /// Lays the line along the chord of the kink. If one side always wins, there is no gap.
    pub(super) fn fit(self, slots: &mut [Interval]) {
        let difference = slots[self.difference];
        let share = match (difference.lo(), difference.hi()) {
            (0.0.., _) => 1.0,
            (_, ..=0.0) => 0.0,
            (lo, hi) => libm::round(hi / (hi - lo) * WEIGHT_STEPS) / WEIGHT_STEPS,
        };
        let [of_a, of_b] = [share, 1.0 - share].map(Interval::point);
        [slots[self.weights[0]], slots[self.weights[1]]] = [of_a, of_b];
        // For any weights that add up to one, these are `a` and `b` less the mean.
        slots[self.gap] = (of_b * difference).max(-of_a * difference).max(Interval::ZERO);
    }
}

/// The smooth rates, and what they read besides the states.
pub(super) struct Smooth {
    pub(super) rates: Vec<Slot>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) kinks: Vec<Kink>,
}

impl Smooth {
    /// `varies` marks the slots that depend on a state.
    pub(super) fn new(graph: &mut Graph, rates: &[Slot], varies: &[bool]) -> Self {
        let mut smooth = Self { rates: Vec::new(), parameters: Vec::new(), kinks: Vec::new() };
        let tape = graph.tape.only(|slot| varies[slot]);
        let mut twins: Vec<Slot> = (0..varies.len()).collect();
        let operands = tape.iter().flat_map(|(_, operation)| operation.operands());
        for slot in operands.chain(rates.iter().copied()) {
            if !varies[slot] && graph.value(slot).is_none() && twins[slot] == slot {
                twins[slot] = smooth.parameter(graph, slot);
            }
        }
        for (result, operation) in tape.iter() {
            let [a, b] = operation.operands().map(|operand| [operand, twins[operand]]);
            let mut negated = |pair: [Slot; 2]| pair.map(|slot| graph.unary(Neg, slot));
            twins[result] = match operation {
                Operation::Binary(Max, ..) => smooth.max(graph, [a, b]),
                Operation::Unary(Abs, _) => {
                    let sides = [a, negated(a)];
                    smooth.max(graph, sides)
                }
                Operation::Binary(Min, ..) => {
                    let sides = [a, b].map(negated);
                    let max = smooth.max(graph, sides);
                    graph.unary(Neg, max)
                }
                Operation::Unary(operator, _) => graph.operation(Operation::Unary(operator, a[1])),
                Operation::Binary(operator, ..) => {
                    graph.operation(Operation::Binary(operator, a[1], b[1]))
                }
            };
        }
        smooth.rates = rates.iter().map(|&rate| twins[rate]).collect();
        smooth
    }

    fn parameter(&mut self, graph: &mut Graph, range: Slot) -> Slot {
        let [value, deviation] = [graph.variable(), graph.variable()];
        self.parameters.push(Parameter { range, value, deviation });
        value
    }

    /// Each side comes as its true slot and its smooth twin.
    fn max(&mut self, graph: &mut Graph, [[true_a, a], [true_b, b]]: [[Slot; 2]; 2]) -> Slot {
        let difference = graph.binary(Sub, true_a, true_b);
        let [of_a, of_b, gap] = [(); 3].map(|()| graph.variable());
        self.kinks.push(Kink { difference, weights: [of_a, of_b], gap });
        let mean = graph.sum_of_products([of_a, a], [of_b, b]);
        let gap = self.parameter(graph, gap);
        graph.binary(Add, mean, gap)
    }
}
