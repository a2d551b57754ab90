//! The worker's job.

use js_sys::{Function, Uint8Array};
use reachbox_problem::ReachProblem;
use reachbox_problem::plot::SAMPLES;
use reachbox_reach::{Budget, TimeBudget};
use reachbox_solver::{Options, Solution};
use wasm_bindgen::prelude::*;

/// Simulating may take this share of the budget, besides the budget itself, up to a limit.
const SAMPLING_SHARE: f64 = 0.3;
const MOST_SAMPLING_MS: f64 = 300.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn now_ms() -> f64;
}

/// Solves a problem, and calls `tell` with what [`Answer`](crate::Answer) reads, as that improves.
/// It keeps quiet for the first `quiet_ms`, but for the last call. Says whether the budget ran out.
#[wasm_bindgen]
pub fn solve(text: &str, budget_ms: f64, quiet_ms: f64, tell: &Function) -> Result<bool, JsError> {
    let automaton = ReachProblem::parse(text)?.automaton;
    let sampling_ms = (SAMPLING_SHARE * budget_ms).min(MOST_SAMPLING_MS);
    let samples = automaton.samples(SAMPLES, &mut TimeBudget::new(sampling_ms, now_ms));
    let send = |solution: &Solution| {
        let bytes = postcard::to_allocvec(&(solution, &samples)).unwrap_throw();
        tell.call1(&JsValue::NULL, &Uint8Array::from(&bytes[..])).unwrap_throw();
    };
    let quiet_until_ms = now_ms() + quiet_ms;
    let mut progress = |solution: &Solution| {
        if now_ms() > quiet_until_ms {
            send(solution);
        }
    };
    let mut budget = TimeBudget::new(budget_ms, now_ms);
    let solution = automaton.solve(Options::default(), &mut budget, Some(&mut progress));
    let has_run_out = !budget.spend(u32::MAX);
    send(&solution);
    Ok(has_run_out)
}
