//! The paper's Algorithm 1: pass after pass of one method, each with half the step of the last.

use super::pass::PassInProgress;
use crate::budget::Meter;
use crate::face_lifting::Lifter;
use crate::stepper::Stepper;
use crate::system::Series;
use crate::taylor::Taylor;
use crate::tube::MAX_BOXES;
use crate::{Interval, Method, Pass, Problem, Shortfall, Tube};

/// The first pass is coarse, so that even a small budget reaches the horizon.
const FIRST_LIFTING_STEPS: usize = 16;
const FIRST_TAYLOR_STEPS: usize = 5;
/// Ends refinement under an endless budget, at about a hundred million steps.
const MAX_HALVINGS: u32 = 23;
/// The least share of a state's travel that counts as its width. Without it, the set from a
/// single starting point would halve on every pass and never settle.
const LEAST_WIDTH_PER_TRAVEL: f64 = 0.25;
/// What rounding may add to a state's width in one step, as a share of the state's size.
const ROUNDING_PER_STEP: f64 = 4.0 * f64::EPSILON;
/// One width or time is clearly less than another when it is under this share of it.
const CLEAR_LEAD: f64 = 0.99;
/// A method with no two passes to judge by gets as much work as its rival had at this tolerance,
/// and a hundred times as much at a tenth of it. A wide set may need many pieces to get anywhere.
const ROUGH: f64 = 0.01;
/// A great stride gains more than this share of a width.
const STRIDE: f64 = 0.05;

pub(super) struct Refiner<'a> {
    problem: Problem<'a>,
    /// With a series the method is Taylor's, and without one it is face lifting.
    series: Option<&'a Series>,
    tolerance: f64,
    current: Option<PassInProgress<'a>>,
    halvings: u32,
    /// The tightest pass that reached the horizon, or else the one that got furthest.
    best: Tube,
    /// What the last pass did for each state. Empty unless it and an earlier one were complete.
    changes: Vec<Change>,
    pub(super) is_settled: bool,
    pub(super) work: u64,
}

/// How a pass changed the final width of one state.
struct Change {
    width: f64,
    /// Finer steps can lose, for as long as they are too coarse for a stiff system.
    gain: f64,
    negligible: f64,
}

impl<'a> Refiner<'a> {
    pub(super) fn new(problem: &Problem<'a>, series: Option<&'a Series>, tolerance: f64) -> Self {
        Self {
            problem: *problem,
            series,
            tolerance,
            current: None,
            halvings: 0,
            best: Tube::stopped_at(problem.initial, Shortfall::BudgetSpent),
            changes: Vec::new(),
            is_settled: false,
            work: 0,
        }
    }

    /// Does about `work` more, or less if that ends a pass. Fails only when the budget is spent.
    pub(super) fn resume(
        &mut self,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Option<Pass>, Shortfall> {
        let mut current = self.current.take().unwrap_or_else(|| self.next_pass());
        let before = meter.spent();
        let outcome = current.resume(meter, before.saturating_add(work));
        self.work += meter.spent() - before;
        if let Ok(false) | Err(Shortfall::BudgetSpent) = outcome {
            self.current = Some(current);
            return outcome.map(|_| None);
        }
        current.tube.shortfall = outcome.err();
        let pass = Pass {
            method: if self.series.is_some() { Method::Taylor } else { Method::FaceLifting },
            step_s: current.step_s,
            steps: current.steps_taken,
            work: meter.spent(),
            reached_s: current.tube.reached_s(),
            final_bounds: current.tube.final_bounds().to_vec(),
        };
        self.judge(current.tube, pass.steps);
        Ok(Some(pass))
    }

    /// The best tube. A pass that was cut off counts only if it got furthest. If it got
    /// hardly further than one that failed, the cause of that failure says more than the budget.
    pub(super) fn finish(self) -> Tube {
        match self.current {
            Some(PassInProgress { mut tube, .. }) if tube.reached_s() > self.best.reached_s() => {
                let is_stuck = self.best.reached_s() > CLEAR_LEAD * tube.reached_s();
                tube.shortfall =
                    if is_stuck { self.best.shortfall } else { Some(Shortfall::BudgetSpent) };
                tube
            }
            _ => self.best,
        }
    }

    /// Whether work is better spent on `rival`. A method that has yet to reach the horizon may
    /// still do far better, so it gives way only while its rival is making great strides.
    pub(super) fn trails(&self, rival: &Self) -> bool {
        let mut ranges = self.best.final_bounds().iter().zip(rival.best.final_bounds());
        match (self.best.shortfall, rival.best.shortfall) {
            (None, None) => ranges.all(|(own, other)| own.width() >= CLEAR_LEAD * other.width()),
            (Some(_), None) => {
                rival.changes.iter().any(|change| change.gain > STRIDE * change.width)
            }
            (_, Some(_)) => false,
        }
    }

    /// Whether more passes may improve on a `rival` that has settled. If errors at least halve with
    /// the step, all later passes together gain no more than the last one did.
    pub(super) fn may_beat(&self, rival: &Self) -> bool {
        if self.changes.is_empty() {
            let is_undefined = self.best.shortfall == Some(Shortfall::Undefined);
            let patience = if is_undefined { 1.0 } else { (ROUGH / self.tolerance).max(1.0) };
            let is_due = (self.work as f64) < rival.work as f64 * patience * patience;
            return is_due || rival.best.shortfall.is_some();
        }
        self.changes.iter().zip(rival.best.final_bounds()).any(|(change, other)| {
            change.gain > change.negligible
                && other.width() - (change.width - change.gain) > change.negligible
        })
    }

    fn steps(&self) -> usize {
        let first = if self.series.is_some() { FIRST_TAYLOR_STEPS } else { FIRST_LIFTING_STEPS };
        first << self.halvings
    }

    fn next_pass(&self) -> PassInProgress<'a> {
        let problem = &self.problem;
        let steps = self.steps();
        let (stepper, boxes): (Box<dyn Stepper>, _) = match self.series {
            Some(series) => {
                (Box::new(Taylor::new(problem, series, steps)), Taylor::boxes_for(steps))
            }
            None => (Box::new(Lifter::new(problem)), steps),
        };
        PassInProgress::new(problem, stepper, steps, boxes)
    }

    /// Keeps the tube of a pass unless it is worse, and decides whether to go on.
    fn judge(&mut self, tube: Tube, steps_taken: u64) {
        self.changes = self.changes_by(&tube, steps_taken);
        let gained = self.changes.iter().any(|change| change.gain > change.negligible);
        let lost = self.changes.iter().any(|change| -change.gain > change.negligible);
        let agree = tube.shortfall.is_none() && self.best.shortfall.is_none() && !gained && !lost;
        if tube.reached_s() >= self.best.reached_s() && (gained || !lost) {
            self.best = tube;
        }
        // Boxes are looser than the final set by about one part in this.
        let steps = self.steps() as f64;
        let fineness = if self.series.is_some() { steps * steps } else { steps };
        let is_fine = fineness >= MAX_BOXES as f64 || fineness * self.tolerance >= 1.0;
        self.halvings += 1;
        // Taylor passes that have to cut their steps to the same length would only repeat this one.
        while self.series.is_some() && self.steps() as u64 <= steps_taken {
            self.halvings += 1;
        }
        self.is_settled = agree && is_fine || self.halvings > MAX_HALVINGS;
    }

    fn changes_by(&self, tube: &Tube, steps_taken: u64) -> Vec<Change> {
        let are_complete = tube.shortfall.is_none() && self.best.shortfall.is_none();
        let travel = tube.hull_between(0.0, tube.reached_s()).filter(|_| are_complete);
        let change = |(state, travel): (usize, Interval)| {
            let [before, width] = [&self.best, tube].map(|tube| tube.final_bounds()[state].width());
            let scale = width.max(LEAST_WIDTH_PER_TRAVEL * travel.width());
            let rounding = ROUNDING_PER_STEP * steps_taken as f64 * travel.size();
            Change { width, gain: before - width, negligible: self.tolerance * scale + rounding }
        };
        travel.into_iter().flatten().enumerate().map(change).collect()
    }
}
