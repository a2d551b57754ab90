//! Proves that a box misses the intersection of half-spaces that each meet it.
//!
//! A sum of the inequalities with non-negative weights holds wherever they all do, so a box that
//! misses such a sum misses the intersection. By Farkas' lemma, some weights show any miss. A
//! linear program proposes them, and is not trusted: intervals check the sum.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::HalfSpace;
use crate::Interval;

/// Scaled coefficients below this are hidden from the solver, which they would only unsettle.
const NEGLIGIBLE: f64 = 1e-9;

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

/// The weights whose sum has the greatest least excess over the box: its excess at the centre,
/// less what each state can take off that.
fn propose_weights(half_spaces: &[&HalfSpace], bounds: &[Interval]) -> Option<Vec<f64>> {
    let mut program = Problem::new(OptimizationDirection::Maximize);
    let mut shares = Vec::new();
    let mut slopes = vec![Vec::new(); bounds.len()];
    for half in half_spaces {
        // Scaled so that the box is a unit cube and each excess spans one, whatever the units.
        let excess = half.excess(bounds);
        let scale = excess.width();
        let share = program.add_var(excess.mid() / scale, (0.0, 1.0));
        shares.push((share, scale));
        for (index, slopes) in slopes.iter_mut().enumerate() {
            let terms = half.terms.iter().filter(|term| term.0 == index);
            let slope = terms.map(|term| term.1.mid()).sum::<f64>() * bounds[index].width() / scale;
            if slope.abs() > NEGLIGIBLE {
                slopes.push((share, slope));
            }
        }
    }
    program.add_constraint(shares.iter().map(|&(share, _)| (share, 1.0)), ComparisonOp::Eq, 1.0);
    for slopes in slopes.iter().filter(|slopes| !slopes.is_empty()) {
        // At least the absolute slope of the sum, which acts over half the cube's side.
        let steepness = program.add_var(-0.5, (0.0, f64::INFINITY));
        for sign in [1.0, -1.0] {
            let row = slopes.iter().copied().chain([(steepness, sign)]);
            let side = if sign > 0.0 { ComparisonOp::Ge } else { ComparisonOp::Le };
            program.add_constraint(row, side, 0.0);
        }
    }
    let solution = program.solve().ok()?.into_solution().ok()?;
    Some(shares.iter().map(|&(share, scale)| solution.var_value(share) / scale).collect())
}
