//! Shares a budget between the methods and the search for a witness.

use reachbox_reach::Budget;
use serde::{Deserialize, Serialize};

use crate::boxes::BoxMethods;
use crate::coverage::Coverage;
use crate::hybrid::{Aim, Cells};
use crate::linear::{LinearSystem, Pass};
use crate::schedule::Schedule;
use crate::tube::Tube;
use crate::witness::{Search, prove_linear};
use crate::work::{Meter, Stop};
use crate::{Automaton, Method, Solution, Witness, explanation};

/// The tolerance of each linear pass. Only a question that is still open gets more than the first few.
const TOLERANCES: [f64; 7] = [2e-2, 2e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
const ROUTINE_PASSES: usize = 3;
/// Refining for tightness alone ends when a round gains less than this share of every width.
const LEAST_GAIN: f64 = 0.01;
/// The box methods' first share of work, and the share up to which they go on without gaining.
const FIRST_SHARE: u64 = 100_000;
const TRIAL_SHARE: u64 = 5_000_000;

/// Choices that affect how tight a tube is and what it costs, but never its soundness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    /// One that does not apply gives way to [`Method::Best`], with a warning.
    pub method: Method,
    /// Whether to stop at the first proof or witness.
    pub prove: bool,
}

impl Automaton {
    /// Refines until the budget is spent or there is little to gain. `progress` is told of what is
    /// known so far, each time that the work done has about doubled.
    pub fn solve(
        &self,
        options: Options,
        budget: &mut dyn Budget,
        mut progress: Option<&mut dyn FnMut(&Solution)>,
    ) -> Solution {
        let schedule = Schedule::of(self);
        let meter = &mut Meter::new(budget);
        let mut solver = Solver::new(self, &schedule, options);
        let mut told = 0;
        while let Some(task) = solver.next_task().filter(|_| meter.spend(1)) {
            let before = meter.spent;
            solver.perform(task, meter);
            solver.spent[task as usize] += meter.spent - before;
            if let Some(progress) =
                progress.as_mut().filter(|_| meter.spent > 2 * told && !meter.is_empty)
            {
                told = meter.spent;
                progress(&solver.solution(false));
            }
        }
        solver.solution(meter.is_empty)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// A finer linear pass.
    Linear,
    /// Refine the cell that is in most trouble.
    Mend,
    /// Refine all cells.
    Tighten,
    /// Give the box methods a larger share.
    Boxes,
    /// Simulate one more trial.
    Search,
}

impl Task {
    const ALL: [Self; 5] = [Self::Linear, Self::Mend, Self::Tighten, Self::Boxes, Self::Search];

    /// A unit of work on it counts as this many.
    fn handicap(self) -> u64 {
        match self {
            Self::Linear | Self::Mend | Self::Tighten => 1,
            Self::Search => 4,
            Self::Boxes => 8,
        }
    }
}

struct Solver<'a> {
    automaton: &'a Automaton,
    schedule: &'a Schedule,
    options: Options,
    warnings: Vec<String>,
    /// The work spent on each task, and whether it has nothing more to give.
    spent: [u64; 5],
    is_done: [bool; 5],
    linear: Option<LinearSystem>,
    linear_passes: usize,
    cells: Option<Cells<'a>>,
    boxes: Option<BoxMethods<'a>>,
    box_share: u64,
    box_gain: f64,
    box_passes: Vec<(Method, usize)>,
    /// What the methods other than Taylor models have proved together.
    others: Option<Tube>,
    search: Search<'a>,
    witness: Option<Witness>,
}

impl<'a> Solver<'a> {
    fn new(automaton: &'a Automaton, schedule: &'a Schedule, mut options: Options) -> Self {
        let linear = LinearSystem::of(automaton);
        let objection = match options.method {
            Method::Linear if linear.is_none() => {
                Some("The linear method needs linear rates, and no modes")
            }
            Method::Taylor | Method::FaceLifting if !automaton.is_continuous() => {
                Some("Only Taylor models follow modes")
            }
            _ => None,
        };
        options.method = if objection.is_some() { Method::Best } else { options.method };
        let is_left_out = |task| match (options.method, task) {
            (_, Task::Search) => false,
            (Method::Best, Task::Linear) => linear.is_none(),
            (Method::Best, Task::Boxes) => !automaton.is_continuous(),
            (Method::Best | Method::TaylorModels, Task::Mend | Task::Tighten) => false,
            (Method::Linear, Task::Linear)
            | (Method::Taylor | Method::FaceLifting, Task::Boxes) => false,
            _ => true,
        };
        Self {
            automaton,
            schedule,
            options,
            warnings: Vec::from_iter(
                objection.map(|why| format!("{why}, so the default method was used.")),
            ),
            spent: [0; 5],
            is_done: Task::ALL.map(is_left_out),
            linear,
            linear_passes: 0,
            cells: None,
            boxes: None,
            box_share: FIRST_SHARE,
            box_gain: 1.0,
            box_passes: Vec::new(),
            others: None,
            search: Search::new(automaton),
            witness: None,
        }
    }

    fn is_proved(&self) -> bool {
        self.others.as_ref().is_some_and(|tube| tube.trouble_s().is_infinite())
            || self.cells.as_ref().is_some_and(Cells::prove_safety)
    }

    /// What is still to be shown. Even a proof that stops at a witness has a tube as far as that.
    fn aim(&self) -> Aim {
        let until_s =
            self.witness.as_ref().filter(|_| self.options.prove).map(|witness| witness.entry.at_s);
        Aim {
            safety: self.witness.is_none() && !self.is_proved(),
            until_s: until_s.unwrap_or(self.automaton.model.horizon_s),
        }
    }

    /// Of the tasks that could help, the one that has had least work.
    fn next_task(&self) -> Option<Task> {
        let Aim { safety, until_s } = self.aim();
        let is_bounded = self
            .others
            .as_ref()
            .is_some_and(|tube| tube.stop.is_none() || tube.reached_s() > until_s)
            || self.cells.as_ref().is_some_and(|cells| cells.stop_s() > until_s);
        let is_open = (safety || !is_bounded) && !self.has_reached_a_breakdown();
        let is_done = |task: Task| self.is_done[task as usize];
        let wants_tightness = !self.options.prove && is_bounded;
        let could_help = |&task: &Task| match (task, &self.cells) {
            _ if is_done(task) => false,
            (Task::Linear, _) => {
                is_open
                    || (wants_tightness
                        && (self.linear_passes < ROUTINE_PASSES || self.boxes_lack_proof()))
            }
            (Task::Search, _) => {
                let is_begun = self.others.is_some() || self.cells.is_some();
                let is_due = is_begun && (is_done(Task::Linear) || self.linear_passes > 1);
                safety && is_due && !self.search.is_over(self.is_in_contact())
            }
            _ if !is_done(Task::Linear) && self.linear_passes < ROUTINE_PASSES => false,
            // Once the linear method has answered, the others can gain only what it lost to rounding.
            (Task::Boxes, _) if self.linear_passes > 0 && !is_open => {
                wants_tightness && self.box_gain > LEAST_GAIN
            }
            _ if !is_done(Task::Linear) || (self.linear_passes > 0 && !is_open) => false,
            // A tube that the box methods alone have finished is mostly far too wide.
            (Task::Mend, Some(cells)) if wants_tightness && cells.stop_s().is_finite() => true,
            (Task::Mend, cells) => is_open || cells.as_ref().is_some_and(Cells::have_leaks),
            (Task::Tighten, cells) => {
                let is_mended = !is_open || is_done(Task::Mend);
                wants_tightness
                    && is_mended
                    && cells.as_ref().is_some_and(|cells| cells.stop_s().is_infinite())
            }
            (Task::Boxes, cells) => {
                let is_promising = self.box_share <= TRIAL_SHARE || self.box_gain > LEAST_GAIN;
                is_open
                    || (wants_tightness
                        && is_promising
                        && cells.as_ref().is_none_or(Cells::are_loose))
            }
        };
        let tasks = Task::ALL.into_iter().filter(could_help);
        tasks.min_by_key(|&task| self.spent[task as usize] * task.handicap())
    }

    /// Whether a tube goes nearly as far as a simulated trajectory that could not go on.
    fn has_reached_a_breakdown(&self) -> bool {
        let of_cells = self.cells.as_ref().map_or(0.0, Cells::stop_s);
        let reached_s = self.others.as_ref().map_or(0.0, Tube::reached_s).max(of_cells);
        self.search
            .breakdown
            .is_some_and(|(at_s, _)| (0.999 * at_s..=1.001 * at_s).contains(&reached_s))
    }

    fn is_in_contact(&self) -> bool {
        self.others.as_ref().is_some_and(|tube| tube.contact_s.is_some())
            || self.cells.as_ref().is_some_and(Cells::are_in_contact)
    }

    /// Whether safety is proved of the set, but could not be read off its boxes.
    fn boxes_lack_proof(&self) -> bool {
        let is_first_doubt = self.linear_passes < ROUTINE_PASSES + 2;
        is_first_doubt
            && self.is_proved()
            && self.others.as_ref().is_some_and(|tube| !tube.boxes_are_clear(self.automaton))
    }

    fn perform(&mut self, task: Task, meter: &mut Meter) {
        let aim = self.aim();
        let goes_on = match (task, &mut self.cells) {
            (Task::Linear, _) => self.linear_pass(meter),
            (Task::Boxes, _) => self.box_attempt(meter),
            (Task::Search, _) => {
                self.witness = self.search.advance(meter);
                true
            }
            (Task::Mend | Task::Tighten, None) => {
                self.cells = Some(Cells::new(self.automaton, self.schedule, meter));
                true
            }
            (Task::Mend, Some(cells)) => cells.mend(aim, meter),
            (Task::Tighten, Some(cells)) => {
                let before = cells.tube();
                cells.tighten(meter) && before.gain_to(&cells.tube()) > LEAST_GAIN
            }
        };
        self.is_done[task as usize] = !goes_on;
    }

    /// Says whether a finer one may do better.
    fn linear_pass(&mut self, meter: &mut Meter) -> bool {
        let Self { automaton, schedule, .. } = *self;
        let Some(system) = &self.linear else { return false };
        let tolerance = TOLERANCES[self.linear_passes];
        let initial = &automaton.initial_bounds();
        let (coverage, extremes) =
            Pass { automaton, system, initial, schedule, tolerance, ends_inside: false }.run(meter);
        if coverage.contact_s.is_some() && self.witness.is_none() && !automaton.model.is_widened {
            let proved = |trial| prove_linear(automaton, system, &trial, tolerance, meter);
            self.witness = extremes.trials(automaton).into_iter().find_map(proved);
        }
        self.linear_passes += usize::from(!matches!(coverage.stop, Some((_, Stop::BudgetSpent))));
        let gain = self.include(Tube::of(automaton, &[&coverage]));
        let is_promising =
            self.linear_passes < ROUTINE_PASSES || gain > 1e-6 && self.is_near_miss();
        coverage.stop.is_none()
            && self.linear_passes < TOLERANCES.len()
            && (is_promising || self.boxes_lack_proof())
    }

    /// Whether every unsafe atom is linear, so that finer passes come ever nearer to its exact range.
    fn is_near_miss(&self) -> bool {
        let hazards = &self.automaton.modes[0].hazards;
        let is_half_space = |atoms: Vec<usize>| {
            atoms.len() <= 1
                && atoms.iter().all(|&atom| self.automaton.atoms[atom].affine.is_some())
        };
        hazards.iter().all(|(part, _)| is_half_space(part.atoms()))
    }

    /// Says whether a larger share may do better.
    fn box_attempt(&mut self, meter: &mut Meter) -> bool {
        self.boxes = self.boxes.take().or_else(|| BoxMethods::of(self.automaton, self.schedule));
        let Some(boxes) = &self.boxes else { return false };
        let is_alone = self.options.method != Method::Best && !self.options.prove;
        let attempt = boxes.attempt(
            self.options.method,
            if is_alone { u64::MAX } else { self.box_share },
            meter,
        );
        self.box_share = self.box_share.saturating_mul(4);
        self.box_passes = attempt.passes.into();
        let before = self.tube();
        self.include(attempt.tube);
        self.box_gain = before.gain_to(&self.tube());
        !attempt.is_settled
    }

    /// Gives the gain.
    fn include(&mut self, tube: Tube) -> f64 {
        let Some(known) = self.others.take() else {
            self.others = Some(tube);
            return 1.0;
        };
        // A pass that is no worse replaces the last, which keeps the boxes few.
        let is_no_worse = tube.trouble_s() >= known.trouble_s()
            && tube.gain_to(&known) < LEAST_GAIN / 10.0
            && tube.boxes.len() >= known.boxes.len();
        let both = if is_no_worse { tube } else { tube.intersection(&known, self.automaton) };
        known.gain_to(self.others.insert(both))
    }

    fn tube(&self) -> Tube {
        match (self.cells.as_ref().map(Cells::tube), &self.others) {
            (Some(tube), Some(others)) => tube.intersection(others, self.automaton),
            (Some(tube), None) => tube,
            (None, Some(others)) => others.clone(),
            (None, None) => Tube::of(self.automaton, &[&Coverage::stopped(Stop::BudgetSpent)]),
        }
    }

    fn solution(&self, is_out_of_budget: bool) -> Solution {
        let tube = self.tube();
        let mut leaks = Vec::from_iter(
            tube.leaks.iter().map(|&leak| explanation::warning(self.automaton, leak)),
        );
        leaks.dedup();
        let of_cells = self.cells.as_ref().map_or(0, |cells| cells.passes);
        let passes = [(Method::Linear, self.linear_passes), (Method::TaylorModels, of_cells)];
        Solution {
            doubt: explanation::doubt(&tube, self.witness.as_ref(), &self.search, is_out_of_budget),
            witness: self.witness.clone(),
            warnings: self.warnings.iter().cloned().chain(leaks).collect(),
            passes: passes
                .iter()
                .chain(&self.box_passes)
                .copied()
                .filter(|&(_, count)| count > 0)
                .collect(),
            reached_s: tube.reached_s(),
            final_bounds: tube.last,
            patches: tube.patches,
            tube: tube.boxes,
        }
    }
}
