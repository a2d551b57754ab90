//! How errors move during a step.
//!
//! In τ, a true state's offset e from the series obeys e' = Je + Bv + defect, where v are the
//! signals' offsets, and J and B are the step's length times the rates' mean slopes between the two.
//! J is close to A(τ), its value on the central trajectory. So e is the sum of three parts:
//!
//! | Part | Is |
//! |---|---|
//! | M(τ)·e(0) | Where M is a polynomial that nearly solves M' = AM |
//! | b·V + A(0)b·W | Where b is B at the start, V the integral of v, and W that of V |
//! | The rest | Pushed by all that those leave out, and bounded by the comparison theorem |

use super::slopes::{Carriage, Slopes};
use super::term::Error;
use crate::rounding::{dot, greater, padded, sums};
use crate::work::Stop;

/// A guess is this much larger than its last test needed, so that the next test mostly passes.
const HEADROOM: f64 = 1.125;
/// The rounds in which a bound on the errors has to agree with the slopes that it allows.
const ROUNDS: usize = 5;
/// Errors over this share of a state's travel are worth a closer mean of the slopes, in so many parts.
const LARGE: f64 = 1e-3;
const PARTS: usize = 6;

pub(super) struct Drift {
    /// The first two parts.
    pub(super) carriage: Carriage,
    /// Bounds (J − A)·e + (B − b)·v.
    pub(super) stray: Vec<f64>,
    /// Bounds the third part throughout.
    pub(super) rest: Vec<f64>,
}

impl Drift {
    /// J is bounded only while the errors keep within a guess. If that implies that they keep
    /// strictly within it, they can never reach it.
    pub(super) fn new(
        slopes: &Slopes,
        carriage: Carriage,
        defects: &[Error],
        scales: &[f64],
    ) -> Result<Self, Stop> {
        let axes = 0..defects.len();
        let steady = Vec::from_iter(
            axes.clone().map(|axis| padded(defects[axis].total() + carriage.defect[axis])),
        );
        let [start, end] = &carriage.radii;
        let known = Vec::from_iter(
            axes.clone().map(|axis| padded(greater(start[axis], end[axis]) + carriage.slack(axis))),
        );
        let is_large = known.iter().zip(scales).any(|(known, scale)| *known > LARGE * scale);
        let mut guess =
            Vec::from_iter(axes.clone().map(|axis| 1.02 * known[axis] + 2.0 * steady[axis]));
        for _ in 0..ROUNDS {
            let stray = slopes.stray(&guess, if is_large { PARTS } else { 1 })?;
            let rest = slopes.rest(&sums(&steady, &stray), &carriage.left_out)?;
            if sums(&known, &rest).iter().zip(&guess).all(|(implied, guess)| implied < guess) {
                return Ok(Self { carriage, stray, rest });
            }
            for axis in axes.clone() {
                guess[axis] =
                    greater(guess[axis], 1.01 * known[axis] + HEADROOM * HEADROOM * rest[axis]);
            }
        }
        Err(Stop::Unbounded)
    }
}

impl Slopes<'_, '_> {
    /// Bounds the rest, if it is pushed by at most `steady` at any moment, and by `brief` in all.
    ///
    /// A bound that is more than what it implies cannot be reached; and nor can what it implies.
    fn rest(&self, steady: &[f64], brief: &[f64]) -> Result<Vec<f64>, Stop> {
        let axes = steady.len();
        let implied = |axis: usize, rest: &[f64]| {
            let row = &self.size[axis];
            let fed = dot(&row[..axis], &rest[..axis]) + dot(&row[axis + 1..], &rest[axis + 1..]);
            let [of_steady, of_brief] = self.gains[axis];
            padded(of_steady * (steady[axis] + fed) + of_brief * brief[axis])
        };
        let mut rest = sums(steady, brief);
        for _ in 0..axes + 8 {
            let mut holds = true;
            for axis in 0..axes {
                let implied = implied(axis, &rest);
                // NaN fails the test too.
                let is_bound = implied <= rest[axis] && rest[axis].is_finite();
                if !is_bound {
                    holds = false;
                    rest[axis] = HEADROOM * implied;
                }
            }
            if holds {
                for axis in (0..axes).chain((0..axes).rev()) {
                    rest[axis] = implied(axis, &rest);
                }
                return Ok(rest);
            }
        }
        Err(Stop::Unbounded)
    }
}
