//! The paper's Algorithm 1: pass after pass with a halved step, for as long as the budget lasts.

use crate::budget::Meter;
use crate::tube::MAX_BOXES;
use crate::{Budget, Pass, Problem, Shortfall, Tube, face_lifting};

/// The first pass is coarse, so that even a small budget reaches the horizon.
const FIRST_PASS_STEPS: usize = 16;
/// Ends refinement under an endless budget, at about a hundred million steps.
const MAX_PASSES: usize = 24;
/// The least share of a state's travel that counts as its width. Without it, the set from a
/// single starting point would halve on every pass and never settle.
const LEAST_WIDTH_PER_TRAVEL: f64 = 0.25;
/// What rounding may add to a state's width in one step, as a share of the state's size.
const ROUNDING_PER_STEP: f64 = 4.0 * f64::EPSILON;

/// How to compute a tube.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The tightest method there is. At present that is face lifting.
    #[default]
    Best,
    /// The paper's method. Its error is proportional to the step size.
    FaceLifting,
}

/// Choices that affect how tight a tube is and what it costs, but never its soundness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// How to compute the tube.
    pub method: Method,
    /// Refining stops once a pass shrinks the final set by less than this share of its width in
    /// every state, and no box lasts more than this share of the horizon (or they are as many as
    /// a tube keeps).
    pub tolerance: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { method: Method::Best, tolerance: 1e-4 }
    }
}

/// Computes a tube that holds every trajectory of `problem`.
///
/// The result is the tightest pass that reached the horizon, or else the one that got furthest.
pub fn reach(problem: &Problem, settings: &Settings, budget: &mut dyn Budget) -> Tube {
    let mut best = Tube::starting_at(problem.initial, 0);
    if let Err(shortfall) = problem.check() {
        best.shortfall = Some(shortfall);
        return best;
    }
    best.shortfall = Some(Shortfall::BudgetSpent);

    let run_pass = match settings.method {
        Method::Best | Method::FaceLifting => face_lifting::run_pass,
    };
    let mut meter = Meter::new(budget);
    let mut passes = Vec::new();
    for steps in (0..MAX_PASSES).map(|halvings| FIRST_PASS_STEPS << halvings) {
        let step_s = problem.horizon_s() / steps as f64;
        let mut tube = Tube::starting_at(problem.initial, steps + problem.phases.len());
        tube.shortfall = run_pass(problem, step_s, &mut meter, &mut tube).err();
        if tube.shortfall == Some(Shortfall::BudgetSpent) {
            if tube.reached_s() > best.reached_s() {
                best = tube;
            }
            break;
        }
        passes.push(Pass {
            method: Method::FaceLifting,
            step_s,
            steps: tube.step_count(),
            work: meter.spent(),
            reached_s: tube.reached_s(),
            final_bounds: tube.final_bounds().to_vec(),
        });
        let outcome = compare(&tube, &best, settings.tolerance);
        if outcome != Outcome::Worse {
            best = tube;
        }
        let boxes_are_short = steps >= MAX_BOXES || steps as f64 * settings.tolerance >= 1.0;
        if outcome == Outcome::Settled && boxes_are_short {
            break;
        }
    }
    best.passes = passes;
    best
}

/// How a pass compares with the best one before it.
#[derive(PartialEq)]
enum Outcome {
    Better,
    /// Both are complete, and they end in much the same set.
    Settled,
    /// Finer steps can do worse, for as long as they are too coarse for a stiff system.
    Worse,
}

fn compare(fine: &Tube, best: &Tube, tolerance: f64) -> Outcome {
    if fine.reached_s() < best.reached_s() {
        return Outcome::Worse;
    }
    let (None, Some(travel)) = (best.shortfall, fine.hull_between(0.0, fine.reached_s())) else {
        return Outcome::Better;
    };
    let mut outcome = Outcome::Settled;
    for (state, travel) in travel.into_iter().enumerate() {
        let [before, after] = [best, fine].map(|tube| tube.final_bounds()[state].width());
        let width = after.max(LEAST_WIDTH_PER_TRAVEL * travel.width());
        let rounding = ROUNDING_PER_STEP * fine.step_count() as f64 * travel.abs().hi();
        let negligible = tolerance * width + rounding;
        if before - after > negligible {
            return Outcome::Better;
        } else if after - before > negligible {
            outcome = Outcome::Worse;
        }
    }
    outcome
}
