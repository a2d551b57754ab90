//! A set as it sweeps through a window, and where it is when it meets an edge.

use std::rc::Rc;

use reachbox_reach::Interval;

use crate::interval_matrix::IntervalMatrix;
use crate::matrix::Matrix;
use crate::region::Atom;
use crate::rounding::{
    ZERO, add_scaled, dot, dot_error, greater, norm, padded, sums, widen, within,
};
use crate::taylor::{Basis, Set};

/// The most rounds of Newton's method for the moment at which each member meets an edge.
const ROUNDS: usize = 16;

/// Like a [`Set`], but its polynomials have one more variable: η runs from −1 to 1 along the window.
pub(crate) struct Sheet {
    pub(super) basis: Rc<Basis>,
    /// The polynomials that go with each power of η.
    pub(super) powers: Vec<Matrix>,
    pub(super) generators: Matrix,
    /// The radii of a box of further errors.
    pub(super) slack: Vec<f64>,
}

impl Sheet {
    /// All of it. The larger terms in η become generators, and the rest are boxed.
    pub(crate) fn whole(&self) -> Set {
        let mut polynomials = self.powers[0].clone();
        let mut columns = Vec::new();
        let mut radii = self.slack.clone();
        for (power, terms) in self.powers.iter().enumerate().skip(1) {
            let kept = if power == 1 { terms.width.min(self.basis.variables + 1) } else { 1 };
            let mut generators =
                Matrix::from_fn(terms.height, kept, |axis, monomial| terms[axis][monomial]);
            for (axis, radius) in radii.iter_mut().enumerate() {
                // An even power runs from 0 to 1.
                if power % 2 == 0 {
                    generators[axis][0] /= 2.0;
                    polynomials[axis][0] += generators[axis][0];
                }
                *radius += norm(&terms[axis][kept..]) + f64::EPSILON * polynomials[axis][0].abs();
            }
            columns.push(generators);
        }
        let columns = Vec::from_iter([&self.generators].into_iter().chain(&columns));
        let mut set =
            Set { basis: self.basis.clone(), polynomials, generators: Matrix::joined(&columns) };
        set.grow(&Matrix::zeros(radii.len(), 0), &radii);
        set
    }

    /// How far each axis moves along it, roughly.
    pub(super) fn sweep(&self, axis: usize) -> f64 {
        self.powers[1..].iter().map(|terms| norm(&terms[axis])).sum()
    }

    /// The members that lie on an atom's edge. They are still polynomials in the initial ranges if
    /// the flow crosses that edge.
    pub(crate) fn on_edge(&self, atom: &Atom) -> Set {
        let mut whole = self.whole();
        self.crossing(atom, whole.bounds()).unwrap_or_else(|| {
            whole.cut(atom, ZERO);
            whole
        })
    }

    /// A member on the edge is one at its estimated moment, moved along η by some Δ. The excess
    /// there and its slope bound Δ, by the mean value theorem.
    fn crossing(&self, atom: &Atom, mut bounds: Vec<Interval>) -> Option<Set> {
        let moment = self.moment(atom)?;
        let reach = greater(self.basis.range(&moment).size(), 1.0);
        let mut set = self.at(&moment, &self.generators, &self.slack);
        widen(&mut bounds, &set.bounds());
        let velocities = Vec::from_iter((0..bounds.len()).map(|axis| self.velocity(axis, reach)));
        let gradient = atom.gradient.bounds(&bounds)?;
        let slope = gradient.iter().zip(&velocities).fold(ZERO, |sum, (&a, &b)| sum + a * b);
        let shift = (set.excess(atom).ok()?.range(0) / slope).size();
        if shift.is_nan() || shift >= 1.0 + reach {
            return None;
        }
        let IntervalMatrix { centre, radius } = IntervalMatrix::of(1, &velocities);
        let moved =
            IntervalMatrix { centre: centre.clone(), radius }.scaled(Interval::point(shift));
        set.grow(&moved.centre, &moved.radius.entries);
        // That generator goes again when the set is flattened onto the edge along the flow.
        let along = dot(&Vec::from_iter(gradient.iter().map(|slope| slope.mid())), &centre.entries);
        let direction = centre.map(|velocity| velocity / along);
        let set = set.projected(&set.excess(atom).ok()?, ZERO, &direction.entries);
        (set.polynomials.is_finite() && set.generators.is_finite()).then_some(set)
    }

    /// Holds an axis' derivative by η, while η is within `reach` of zero.
    fn velocity(&self, axis: usize, reach: f64) -> Interval {
        let mut factor = 1.0;
        let mut rest = 0.0;
        for (power, terms) in self.powers.iter().enumerate().skip(2) {
            factor *= reach;
            rest += power as f64 * factor * norm(&terms[axis]);
        }
        self.basis.range(&self.powers[1][axis]) + within(padded(rest))
    }

    /// About the η at which each member meets the edge. Nothing rests on its being right.
    fn moment(&self, atom: &Atom) -> Option<Vec<f64>> {
        let centre = |power: &Matrix| Vec::from_iter(power.rows().map(|row| row[0]));
        let slope =
            dot(&atom.gradient.estimate(&centre(&self.powers[0])), &centre(self.powers.get(1)?));
        let nothing = Matrix::zeros(self.slack.len(), 0);
        let mut moment = vec![0.0; self.basis.len()];
        let mut best = (f64::INFINITY, None);
        for _ in 0..ROUNDS {
            let Ok(excess) = self.at(&moment, &nothing, &vec![0.0; nothing.height]).excess(atom)
            else {
                break;
            };
            let miss = norm(&excess.polynomials[0]);
            if miss.is_nan() || miss >= 0.95 * best.0 {
                break;
            }
            best = (miss, Some(moment.clone()));
            add_scaled(&mut moment, -1.0 / slope, &excess.polynomials[0]);
        }
        best.1
    }

    /// With a polynomial in place of η.
    fn at(&self, moment: &[f64], generators: &Matrix, slack: &[f64]) -> Set {
        let reach = self.basis.range(moment).size();
        let mut polynomials = self.powers[self.powers.len() - 1].clone();
        let mut errors = vec![0.0; slack.len()];
        for terms in self.powers.iter().rev().skip(1) {
            for (axis, error) in errors.iter_mut().enumerate() {
                let (mut sum, lost) = self.basis.multiply(moment, &polynomials[axis]);
                add_scaled(&mut sum, 1.0, &terms[axis]);
                *error = padded(*error * reach + lost + dot_error(0) * norm(&sum));
                polynomials[axis].copy_from_slice(&sum);
            }
        }
        let mut set =
            Set { basis: self.basis.clone(), polynomials, generators: generators.clone() };
        set.grow(&Matrix::zeros(slack.len(), 0), &sums(&errors, slack));
        set
    }
}
