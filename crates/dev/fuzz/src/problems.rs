//! Reach problems, in TOML and in lines.

use reachbox_problem::plot::{Plot, View};
use reachbox_problem::{ReachProblem, Slider};
use reachbox_reach::{Interval, WorkBudget};
use reachbox_scenario::decode_text;
use reachbox_solver::Options;

use crate::text_file::parsed;

/// A problem that is accepted gives a finite tube, which starts from its initial box and can be drawn.
pub fn check(bytes: &[u8]) -> bool {
    let Some(problem) = parsed(bytes, ReachProblem::parse) else { return false };
    let model = problem.model();
    let initial = Vec::from_iter(model.states.iter().map(|state| state.initial.hull()));
    assert!(are_finite(&initial));
    assert!(model.parameters.iter().all(|parameter| parameter.range.hull().is_finite()));
    for input in &model.inputs {
        assert_eq!(input.schedule[0].0, 0.0);
        assert!(input.schedule.is_sorted_by(|(a, _), (b, _)| a < b));
        assert!(input.schedule.iter().all(|(_, range)| range.hull().is_finite()));
    }
    let text = decode_text(bytes).expect("it was read");
    assert!(problem.sliders.iter().all(|Slider { span, .. }| text.get(span.clone()).is_some()));

    let solution =
        &problem.automaton.solve(Options::default(), &mut WorkBudget::from_ms(0.05), None);
    assert!((0.0..=model.horizon_s).contains(&solution.reached_s));
    assert!(solution.doubt.is_some() || solution.reached_s == model.horizon_s);
    assert!(solution.doubt.is_some() || solution.witness.is_none());
    assert_eq!(solution.final_bounds.len(), problem.states.len());
    assert!(are_finite(&solution.final_bounds));
    assert!(solution.tube.iter().all(|timed| are_finite(&timed.bounds)));
    // An invariant may cut the initial box.
    let is_whole = model.modes[model.initial_mode].invariant.is_empty();
    if let Some(first) = solution.tube.first().filter(|_| is_whole) {
        for (&bounds, &initial) in first.bounds.iter().zip(&initial) {
            assert_eq!(bounds.hull(initial), bounds, "the first box misses an initial state");
        }
    }

    let samples = &problem.automaton.samples(2, &mut WorkBudget::from_ms(0.05));
    let svg =
        Plot { problem: &problem, solution, samples }.panel(View::defaults(&problem)[0], 200, 200);
    assert!(svg.lines().all(|line| !line.starts_with("<path") || !line.contains("NaN")));
    true
}

fn are_finite(intervals: &[Interval]) -> bool {
    intervals.iter().all(|interval| interval.is_finite())
}
