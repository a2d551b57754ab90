//! How soon the solver comes to a proof, a witness or a width.

use reachbox_problem::ReachProblem;
use reachbox_reach::{Budget, WorkBudget};
use reachbox_solver::{Options, Solution};

use crate::{Clock, best_ms};

/// The search for a budget that meets a goal gives up here, in nominal milliseconds.
const MOST_MS: f64 = 60_000.0;

/// The time of a whole call on a problem's text, once it has been read. With no `widths`, it ends at
/// the first proof or witness. Otherwise it has about the least budget that narrows each named state
/// to its width at the horizon. It is NaN if that goal is not met.
pub fn ms_to_answer(text: &str, widths: &[(String, f64)], clock: Clock) -> f64 {
    let Ok(ReachProblem { automaton, states, .. }) = ReachProblem::parse(text) else {
        return f64::NAN;
    };
    let options = Options { prove: widths.is_empty(), ..Options::default() };
    let solve = |budget: &mut dyn Budget| automaton.solve(options, budget, None);
    let is_met = |solution: Solution| {
        let width = |name| {
            states
                .iter()
                .position(|state| state == name)
                .map(|state| solution.final_bounds[state].width())
        };
        let is_narrow =
            widths.iter().all(|(name, most)| width(name).is_some_and(|width| width <= *most));
        is_narrow
            && (solution.doubt.is_none()
                || solution.witness.is_some()
                || !solution.warnings.is_empty())
    };
    let least_ms = if options.prove { MOST_MS } else { 0.5 };
    let budgets_ms = std::iter::successors(Some(least_ms), |ms| Some(1.15 * ms));
    let found = budgets_ms
        .take_while(|&ms| ms <= MOST_MS)
        .find(|&ms| is_met(solve(&mut WorkBudget::from_ms(ms))));
    found.map_or(f64::NAN, |ms| best_ms(clock, || solve(&mut WorkBudget::from_ms(ms))))
}
