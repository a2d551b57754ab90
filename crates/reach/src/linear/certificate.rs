//! Proves that a box misses the intersection of half-spaces that each meet it.
//!
//! A sum of the inequalities with non-negative weights holds wherever they all do, so a box that
//! misses such a sum misses the intersection. By Farkas' lemma, some weights show any miss. A
//! linear program proposes them, and is not trusted: intervals check the sum.

use super::{HalfSpace, simplex};
use crate::Interval;

/// Every index in `half_spaces` must lie within `bounds`.
pub(super) fn is_found(half_spaces: &[&HalfSpace], bounds: &[Interval]) -> bool {
    propose_weights(half_spaces, bounds).is_some_and(|weights| {
        weighted_sum(half_spaces, &weights, bounds.len()).excess(bounds).lo() > 0.0
    })
}

fn weighted_sum(half_spaces: &[&HalfSpace], weights: &[f64], states: usize) -> HalfSpace {
    let mut sum = HalfSpace {
        terms: (0..states).map(|index| (index, Interval::ZERO)).collect(),
        bound: Interval::ZERO,
        strict: false,
    };
    for (half, &weight) in half_spaces.iter().zip(weights).filter(|(_, weight)| **weight > 0.0) {
        let weight = Interval::point(weight);
        for &(index, coefficient) in &half.terms {
            sum.terms[index].1 = sum.terms[index].1 + weight * coefficient;
        }
        sum.bound = sum.bound + weight * half.bound;
    }
    sum
}

/// Looks for the point of the box that is deepest inside all the half-spaces. The prices of their
/// rows in that program are the weights whose sum has the greatest least excess over the box.
///
/// It is scaled so that the box is a unit cube and each excess spans one, whatever the units. The
/// unknowns are the point's coordinates, then its depth plus one, which is never negative.
fn propose_weights(half_spaces: &[&HalfSpace], bounds: &[Interval]) -> Option<Vec<f64>> {
    let is_used = |state: &usize| half_spaces.iter().flat_map(|h| &h.terms).any(|t| t.0 == *state);
    let states: Vec<usize> = (0..bounds.len()).filter(is_used).collect();
    let unit = |column: usize| (0..=states.len()).map(move |other| f64::from(other == column));
    let mut rows = Vec::new();
    for half in half_spaces {
        let excess = half.excess(bounds);
        let slope = |&state: &usize| {
            let terms = half.terms.iter().filter(|term| term.0 == state);
            terms.map(|term| term.1.mid()).sum::<f64>() * bounds[state].width() / excess.width()
        };
        let mut row: Vec<f64> = states.iter().map(slope).collect();
        let at_lowest_corner = excess.mid() / excess.width() - row.iter().sum::<f64>() / 2.0;
        row.extend([1.0, 1.0 - at_lowest_corner]);
        rows.push(row);
    }
    rows.extend((0..states.len()).map(|column| unit(column).chain([1.0]).collect()));
    let prices = simplex::prices(rows, &Vec::from_iter(unit(states.len())))?;
    let weight = |(half, price): (&&HalfSpace, f64)| price / half.excess(bounds).width();
    Some(half_spaces.iter().zip(prices).map(weight).collect())
}
