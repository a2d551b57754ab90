//! Refining for as long as the budget lasts, with one method or with both in turn.

mod pass;
mod refiner;

use refiner::Refiner;

use crate::budget::Meter;
use crate::{Budget, Method, Problem, Tube};

/// A turn does this much work, or an eighth of all that was done before it if that is more.
const SHORTEST_TURN: u64 = 1000;
/// A method that trails gets one unit of work for this many of its rival's.
const HANDICAP: u64 = 4;
/// The work that the second method may do for free: two coarse passes of a small system.
const HEAD_START: u64 = 10_000;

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
/// A method's result is its tightest pass that reached the horizon, or else the one that got
/// furthest.
pub fn reach(problem: &Problem, settings: &Settings, budget: &mut dyn Budget) -> Tube {
    if let Err(shortfall) = problem.check() {
        return Tube::stopped_at(problem.initial, shortfall);
    }
    let refiner = |series| Refiner::new(problem, series, settings.tolerance);
    let (mut first, mut second) = match (settings.method, problem.system.series()) {
        (Method::FaceLifting, _) | (_, None) => (refiner(None), None),
        (Method::Taylor, series) => (refiner(series), None),
        (Method::Best, series) => (refiner(None), Some(refiner(series))),
    };
    let mut meter = Meter::new(budget);
    let mut passes = Vec::new();
    while let Some(refiner) = whose_turn(&mut first, second.as_mut()) {
        // Nothing interrupts the first pass, so that a complete tube comes as early as it can.
        let work = if passes.is_empty() { u64::MAX } else { SHORTEST_TURN.max(meter.spent() / 8) };
        let Ok(pass) = refiner.resume(work, &mut meter) else { break };
        passes.extend(pass);
    }
    let mut tube = first.finish();
    if let Some(second) = second {
        tube = tube.intersection(second.finish());
    }
    tube.passes = passes;
    tube
}

/// The refiner that should work next, if either should.
fn whose_turn<'r, 'a>(
    first: &'r mut Refiner<'a>,
    second: Option<&'r mut Refiner<'a>>,
) -> Option<&'r mut Refiner<'a>> {
    let Some(second) = second else {
        return (!first.is_settled).then_some(first);
    };
    let weight = |own: &Refiner, rival| if own.trails(rival) { HANDICAP } else { 1 };
    let first_is_due = first.work * weight(first, second)
        <= second.work.saturating_sub(HEAD_START) * weight(second, first);
    match (first.is_settled, second.is_settled) {
        (true, true) => None,
        (true, false) => second.may_beat(first).then_some(second),
        (false, true) => first.may_beat(second).then_some(first),
        (false, false) if first_is_due => Some(first),
        (false, false) => Some(second),
    }
}
