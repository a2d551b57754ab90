//! Reach problem files.

use reachbox_reach::{Interval, Settings, WorkBudget};
use reachbox_scenario::problem::ReachProblem;

use crate::text_file::parsed;

/// A problem that is accepted gives a finite tube, which starts from all of its initial box.
pub fn check(bytes: &[u8]) -> bool {
    let Some(problem) = parsed(bytes, ReachProblem::parse) else { return false };
    assert!(are_finite(&problem.initial));
    assert!(are_finite(&problem.inputs));

    let tube = problem.reach(&Settings::default(), &mut WorkBudget::from_ms(0.05));
    assert!((0.0..=problem.horizon_s).contains(&tube.reached_s()));
    assert_eq!(tube.shortfall().is_none(), tube.reached_s() == problem.horizon_s);
    assert_eq!(tube.final_bounds().len(), problem.states.len());
    assert!(are_finite(tube.final_bounds()));
    assert!(tube.steps().all(|step| are_finite(step.bounds)));
    if let Some(first) = tube.steps().next() {
        for (&bounds, &initial) in first.bounds.iter().zip(&problem.initial) {
            assert_eq!(bounds.hull(initial), bounds, "the first step misses an initial state");
        }
    }
    true
}

fn are_finite(intervals: &[Interval]) -> bool {
    intervals.iter().all(|interval| interval.is_finite())
}
