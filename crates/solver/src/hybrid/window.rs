//! The stretch of a flow during which a jump may be taken, gathered into one set.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::sheet::Sheet;
use crate::matrix::Matrix;
use crate::rounding::{TINY, add_scaled, greater, norm, padded, within};
use crate::taylor::{Span, Step, shift};
use crate::work::product;

/// The degree of the polynomial that is fitted along a window.
const DEGREE: usize = 8;
/// A window under this share of the horizon is taken as one moment.
const MOMENT: f64 = 1e-11;
/// A shift of a polynomial of up to twelve terms errs by less than this share of their sizes.
const SHIFT_ERROR: f64 = 1e-14;

/// Parts of successive steps. There is at least one.
#[derive(Clone, Default)]
pub(crate) struct Window<'a> {
    pub(crate) parts: Vec<(Rc<Step<'a>>, Span)>,
}

impl<'a> Window<'a> {
    pub(crate) fn of(step: &Rc<Step<'a>>, span: Span) -> Self {
        Self { parts: vec![(step.clone(), span)] }
    }

    fn lengths_s(&self) -> impl Iterator<Item = f64> {
        self.parts.iter().map(|(step, [start, end])| step.length_s * (end - start))
    }

    /// Holds the time of every member throughout. It is never just one number.
    pub(crate) fn time_s(&self) -> Interval {
        let times_s =
            self.parts.iter().map(|(step, span)| step.range(step.automaton.time(), *span));
        times_s.reduce(Interval::hull).unwrap_or(Interval::ENTIRE) + within(TINY)
    }

    pub(super) fn work(&self) -> u64 {
        let (step, _) = &self.parts[self.parts.len() - 1];
        let per_part = 150 * step.basis.len() + 4 * step.generators[0].width;
        product([self.parts.len() + 4, step.whole.len(), per_part])
            + product([step.whole.len(), 40 * DEGREE, step.basis.pairs + 20])
    }

    /// The part in which `share` of the window has passed, and the τ there.
    fn place(&self, share: f64) -> (usize, f64) {
        let mut left_s = share * self.lengths_s().sum::<f64>();
        for (index, (length_s, (step, [start, end]))) in
            self.lengths_s().zip(&self.parts).enumerate()
        {
            if left_s <= length_s || index + 1 == self.parts.len() {
                return (index, (start + left_s / step.length_s).clamp(*start, *end));
            }
            left_s -= length_s;
        }
        unreachable!("a window has a part")
    }

    pub(super) fn halves(&self) -> [Self; 2] {
        let (index, share) = self.place(0.5);
        let mut halves = [&self.parts[..=index], &self.parts[index..]]
            .map(|parts| Self { parts: parts.to_vec() });
        halves[0].parts[index].1[1] = share;
        halves[1].parts[0].1[0] = share;
        halves
    }

    /// Fits a polynomial along the window, and bounds how far each part is from it.
    pub(crate) fn sheet(&self) -> Sheet {
        let (middle, share) = self.place(0.5);
        let (step, _) = &self.parts[middle];
        let total_s: f64 = self.lengths_s().sum();
        let degree = if total_s <= MOMENT * step.automaton.model.horizon_s { 0 } else { DEGREE };
        let mut sheet = Sheet {
            basis: step.basis.clone(),
            powers: self.fitted(degree),
            generators: generators_at(step, share),
            slack: vec![0.0; step.whole.len()],
        };
        let mut passed_s = 0.0;
        for ((step, [start, end]), length_s) in self.parts.iter().zip(self.lengths_s()) {
            // As u runs from −1 to 1, τ covers the part, and η stays within the sheet.
            let own = [start.midpoint(*end), (end - start) / 2.0 + f64::EPSILON];
            let centre = if degree == 0 {
                0.0
            } else {
                ((2.0 * passed_s + length_s) / total_s - 1.0).clamp(-1.0, 1.0)
            };
            let shared = [
                centre,
                (length_s / total_s).min((1.0 - centre.abs()) * (1.0 - 2.0 * f64::EPSILON)),
            ];
            passed_s += length_s;
            let generators = generators_at(step, own[0]);
            for (axis, slack) in sheet.slack.iter_mut().enumerate() {
                let mut off =
                    step.slack(axis) + distance(&generators[axis], &sheet.generators[axis]);
                off += own[1] * distance(&step.generators[0][axis], &step.generators[1][axis]);
                for (monomial, terms) in step.series(axis).terms(step.order).enumerate() {
                    let fitted =
                        Vec::from_iter(sheet.powers.iter().map(|power| power[axis][monomial]));
                    off += SHIFT_ERROR * (norm(terms) + norm(&fitted));
                    off += distance(&shifted(terms, own), &shifted(&fitted, shared));
                }
                *slack = greater(*slack, padded(off));
            }
        }
        sheet
    }

    /// The coefficients of each power of η in the polynomial through Chebyshev's points.
    fn fitted(&self, degree: usize) -> Vec<Matrix> {
        let sample = |position: f64| {
            let (index, share) = self.place(position.midpoint(1.0));
            let (step, _) = &self.parts[index];
            let rows =
                (0..step.whole.len()).flat_map(|axis| step.series(axis).at(share, step.order));
            Matrix { height: step.whole.len(), width: step.basis.len(), entries: rows.collect() }
        };
        let middle = sample(0.0);
        let mut powers = vec![middle.map(|_| 0.0); degree + 1];
        let angle =
            |index: usize| std::f64::consts::PI * (index as f64 + 0.5) / (degree + 1) as f64;
        let nodes = Vec::from_iter((0..=degree).map(|index| libm::cos(angle(index))));
        for &node in &nodes {
            // Lagrange's polynomial, which is one at this node and zero at the others.
            let mut weights = vec![1.0];
            for &other in nodes.iter().filter(|&&other| other != node) {
                let mut raised = [&[0.0], &weights[..]].concat();
                add_scaled(&mut raised, -other, &weights);
                weights = raised.iter().map(|weight| weight / (node - other)).collect();
            }
            let offsets = sample(node).zip(&middle, |sample, middle| sample - middle);
            for (power, weight) in powers.iter_mut().zip(weights) {
                add_scaled(&mut power.entries, weight, &offsets.entries);
            }
        }
        add_scaled(&mut powers[0].entries, 1.0, &middle.entries);
        powers
    }
}

/// A step's slack covers the rounding of this.
fn generators_at(step: &Step, share: f64) -> Matrix {
    let [start, end] = &step.generators;
    start.zip(end, |start, end| start + share * (end - start))
}

/// The sum of the differences of two lists, of which the shorter goes on with zeros.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    let shared = a.len().min(b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>()
        + norm(&a[shared..])
        + norm(&b[shared..])
}

fn shifted(terms: &[f64], place: [f64; 2]) -> Vec<f64> {
    let mut terms = terms.to_vec();
    shift(&mut terms, place);
    terms
}
