//! A set of states at one moment.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::basis::Basis;
use super::expansion::Expansion;
use super::reduction::reduced;
use super::series::Series;
use crate::formula::Program;
use crate::interval_matrix::IntervalMatrix;
use crate::matrix::Matrix;
use crate::region::Atom;
use crate::rounding::{add_scaled, dot, dot_error, flush, meet, norm, padded, sums, within};
use crate::work::Stop;

/// How far functions of a set are expanded.
pub(super) const ACCURACY: f64 = 1e-12;

/// The values of a polynomial for each axis, plus any multiple from −1 to 1 of each generator.
#[derive(Clone)]
pub(crate) struct Set {
    pub(crate) basis: Rc<Basis>,
    /// A row for each axis, and a column for each monomial.
    pub(crate) polynomials: Matrix,
    /// A row for each axis, and a column for each generator.
    pub(crate) generators: Matrix,
}

impl Set {
    /// A box. Each of the axes in `variables` gets the basis' variable of the same index.
    pub(crate) fn around(bounds: &[Interval], variables: &[usize], basis: &Rc<Basis>) -> Self {
        let mut polynomials = Matrix::zeros(bounds.len(), basis.len());
        let mut radii = vec![0.0; bounds.len()];
        for (axis, range) in bounds.iter().enumerate() {
            (polynomials[axis][0], radii[axis]) = range.centre_and_radius();
        }
        for (variable, &axis) in variables.iter().enumerate() {
            polynomials[axis][1 + variable] = std::mem::take(&mut radii[axis]);
        }
        Self { basis: basis.clone(), polynomials, generators: Matrix::diagonal(&radii) }
    }

    pub(crate) fn range(&self, axis: usize) -> Interval {
        self.basis.range(&self.polynomials[axis]) + within(padded(norm(&self.generators[axis])))
    }

    pub(crate) fn bounds(&self) -> Vec<Interval> {
        (0..self.polynomials.height).map(|axis| self.range(axis)).collect()
    }

    /// As [`Self::bounds`], but closer and slower.
    pub(crate) fn close_bounds(&self) -> Vec<Interval> {
        let rows = self.polynomials.rows().zip(self.generators.row_norms());
        rows.map(|(polynomial, radius)| self.basis.close_range(polynomial) + within(radius))
            .collect()
    }

    /// Adds generators, and a box.
    pub(crate) fn grow(&mut self, generators: &Matrix, radii: &[f64]) {
        flush(&mut self.polynomials.entries);
        let flushed = padded(0.0) * (self.basis.len() + self.generators.width) as f64;
        let radii = Vec::from_iter(radii.iter().map(|radius| padded(radius + flushed)));
        flush(&mut self.generators.entries);
        self.generators =
            Matrix::joined(&[&self.generators, generators, &Matrix::diagonal(&radii)]);
    }

    /// Keeps the generators to `most`.
    pub(crate) fn simplify(&mut self, most: usize) {
        if self.generators.width > most {
            self.generators = reduced(&self.generators, 2 * most / 3);
        }
    }

    /// Holds a program's results. It has this set's variables, and its generators first.
    ///
    /// By the mean value theorem, the generators are mapped by the `jacobian` over the set's box.
    pub(crate) fn image(&self, program: &Program, jacobian: &Program) -> Result<Self, Stop> {
        let mut expansion = Expansion::new(program, &self.basis, ACCURACY);
        expansion.expand(&Vec::from_iter(self.polynomials.rows().map(Series::steady)), 0);
        let errors = Vec::from_iter(expansion.errors(&[])?.iter().map(|error| error.total()));
        let slopes = jacobian.bounds(&self.bounds()).ok_or(Stop::Undefined)?;
        let slopes = IntervalMatrix::of(self.polynomials.height, &slopes);
        let coefficient = |row: usize, column: usize| {
            expansion.result(row).series.0.get(column).map_or(0.0, |terms| terms[0])
        };
        let mut image = Self {
            basis: self.basis.clone(),
            polynomials: Matrix::from_fn(errors.len(), self.basis.len(), coefficient),
            generators: slopes.centre.times(&self.generators),
        };
        let radii = sums(&errors, &slopes.doubt().bound(&self.generators.row_norms()));
        image.grow(&Matrix::zeros(errors.len(), 0), &radii);
        Ok(image)
    }

    /// Holds an atom's excess, as a set with one axis.
    pub(crate) fn excess(&self, atom: &Atom) -> Result<Self, Stop> {
        self.image(&atom.excess, &atom.gradient)
    }

    /// Holds the members whose `excess` is within `allowed`. Each such x is x − d·(excess(x) − a)
    /// for some allowed a, whatever the `direction` d. This flattens the set along d.
    pub(crate) fn projected(&self, excess: &Self, allowed: Interval, direction: &[f64]) -> Self {
        let (middle, radius) = allowed.centre_and_radius();
        let added = Matrix::zeros(direction.len(), excess.generators.width - self.generators.width);
        let mut set =
            Self { generators: Matrix::joined(&[&self.generators, &added]), ..self.clone() };
        let of_excess = norm(&excess.polynomials[0]) + norm(&excess.generators[0]) + allowed.size();
        let mut rounding = Vec::new();
        for (axis, &factor) in direction.iter().enumerate() {
            let of_axis = norm(&set.polynomials[axis]) + norm(&set.generators[axis]);
            rounding.push(dot_error(3) * (of_axis + factor.abs() * of_excess));
            add_scaled(&mut set.polynomials[axis], -factor, &excess.polynomials[0]);
            add_scaled(&mut set.generators[axis], -factor, &excess.generators[0]);
            set.polynomials[axis][0] += factor * middle;
        }
        set.grow(
            &Matrix::column(direction.iter().map(|factor| factor * radius).collect()),
            &rounding,
        );
        set
    }

    /// Leaves out members whose excess is not `allowed`, if the set shrinks by that.
    pub(crate) fn cut(&mut self, atom: &Atom, allowed: Interval) {
        let Ok(excess) = self.excess(atom) else { return };
        let range = excess.range(0);
        let kept = meet(range, allowed);
        // What the polynomials knew of the excess is lost, so the more that was, the more must be gained.
        let known = norm(&excess.polynomials[0][1..]);
        if kept.width() > 0.98 * range.width() - known {
            return;
        }
        // Each axis moves with the excess as least squares would have it.
        let covariance = |set: &Self, axis: usize| {
            let generators = &set.generators[axis];
            dot(&set.polynomials[axis][1..], &excess.polynomials[0][1..])
                + dot(generators, &excess.generators[0][..generators.len()])
        };
        let axes = 0..self.polynomials.height;
        let variance = covariance(&excess, 0);
        let direction = Vec::from_iter(axes.clone().map(|axis| covariance(self, axis) / variance));
        let set = self.projected(&excess, kept, &direction);
        let change: f64 = axes
            .map(|axis| {
                let before = self.range(axis);
                (set.range(axis).width() - before.width())
                    / (before.width() + 1e-9 * before.size() + 1e-60)
            })
            .sum();
        if change < 0.0 {
            *self = set;
        }
    }
}
