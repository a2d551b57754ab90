//! A program's results as series, found order by order, with bounds on their errors.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::basis::Basis;
use super::series::Series;
use super::term::{Composition, Error, Kink, Term, product_error};
use crate::formula::{Function, Operation, Program, step};
use crate::rounding::{ZERO, meet, within};
use crate::work::{Stop, product};

/// A slot is expected to move by this much more than it does on the central trajectory.
const HEADROOM: f64 = 1.25;

/// The working memory for one program. It can be used again and again.
pub(super) struct Expansion<'a> {
    pub(super) program: &'a Program,
    pub(super) basis: Rc<Basis>,
    /// The share of a function's range by which its series may be cut short.
    accuracy: f64,
    terms: Vec<Term>,
    helpers: Vec<Helper>,
    /// Each slot's value on the central trajectory, at the start and at the end of the step.
    central: [Vec<f64>; 2],
    /// The last order that was set.
    order: usize,
}

enum Helper {
    None,
    Composition(Composition),
    Kink(Box<Kink>),
}

impl<'a> Expansion<'a> {
    pub(super) fn new(program: &'a Program, basis: &Rc<Basis>, accuracy: f64) -> Self {
        let term = |operation: &Operation| match *operation {
            Operation::Constant(index) => {
                let (centre, radius) = program.constants[index].centre_and_radius();
                let series = Series::steady(&[centre]);
                Term { sizes: series.sizes(0, basis), series, own: Error::noise(radius) }
            }
            _ => Term::new(basis.len()),
        };
        let helper = |operation: &Operation| match operation {
            Operation::Call(..) => Helper::Composition(Composition::default()),
            Operation::Max(..) => Helper::Kink(Kink::new(basis.len()).into()),
            _ => Helper::None,
        };
        Self {
            program,
            basis: basis.clone(),
            accuracy,
            terms: program.operations.iter().map(term).collect(),
            helpers: program.operations.iter().map(helper).collect(),
            central: Default::default(),
            order: 0,
        }
    }

    pub(super) fn result(&self, index: usize) -> &Term {
        &self.terms[self.program.results[index]]
    }

    /// Expands the program over series that are known in full.
    pub(super) fn expand(&mut self, variables: &[Series], order: usize) {
        let at = |share: f64| {
            let central = |series: &Series| {
                series.0[0][..=order].iter().rev().fold(0.0, |sum, x| sum * share + x)
            };
            Vec::from_iter(variables.iter().map(central))
        };
        self.expect(&at(0.0), &at(1.0));
        for order in 0..=order {
            self.set_order(order, variables);
        }
        self.finish(order);
    }

    /// Starts anew, with a guess at where the central trajectory goes.
    pub(super) fn expect(&mut self, start: &[f64], end: &[f64]) {
        self.program.estimate_all(start, &mut self.central[0]);
        self.program.estimate_all(end, &mut self.central[1]);
    }

    /// Finds one order of every slot, from the variables up to that order.
    pub(super) fn set_order(&mut self, order: usize, variables: &[Series]) {
        self.order = order;
        let Self { program, basis, central: [start, end], .. } = self;
        let motion = |slot: usize| {
            Some(HEADROOM * (end[slot] - start[slot])).filter(|x| x.is_finite()).unwrap_or(0.0)
        };
        let is_constant = |slot: usize| matches!(program.operations[slot], Operation::Constant(_));
        for (slot, (&operation, helper)) in
            program.operations.iter().zip(&mut self.helpers).enumerate()
        {
            let (terms, rest) = self.terms.split_at_mut(slot);
            let result = &mut rest[0].series;
            let of = |slot: usize| &terms[slot].series;
            match (operation, helper) {
                (Operation::Variable(index), _) => result.set(order, 1.0, &variables[index]),
                (Operation::Add(a, b) | Operation::Sub(a, b), _) => {
                    result.set(order, 1.0, of(a));
                    result.add(
                        order,
                        if operation == Operation::Add(a, b) { 1.0 } else { -1.0 },
                        of(b),
                    );
                }
                (Operation::Mul(a, b), _) if is_constant(a) => {
                    result.set(order, of(a).0[0][0], of(b))
                }
                (Operation::Mul(a, b), _) if is_constant(b) => {
                    result.set(order, of(b).0[0][0], of(a))
                }
                (Operation::Mul(a, b), _) => result.set_product(order, of(a), of(b), basis),
                (Operation::Call(function, a), Helper::Composition(composition)) => {
                    if order == 0 {
                        composition.plan(function, &terms[a], motion(a), self.accuracy, basis);
                    }
                    composition.set_order(order, of(a), result, basis);
                }
                (Operation::Max(a, b), Helper::Kink(kink)) => {
                    kink.set_order(order, [of(a), of(b)], motion(a) - motion(b), result);
                }
                (Operation::Step(a), _) if order == 0 => {
                    result.0[0][0] =
                        step(terms[a].start() + Interval::point(motion(a)).hull(ZERO)).mid();
                }
                _ => {}
            }
        }
    }

    /// Bounds what each operation left out, now that every order up to `order` is set.
    pub(super) fn finish(&mut self, order: usize) {
        let basis = &self.basis;
        for (slot, (&operation, helper)) in
            self.program.operations.iter().zip(&mut self.helpers).enumerate()
        {
            if matches!(operation, Operation::Constant(_)) {
                continue;
            }
            let (terms, rest) = self.terms.split_at_mut(slot);
            let term = &mut rest[0];
            term.sizes = term.series.sizes(order, basis);
            term.own = match (operation, helper) {
                (Operation::Add(..) | Operation::Sub(..), _) => {
                    Error::noise(f64::EPSILON * term.sizes.total)
                }
                (Operation::Mul(a, b), _) => {
                    product_error(&terms[a].sizes, &terms[b].sizes, order, basis)
                }
                (Operation::Call(function, a), Helper::Composition(composition)) => {
                    composition.error(function, &terms[a], order, basis)
                }
                (Operation::Max(a, b), Helper::Kink(kink)) => {
                    kink.error([&terms[a].sizes, &terms[b].sizes], order, basis)
                }
                _ => Error::default(),
            };
        }
    }

    /// How far each result may be from its series, if each variable is within `offsets` of its own.
    pub(super) fn errors(&self, offsets: &[f64]) -> Result<Vec<Error>, Stop> {
        let mut errors: Vec<Error> = Vec::with_capacity(self.terms.len());
        // Holds each slot's true value.
        let mut truths: Vec<Interval> = Vec::with_capacity(self.terms.len());
        for (slot, (&operation, term)) in
            self.program.operations.iter().zip(&self.terms).enumerate()
        {
            let range = |slot: usize| self.terms[slot].sizes.range;
            let offset = |index: usize| offsets.get(index).copied().unwrap_or(0.0);
            let truth =
                self.program.apply(operation, &truths, |index| range(slot) + within(offset(index)));
            if !(truth.is_finite() && term.sizes.total.is_finite()) {
                let is_partial = matches!(operation, Operation::Call(function, a) if function != Function::Exp && truths[a].size() < 1e30);
                return Err(if is_partial { Stop::Undefined } else { Stop::Unbounded });
            }
            let inherited = match (operation, &self.helpers[slot]) {
                (Operation::Variable(index), _) => {
                    Error { space: offset(index), ..Error::default() }
                }
                (Operation::Add(a, b) | Operation::Sub(a, b), _) => errors[a] + errors[b],
                (Operation::Mul(a, b), _) => {
                    errors[a] * truths[b].size() + errors[b] * range(a).size()
                }
                (Operation::Call(function, a), _) => {
                    errors[a] * function.coefficients(truths[a].hull(range(a)), 2)[1].size()
                }
                (Operation::Max(a, b), Helper::Kink(kink)) => {
                    let wins =
                        step(kink.lead.sizes.range + within((errors[a] + errors[b]).total()));
                    errors[a] * wins.hi() + errors[b] * (1.0 - wins.lo())
                }
                (Operation::Step(_), _) => {
                    Error { kink: (truth - range(slot)).size(), ..Error::default() }
                }
                _ => Error::default(),
            };
            // Where the series is a poor one, plain intervals say more.
            let is_flat = term.sizes.by_order[1..].iter().all(|&size| size == 0.0);
            let error = (inherited + term.own).at_most((truth - range(slot)).size(), is_flat);
            truths.push(meet(truth, range(slot) + within(error.total())));
            errors.push(error);
        }
        Ok(self.program.results.iter().map(|&result| errors[result]).collect())
    }

    /// The work of the last expansion.
    pub(super) fn work(&self) -> u64 {
        let order = self.order;
        let is_constant =
            |slot: usize| matches!(self.program.operations[slot], Operation::Constant(_));
        let products = |(operation, helper): (&Operation, &Helper)| match (*operation, helper) {
            (Operation::Mul(a, b), _) => usize::from(!is_constant(a) && !is_constant(b)),
            (_, Helper::Composition(composition)) => composition.products(),
            _ => 0,
        };
        let products: usize = self.program.operations.iter().zip(&self.helpers).map(products).sum();
        let slots = self.terms.len() + products;
        product([products, self.basis.pairs, order + 1, order + 6]) / 4
            + product([slots, self.basis.len() + 4, order + 2, 4])
    }
}
