//! Faults found in published implementations of face lifting, and their near relations. Every
//! method is tried for each.

use std::f64::consts::FRAC_PI_2;

use reachbox_reach::{Interval, Shortfall};

use crate::oracle::{self, nearest, precise};
use crate::support::{assert_encloses, exact, holds_exactly, solve, test};

#[test]
fn initial_uncertainty_is_kept() {
    for tube in solve(&[("x", [98.0, 102.0], "v"), ("v", [9.75, 10.25], "2")], 2.0) {
        assert_encloses(tube.final_bounds()[0], [121.5, 126.5], 0.01);
        assert_encloses(tube.final_bounds()[1], [13.75, 14.25], 1e-9);
    }
}

#[test]
fn large_rates_are_not_clamped() {
    for tube in solve(&[("x", [0.0, 1.0], "200000"), ("y", [0.0, 0.0], "-2^100")], 1.0) {
        assert_encloses(tube.final_bounds()[0], [200_000.0, 200_001.0], 1e-6);
        assert!(tube.final_bounds()[1].contains(-(2_f64.powi(100))));
    }
}

#[test]
fn a_rate_is_bounded_between_corners_too() {
    let [best, lifted, taylor] =
        solve(&[("x", [-1.0, 1.0], "0"), ("y", [0.0, 0.0], "1 - x^2")], 1.0);
    // Taylor's pieces are straight, so they only approach a parabola.
    for (tube, slack) in [(best, 1e-9), (lifted, 1e-9), (taylor, 0.1)] {
        assert_encloses(tube.final_bounds()[1], [0.0, 1.0], slack);
    }
}

#[test]
fn distance_is_between_boxes_not_their_corners() {
    let distance = |a: [Interval; 2], b: [Interval; 2]| {
        ((a[0] - b[0]).sqr() + (a[1] - b[1]).sqr()).sqrt().lo()
    };
    let (long, short) = (Interval::new(-50.0, 50.0), Interval::new(-1.0, 1.0));
    assert_eq!(distance([long, short], [short, long]), 0.0);
    assert!((8.999..=9.0).contains(&distance([long, short], [short, Interval::new(10.0, 11.0)])));
}

#[test]
fn division_by_a_range_that_holds_zero_is_not_finite() {
    for divisor in [[-1.0, 1.0], [0.0, 1.0], [-1.0, -0.0], [0.0, 0.0]] {
        assert_eq!(Interval::point(1.0) / Interval::new(divisor[0], divisor[1]), Interval::ENTIRE);
    }
}

#[test]
fn rounding_is_outward_in_states_and_in_time() {
    for tube in solve(&[("clock", [0.0; 2], "1"), ("x", [1e9; 2], "0.1")], 0.7) {
        assert!(
            tube.steps().all(|s| s.bounds[0].contains(s.start_s) && s.bounds[0].contains(s.end_s))
        );
        assert_encloses(tube.final_bounds()[0], [0.7; 2], 1e-11);
        assert!(holds_exactly(tube.final_bounds()[1], &(exact(1e9) + exact(0.7) / exact(10.0))));
    }
}

#[test]
fn a_box_holds_the_middle_of_its_step() {
    for tube in solve(&[("x", [0.0; 2], "v"), ("v", [1.0; 2], "-1")], 2.1) {
        assert_encloses(tube.hull_between(1.0, 1.0).unwrap()[0], [0.5; 2], 0.01);
    }
}

#[test]
fn a_rate_that_is_undefined_inside_the_box_stops_the_tube() {
    for rate in ["1/x", "atan(1/x)", "0*log(x^2)", "min(1, sqrt(x))", "x^0.5", "x^-2", "tan(2*x)"] {
        for tube in solve(&[("x", [-1.0, 1.0], rate)], 1.0) {
            assert_eq!(
                (tube.reached_s(), tube.shortfall()),
                (0.0, Some(Shortfall::Undefined)),
                "{rate}"
            );
        }
    }
}

#[test]
fn a_tube_stops_shortly_before_its_solution_ends() {
    let clock = ("t", [0.0; 2], "1");
    for (rate, end_s, why) in [
        ("tan(t)", FRAC_PI_2, Shortfall::Undefined),
        ("sqrt(1 - t)", 1.0, Shortfall::Undefined),
        ("x^2", 1.0, Shortfall::Unbounded),
    ] {
        for tube in solve(&[clock, ("x", [1.0; 2], rate)], 2.0) {
            assert!(
                (0.99 * end_s..=end_s).contains(&tube.reached_s()),
                "{rate}: {}",
                tube.reached_s()
            );
            assert_eq!(tube.shortfall(), Some(why));
        }
    }
}

#[test]
fn overflow_stops_the_tube_while_it_is_finite() {
    for tube in solve(&[("x", [1e308; 2], "1e308")], 1.0) {
        assert_eq!(tube.shortfall(), Some(Shortfall::Unbounded));
        assert!(tube.reached_s() > 0.7 && tube.steps().all(|step| step.bounds[0].is_finite()));
    }
}

#[test]
fn solutions_that_are_not_unique_are_all_held() {
    // From zero, x may rest for any time and then follow a parabola.
    for tube in solve(&[("x", [0.0; 2], "sqrt(abs(x))")], 2.0) {
        assert!(tube.final_bounds()[0].contains(0.0));
        assert!(tube.final_bounds()[0].contains(tube.reached_s().powi(2) / 4.0));
    }
}

#[test]
fn a_huge_power_holds_its_value() {
    let base = "1.0000001744401625369818020772072486579418182373046875";
    let range: Interval = format!("{base}^3e9").parse().unwrap();
    let value = oracle::pow(base.parse().unwrap(), 3e9);
    assert!(precise(range.lo()) <= value && value <= precise(range.hi()), "{range:?}");
    assert_encloses(range, [1.884430884444358e227; 2], 2e212);
}

#[test]
fn a_power_is_held_when_its_exponent_less_one_is_no_double() {
    let exponent = (1_u64 << 54) as f64;
    let rate = format!("x^{exponent:.0}");
    for x in [[1.0, 1.0_f64.next_up()], [-1.0_f64.next_up(), -1.0]] {
        let [best, lifted, taylor] = solve(&[("x", x, "0"), ("y", [0.0; 2], &rate)], 1.0);
        assert_eq!(best.shortfall(), None);
        for tube in [best, lifted, taylor] {
            let ends = x.map(|x| nearest(&oracle::pow(x, exponent)) * tube.reached_s());
            assert!(ends.iter().all(|&y| tube.final_bounds()[1].contains(y)), "{x:?}");
        }
    }
}
