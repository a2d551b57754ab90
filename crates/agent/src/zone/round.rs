//! Discs, balls and ellipses, and their outsides.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

/// The states where a sum of squares is at most `bound`, or at least that.
///
/// Each interval holds a number that is not known exactly. Proofs cover every choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// From one to [`Round::MAX_SQUARES`].
    pub squares: Vec<Square>,
    /// The square of the radius. If it is negative, the inside is empty.
    pub bound: Interval,
    /// Whether the sum must be at least the bound.
    pub is_outside: bool,
    /// Whether the boundary is left out.
    pub strict: bool,
}

/// `weight * (sum of coefficient * state[index] - centre)^2`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Square {
    /// Positive.
    pub weight: Interval,
    /// Indices of states, with their coefficients.
    pub terms: Vec<(usize, Interval)>,
    /// The sum at which the square is zero.
    pub centre: Interval,
}

impl Round {
    /// Enough for a ball in space.
    pub const MAX_SQUARES: usize = 3;

    /// The states that are not in it.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self { is_outside: !self.is_outside, strict: !self.strict, ..self.clone() }
    }

    /// Roughly the root of the bound, with the bound's sign.
    pub fn radius(&self) -> f64 {
        let bound = self.bound.mid();
        bound.abs().sqrt().copysign(bound)
    }

    /// Holds, over a box, a number that is positive outside the set and negative inside. A state that
    /// the box lacks may be anything.
    pub(super) fn excess(&self, bounds: &[Interval]) -> Interval {
        let mut excess = -self.bound;
        for square in &self.squares {
            let mut offset = -square.centre;
            for &(index, coefficient) in &square.terms {
                let state = bounds.get(index).copied().unwrap_or(Interval::ENTIRE);
                offset = offset + coefficient * state;
            }
            excess = excess + square.weight * offset.sqr();
        }
        if self.is_outside { -excess } else { excess }
    }
}
