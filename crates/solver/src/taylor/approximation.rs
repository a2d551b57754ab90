//! The series of a step, and by how much it fails to solve the equations.

use super::basis::Basis;
use super::expansion::Expansion;
use super::series::{Series, Sizes};
use super::set::Set;
use super::term::Error;
use crate::rounding::{add_scaled, dot_error, padded};
use crate::work::Stop;

pub(super) struct Approximation {
    /// The axes, then the signals, which are held at the middles of their ranges.
    pub(super) variables: Vec<Series>,
    /// Those of the axes.
    pub(super) sizes: Vec<Sizes>,
    pub(super) order: usize,
    /// For each axis, a bound on the step's length times its rate, less its derivative by τ.
    pub(super) defects: Vec<Error>,
}

impl Approximation {
    /// By Taylor's recurrence, up to `most_order`, or until two orders in a row are `negligible`.
    pub(super) fn new(
        rates: &mut Expansion,
        set: &Set,
        signals: &[f64],
        length_s: f64,
        most_order: usize,
        negligible: &[f64],
    ) -> Result<Self, Stop> {
        let axes = set.polynomials.height;
        let start =
            Vec::from_iter(set.polynomials.rows().map(|row| row[0]).chain(signals.iter().copied()));
        let ahead = |by: &[f64], length_s: f64| {
            let mut point = start.clone();
            add_scaled(&mut point, length_s, &rates.program.estimate(by));
            point
        };
        let end = ahead(&ahead(&start, length_s / 2.0), length_s);
        rates.expect(&start, &end);

        let signals = signals.iter().map(|&signal| Series::steady(&[signal]));
        let mut variables =
            Vec::from_iter(set.polynomials.rows().map(Series::steady).chain(signals));
        let mut order = 0;
        let mut converged = 0;
        loop {
            rates.set_order(order, &variables);
            let is_negligible = |axis: usize| {
                length_s * rates.result(axis).series.order_norm(order) <= negligible[axis]
            };
            converged = if (0..axes).all(is_negligible) { converged + 1 } else { 0 };
            if order == most_order || (converged >= 2 && order >= 3) {
                break;
            }
            let factor = length_s / (order + 1) as f64;
            for (axis, series) in variables[..axes].iter_mut().enumerate() {
                for (terms, rate) in series.0.iter_mut().zip(&rates.result(axis).series.0) {
                    terms[order + 1] = factor * rate[order];
                }
            }
            order += 1;
        }
        rates.finish(order);

        // The series' derivative is the rates' series, but for its last order and for rounding.
        let defect = |(axis, error): (usize, Error)| {
            let sizes = &rates.result(axis).sizes;
            let own =
                Error { time: sizes.by_order[order], ..Error::noise(dot_error(4) * sizes.total) };
            (error + own) * length_s
        };
        let defects = rates.errors(&[])?.into_iter().enumerate().map(defect).collect();
        let sizes =
            Vec::from_iter(variables[..axes].iter().map(|series| series.sizes(order, &set.basis)));
        let is_finite = sizes.iter().all(|sizes| sizes.range.is_finite());
        is_finite.then_some(Self { variables, sizes, order, defects }).ok_or(Stop::Unbounded)
    }

    /// The series in a smaller basis, and bounds on what that and a lower `order` leave out.
    pub(super) fn coarsened(&self, basis: &Basis, order: usize) -> (Vec<Series>, Vec<f64>) {
        let kept = |series: &Series| Series(series.0.iter().take(basis.len()).copied().collect());
        let dropped = |sizes: &Sizes| {
            padded(
                sizes.by_degree[basis.degree + 1..]
                    .iter()
                    .chain(&sizes.by_order[order + 1..])
                    .sum(),
            )
        };
        (self.variables.iter().map(kept).collect(), self.sizes.iter().map(dropped).collect())
    }
}
