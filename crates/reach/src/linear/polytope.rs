//! The intersection of half-spaces.

use serde::{Deserialize, Serialize};

use super::{HalfSpace, certificate, witness};
use crate::Interval;

/// No budget covers the linear program, so one with more terms than this is not tried.
const MAX_PROGRAM_TERMS: usize = 400;

/// The states that lie in all of some half-spaces. It may be unbounded or empty; with no
/// half-spaces it is everything.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polytope {
    half_spaces: Vec<HalfSpace>,
}

impl Polytope {
    /// The intersection of `half_spaces`.
    pub fn new(half_spaces: Vec<HalfSpace>) -> Self {
        Self { half_spaces }
    }

    /// The half-spaces, as given.
    pub fn half_spaces(&self) -> &[HalfSpace] {
        &self.half_spaces
    }

    /// Whether the box is proved to lie in the polytope, clear of its boundary.
    #[doc(hidden)]
    pub fn surrounds(&self, bounds: &[Interval]) -> bool {
        self.half_spaces.iter().all(|half| half.excess(bounds).hi() < 0.0)
    }

    /// Whether the box is proved to have no point in the polytope or on its boundary.
    ///
    /// A linear program is solved only when the cheap tests for either answer fail.
    pub fn misses(&self, bounds: &[Interval]) -> bool {
        if self.half_spaces.iter().any(|half| half.excess(bounds).lo() > 0.0) {
            return true;
        }
        // A half-space that holds the whole box is no help. Leaving one out is always sound, so
        // those that involve an unbounded or missing state go too.
        let cuts_box = |half: &&HalfSpace| {
            let excess = half.excess(bounds);
            excess.hi() > 0.0
                && excess.is_finite()
                && half.terms.iter().all(|term| term.0 < bounds.len())
        };
        let cutting: Vec<&HalfSpace> = self.half_spaces.iter().filter(cuts_box).collect();
        cutting.len() > 1
            && cutting.iter().map(|half| half.terms.len()).sum::<usize>() <= MAX_PROGRAM_TERMS
            && !witness::is_found(&cutting, bounds)
            && certificate::is_found(&cutting, bounds)
    }
}
