//! Boxes against polytopes, checked by exact elimination.

use std::cell::Cell;

use proptest::array::uniform3;
use proptest::collection::vec;
use reachbox_reach::{HalfSpace, Interval, Polytope};

use crate::support::{for_all, test};

/// The inequality `row[0]*x + row[1]*y + row[2]*z <= row[3]`.
type Row = [i64; 4];

/// Fourier-Motzkin elimination, in integers.
fn is_feasible(mut rows: Vec<Row>) -> bool {
    for axis in 0..3 {
        let mut rest: Vec<Row> = rows.iter().copied().filter(|row| row[axis] == 0).collect();
        for up in rows.iter().filter(|row| row[axis] > 0) {
            for down in rows.iter().filter(|row| row[axis] < 0) {
                rest.push(std::array::from_fn(|k| up[axis] * down[k] - down[axis] * up[k]));
            }
        }
        rows = rest;
    }
    rows.iter().all(|row| row[3] >= 0)
}

fn half_space(coefficients: &[f64], bound: f64) -> HalfSpace {
    let terms = coefficients.iter().copied().map(Interval::point).enumerate().collect();
    HalfSpace { terms, bound: Interval::point(bound), strict: false }
}

#[test]
fn a_miss_is_proved_exactly_when_there_is_one() {
    let rows = vec((uniform3(-4..=4_i64), -8..=4_i64), 1..6);
    let sides = uniform3((-5..=0_i64, 0..=8_i64));
    let joint_misses = Cell::new(0);
    for_all(3000, (rows, sides, uniform3(-20..=20)), |(rows, sides, exponents)| {
        // Each axis has a unit of its own: a power of two, so that nothing is rounded.
        let units = exponents.map(|exponent| 2_f64.powi(exponent));
        let halves = rows.iter().map(|(factors, bound)| {
            half_space(&[0, 1, 2].map(|k| factors[k] as f64 / units[k]), *bound as f64)
        });
        let bounds = [0, 1, 2].map(|k| {
            let (lo, length) = sides[k];
            Interval::new(lo as f64 * units[k], (lo + length) as f64 * units[k])
        });
        let mut all: Vec<Row> = rows.iter().map(|&([a, b, c], bound)| [a, b, c, bound]).collect();
        for (axis, (lo, length)) in sides.into_iter().enumerate() {
            for (sign, bound) in [(-1, -lo), (1, lo + length)] {
                let mut face = [0, 0, 0, bound];
                face[axis] = sign;
                all.push(face);
            }
        }
        let misses = Polytope::new(halves.clone().collect()).misses(&bounds);
        assert_eq!(misses, !is_feasible(all));
        let alone = halves.map(|half| Polytope::new(vec![half])).any(|one| one.misses(&bounds));
        joint_misses.set(joint_misses.get() + u32::from(misses && !alone));
    });
    assert!(joint_misses.get() > 100, "{joint_misses:?} misses needed several constraints");
}

#[test]
fn a_box_just_off_the_tip_of_a_wedge_misses_it() {
    let wedge = Polytope::new(vec![half_space(&[-1.0, 1.0], 0.0), half_space(&[-1.0, -1.0], 0.0)]);
    let ending_at = |x| [Interval::new(-1.0, x), Interval::new(-1.0, 1.0)];
    assert!(wedge.misses(&ending_at(-1e-9)));
    assert!(!wedge.misses(&ending_at(0.0)));
}

#[test]
fn a_strict_boundary_counts_as_touching() {
    let at_most_one = half_space(&[1.0], 1.0);
    let above_one = at_most_one.complement();
    assert!(above_one.strict);
    assert_eq!(above_one.complement(), at_most_one);
    let above_one = Polytope::new(vec![above_one]);
    assert!(above_one.misses(&[Interval::new(0.0, 0.999)]));
    assert!(!above_one.misses(&[Interval::new(0.0, 1.0)]));
}

#[test]
fn what_is_unknown_proves_nothing() {
    let unit = Interval::new(0.0, 1.0);
    let set = Polytope::new(vec![half_space(&[1.0, 1.0], -1.0), half_space(&[1.0, -1.0], 0.5)]);
    assert!(set.misses(&[unit, unit]));
    for bounds in [&[][..], &[unit], &[unit, Interval::ENTIRE], &[Interval::new(-1e308, 1e308); 2]]
    {
        assert!(!set.misses(bounds));
    }
    assert!(!Polytope::new(Vec::new()).misses(&[unit]));
    let vague = HalfSpace { terms: vec![(0, Interval::new(-2.0, 1.0))], ..half_space(&[], -1.0) };
    assert!(!Polytope::new(vec![vague]).misses(&[unit]));
}

#[test]
fn states_that_no_constraint_uses_may_be_unbounded() {
    let empty = Polytope::new(vec![half_space(&[1.0], 0.25), half_space(&[-1.0], -0.75)]);
    assert!(empty.misses(&[Interval::new(0.0, 1.0), Interval::ENTIRE]));
}

#[test]
fn a_box_is_surrounded_only_if_it_is_bounded_and_clear_of_every_face() {
    let field = Polytope::new(vec![half_space(&[1.0, 0.0], 5.0), half_space(&[1.0, 1.0], 8.0)]);
    let up_to = |x: f64, y: f64| [Interval::new(0.0, x), Interval::new(0.0, y)];
    assert!(field.surrounds(&up_to(4.0, 3.0)));
    for (x, y) in [(5.0, 0.0), (4.0, 4.0), (6.0, 0.0), (1.0, f64::INFINITY), (f64::MAX, f64::MAX)] {
        assert!(!field.surrounds(&up_to(x, y)), "{x}, {y}");
    }
    assert!(!field.surrounds(&[Interval::new(0.0, 1.0)]), "a state is missing");
    assert!(!field.surrounds(&[Interval::point(f64::NAN); 2]), "a state is not a number");
}
