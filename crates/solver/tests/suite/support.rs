//! What the other modules share.

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use core::prelude::v1::test;
use reachbox_problem::ReachProblem;
use reachbox_reach::{Interval, WorkBudget};
use reachbox_solver::{Automaton, Method, Options, Solution};
#[cfg(target_arch = "wasm32")]
pub(crate) use wasm_bindgen_test::wasm_bindgen_test as test;

/// Far more than any of these problems needs, in nominal milliseconds.
const AMPLE_MS: f64 = 5000.0;

pub(crate) fn compiled(text: &str) -> Automaton {
    ReachProblem::parse(text).unwrap_or_else(|error| panic!("{error}")).automaton
}

pub(crate) fn solved_with(text: &str, options: Options, budget_ms: f64) -> Solution {
    let solution = compiled(text).solve(options, &mut WorkBudget::from_ms(budget_ms), None);
    let mut now_s = 0.0;
    for timed in &solution.tube {
        assert!(timed.start_s == now_s && timed.end_s > now_s, "the tube has a gap at {now_s} s");
        assert!(timed.bounds.iter().all(|range| range.is_finite()));
        now_s = timed.end_s;
    }
    assert_eq!(now_s, solution.reached_s);
    solution
}

/// Refined until there is little to gain.
pub(crate) fn solved(text: &str) -> Solution {
    solved_with(text, Options::default(), AMPLE_MS)
}

/// As far as the first proof or witness.
pub(crate) fn decided(text: &str) -> Solution {
    solved_with(text, Options { method: Method::Best, prove: true }, AMPLE_MS)
}

#[track_caller]
pub(crate) fn assert_safe(text: &str) -> Solution {
    let solution = decided(text);
    assert_eq!((&solution.doubt, &solution.warnings), (&None, &Vec::new()), "{text}");
    solution
}

#[track_caller]
pub(crate) fn assert_doubt(solution: &Solution, words: &str) {
    assert!(
        solution.doubt.as_ref().is_some_and(|doubt| doubt.contains(words)),
        "{:?}",
        solution.doubt
    );
}

/// Asserts that `range` holds `[lo, hi]`, which is known to twelve digits, and exceeds it by at most `slack`.
#[track_caller]
pub(crate) fn assert_encloses(range: Interval, [lo, hi]: [f64; 2], slack: f64) {
    let doubt = 1e-12 * lo.abs().max(hi.abs());
    assert!(
        range.lo() <= lo + doubt && hi - doubt <= range.hi(),
        "{range:?} loses part of [{lo}, {hi}]"
    );
    assert!(
        lo - range.lo() <= slack && range.hi() - hi <= slack,
        "{range:?} is loose about [{lo}, {hi}]"
    );
}

/// Asserts that every box for a moment holds a state, to within `tolerance`.
#[track_caller]
pub(crate) fn assert_holds(solution: &Solution, at_s: f64, state: &[f64], tolerance: f64) {
    let first = solution.tube.partition_point(|timed| timed.end_s < at_s);
    for timed in solution.tube[first..].iter().take_while(|timed| timed.start_s <= at_s) {
        let holds = |(range, x): (&Interval, &f64)| {
            range.lo() - tolerance <= *x && *x <= range.hi() + tolerance
        };
        assert!(
            timed.bounds.iter().zip(state).all(holds),
            "{state:?} at {at_s} s is outside {timed:?}"
        );
    }
}
