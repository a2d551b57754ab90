//! A quick search for a point of a box that lies in some half-spaces.
//!
//! It only spares a linear program, and a wrong "found" costs a proof but never makes one, so it
//! is free to round as it likes.

use super::HalfSpace;
use crate::Interval;

const SWEEPS: usize = 8;
/// Going past a boundary, not just to it, ends the search in a few sweeps.
const OVERSHOOT: f64 = 1.5;

/// Starts in the middle of the box, and steps across each boundary that it is outside of.
pub(super) fn is_found(half_spaces: &[&HalfSpace], bounds: &[Interval]) -> bool {
    let mut point: Vec<f64> = bounds.iter().map(|range| range.mid()).collect();
    (0..SWEEPS).any(|_| {
        let mut is_inside = true;
        for half in half_spaces {
            let terms = half.terms.iter().map(|&(index, factor)| (index, factor.mid()));
            let sum: f64 = terms.clone().map(|(index, factor)| factor * point[index]).sum();
            let excess = sum - half.bound.mid();
            if excess > 0.0 {
                is_inside = false;
                let norm: f64 = terms.clone().map(|(_, factor)| factor * factor).sum();
                for (index, factor) in terms {
                    let moved = point[index] - OVERSHOOT * excess * factor / norm;
                    point[index] = moved.clamp(bounds[index].lo(), bounds[index].hi());
                }
            }
        }
        is_inside
    })
}
