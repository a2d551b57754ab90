//! Budgets, reasons and methods.

use reachbox_reach::WorkBudget;
use reachbox_solver::{Method, Options, Solution};

use crate::modes::ball;
use crate::support::{assert_doubt, assert_holds, compiled, decided, solved_with, test};

const PENDULUM: &str = "a'' = -sin(a); a(0) in [0.5, 1]; a'(0) = 0; until 20; unsafe: a > 1.02";

#[test]
fn a_tube_that_ends_says_whether_the_system_or_the_bounds_are_to_blame() {
    for (text, words, most_s) in [
        ("x' = x^2; x(0) in [1, 2]; until 1", "grows beyond all bounds by 0.5 s", 0.5),
        ("x' = x/1e-3; x(0) = 1; until 1", "grows beyond all bounds", 0.71),
        (
            "x' = -sqrt(x); x(0) = 1; until 3",
            "a rate becomes undefined on a simulated trajectory",
            2.0,
        ),
        (
            "x' = 1/(1 - t); x(0) = 0; until 3",
            "a rate becomes undefined on a simulated trajectory at 1 s",
            1.0,
        ),
    ] {
        let solution = solved_with(text, Options::default(), 500.0);
        assert_doubt(&solution, words);
        assert!(
            (0.4 * most_s..=most_s).contains(&solution.reached_s),
            "{text}: {}",
            solution.reached_s
        );
    }
}

#[test]
fn whatever_the_budget_the_answer_is_true() {
    for budget_ms in [0.0, 0.01, 0.1, 0.5, 2.0, 8.0] {
        let solution =
            solved_with("x' = -x^2; x(0) in [1, 2]; until 9", Options::default(), budget_ms);
        assert_eq!(solution.doubt.is_none(), solution.reached_s == 9.0);
        for at_s in (0..=90).map(|step| f64::from(step) / 10.0) {
            for start in [1.0, 0.5] {
                assert_holds(&solution, at_s, &[1.0 / (start + at_s)], 1e-12);
            }
        }
    }
    assert_doubt(&solved_with(PENDULUM, Options::default(), 0.0), "the budget ran out after 0 s");
}

#[test]
fn a_proof_stops_sooner_than_refining_and_progress_is_told() {
    let mut told = 0;
    let mut count = |_: &Solution| told += 1;
    let refined = compiled(PENDULUM).solve(
        Options::default(),
        &mut WorkBudget::from_ms(2000.0),
        Some(&mut count),
    );
    let proved = decided(PENDULUM);
    assert_eq!((&refined.doubt, &proved.doubt), (&None, &None));
    assert!(proved.passes[0].1 < refined.passes[0].1 && told > 1);
}

#[test]
fn a_method_that_does_not_apply_gives_way_with_a_warning() {
    for (text, method) in
        [(PENDULUM, Method::Linear), (&ball(3.0, "x <= 0 and v <= 0", ""), Method::FaceLifting)]
    {
        let solution = solved_with(text, Options { method, prove: true }, 2000.0);
        assert!(
            solution.doubt.is_none()
                && solution.warnings[0].ends_with("so the default method was used.")
        );
    }
}

#[test]
fn every_target_computes_the_same_bits() {
    let spring = "x'' = u - 4*x - x'/2 + sin(t); u(t) in [-0.1, 0.1]; x(0) in [0.9, 1.1]; x'(0) = 0; until 30; unsafe: x < -0.5";
    let mut digest = 0_u64;
    for text in [PENDULUM, spring, &ball(8.0, "x <= 0 and v <= 0", "'x >= 3.2', 't >= 4'")] {
        let solution = decided(text);
        let bounds = solution.tube.iter().flat_map(|timed| &timed.bounds);
        let entry = solution.witness.iter().flat_map(|witness| witness.entry.state.clone());
        for number in bounds.flat_map(|range| [range.lo(), range.hi()]).chain(entry) {
            digest = (digest.rotate_left(5) ^ number.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }
    assert_eq!(digest, 16_203_129_296_927_611_612);
}
