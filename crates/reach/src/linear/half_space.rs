//! One linear inequality over numbered states.

use serde::{Deserialize, Serialize};

use crate::Interval;

/// The states where the sum of `coefficient * state[index]` is at most `bound`.
///
/// Each interval holds a number that is not known exactly. Proofs cover every choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HalfSpace {
    /// Indices of states, with their coefficients.
    pub terms: Vec<(usize, Interval)>,
    /// The right-hand side.
    pub bound: Interval,
    /// Whether the boundary is left out.
    pub strict: bool,
}

impl HalfSpace {
    /// The states that are not in this half-space.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self {
            terms: self.terms.iter().map(|&(index, factor)| (index, -factor)).collect(),
            bound: -self.bound,
            strict: !self.strict,
        }
    }

    /// Holds the sum less the bound over a box: positive outside the half-space. A state that the
    /// box lacks may be anything.
    #[doc(hidden)]
    pub fn excess(&self, bounds: &[Interval]) -> Interval {
        self.terms.iter().fold(-self.bound, |sum, &(index, coefficient)| {
            sum + coefficient * bounds.get(index).copied().unwrap_or(Interval::ENTIRE)
        })
    }
}
