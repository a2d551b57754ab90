//! Where a pass's errors came from, as a guide to what to refine. Nothing here is a bound.

use reachbox_reach::Interval;

use super::approximation::Approximation;
use super::drift::Drift;
use super::term::Error;
use crate::rounding::within;

/// A set is given up once its errors outweigh it, and have swollen themselves by e to this power.
const HOPELESS: f64 = 5.0;

/// Errors are counted as shares of how far each axis has ranged.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    /// Those that a smaller tolerance would shrink.
    pub(crate) timing: f64,
    /// Those that a higher level would.
    pub(crate) coarse: f64,
    /// Those that a higher degree would.
    pub(crate) curved: f64,
    /// Those that only a smaller set would.
    pub(crate) kinked: f64,
    /// Those that came of other errors, as the slopes vary over the set.
    pub(crate) swollen: f64,
    /// The greatest that the errors were.
    pub(crate) peak: f64,
    /// The latest errors, as a share of the set's own width.
    pub(crate) last: f64,
    /// How much each monomial has weighed.
    pub(crate) monomials: Vec<f64>,
    /// Where each axis has been.
    travel: Vec<Interval>,
    /// By what power of e the errors have swollen since they came to outweigh the set.
    pub(super) swelling: f64,
}

impl Tally {
    pub(super) fn new(initial: Vec<Interval>, monomials: usize) -> Self {
        Self { monomials: vec![0.0; monomials], travel: initial, ..Self::default() }
    }

    pub(super) fn is_hopeless(&self) -> bool {
        self.swelling > HOPELESS
    }

    /// How far each axis has ranged; or if it has hardly moved, a small share of its size or of the others'.
    pub(crate) fn scales(&self) -> Vec<f64> {
        self.scales_with(self.travel.iter().copied())
    }

    /// The same, if the axes were also to cover `ranges`.
    pub(super) fn scales_with(&self, ranges: impl Iterator<Item = Interval>) -> Vec<f64> {
        let travel = Vec::from_iter(
            self.travel.iter().zip(ranges).map(|(travel, range)| travel.hull(range)),
        );
        let widest = travel.iter().map(|range| range.width()).fold(0.0, f64::max);
        travel
            .iter()
            .map(|range| range.width() + 1e-6 * (range.size() + 1e-3 * widest) + 1e-60)
            .collect()
    }

    /// Takes in a step of the first so many `states`.
    pub(super) fn add(
        &mut self,
        states: usize,
        approximation: &Approximation,
        drift: &Drift,
        fineness: f64,
    ) {
        let Approximation { variables, sizes, defects, .. } = approximation;
        let carriage = &drift.carriage;
        for ((travel, sizes), &pushed) in self.travel.iter_mut().zip(sizes).zip(&carriage.pushed) {
            *travel = travel.hull(sizes.range + within(pushed));
        }
        let mut swelling: f64 = 0.0;
        let mut outweighs = false;
        self.last = 0.0;
        for (axis, scale) in self.scales().into_iter().enumerate().take(states) {
            let Error { time, space, kink, .. } = defects[axis];
            let radius = carriage.radii[1][axis];
            let share = |error: f64| error / (scale + radius);
            self.timing += share(time);
            self.coarse += share(carriage.left_out[axis] + 0.05 * carriage.pushed[axis] / fineness);
            self.curved += share(space);
            self.kinked += share(kink);
            self.peak = self.peak.max(radius / scale);
            self.last = self.last.max(radius / (sizes[axis].spread + 1e-5 * scale));
            swelling = swelling.max(share(drift.stray[axis]));
            outweighs |= radius > scale;
            for (weight, terms) in self.monomials.iter_mut().zip(&variables[axis].0) {
                *weight += terms[0].abs() / scale;
            }
        }
        self.swollen += swelling;
        self.swelling = if outweighs { self.swelling + swelling } else { 0.0 };
    }
}
