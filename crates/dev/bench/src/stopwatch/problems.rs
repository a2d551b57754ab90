//! How soon the agents' methods solve the example problems, and how well they keep a deadline.

use std::hint::black_box;

use reachbox_problem::ReachProblem;
use reachbox_reach::{
    Budget, Interval, Method, Phase, Problem, Settings, System, TimeBudget, Tube, WorkBudget, reach,
};
use reachbox_solver::{Automaton, Truth};

use crate::{Clock, best_ms};

/// The calls from which a percentile is taken.
const CALLS: usize = 500;
/// The search for a budget that meets a goal gives up here, in nominal milliseconds.
const MOST_MS: f64 = 10_000.0;

pub(crate) const HELD_QUADCOPTER: Example = Example {
    text: include_str!("../../../../../examples/problems/quadcopter-held.toml"),
    width: 4.804,
};
pub(crate) const MODEL_CAR: Example =
    Example { text: include_str!("../../../../../examples/problems/bicycle.toml"), width: 0.0017 };
pub(crate) const VAN_DER_POL: Example = Example {
    text: include_str!("../../../../../examples/problems/van-der-pol.toml"),
    width: f64::INFINITY,
};
pub(crate) const LAUB_LOOMIS: Example = Example {
    text: include_str!("../../../../../examples/problems/laub-loomis.toml"),
    width: f64::INFINITY,
};

/// A problem file. Its goal is a safe verdict, with the first state no wider than `width` at the end.
pub(crate) struct Example {
    text: &'static str,
    width: f64,
}

/// A problem with one mode, no parameters and steady inputs, as the library takes it.
struct Compiled {
    automaton: Automaton,
    system: System,
    initial: Vec<Interval>,
    inputs: Vec<Interval>,
}

/// Grants exactly this much work.
struct Units(u64);

impl Budget for Units {
    fn spend(&mut self, work: u32) -> bool {
        self.0.checked_sub(work.into()).inspect(|&left| self.0 = left).is_some()
    }
}

impl Example {
    pub(crate) fn read(&self) -> ReachProblem {
        ReachProblem::parse(self.text).expect("the examples are valid")
    }

    fn compiled(&self) -> Compiled {
        let automaton = self.read().automaton;
        let model = automaton.model();
        let states = Vec::from_iter(model.states.iter().map(|state| state.name.as_str()));
        let inputs = Vec::from_iter(model.inputs.iter().map(|input| input.name.as_str()));
        let rates = Vec::from_iter(model.modes[0].rates.iter().map(String::as_str));
        Compiled {
            system: System::new(&states, &inputs, &rates).expect("the examples are valid"),
            initial: model.states.iter().map(|state| state.initial.hull()).collect(),
            inputs: model.inputs.iter().map(|input| input.schedule[0].1.hull()).collect(),
            automaton,
        }
    }

    /// The time of a whole call that ends with the first pass to meet the goal, and of the check.
    pub(crate) fn ms_to_goal(&self, method: Method, clock: Clock) -> f64 {
        let problem = self.compiled();
        let work = self.work_to_goal(&problem, method);
        best_ms(clock, || self.is_met(&problem, &refine(&problem, method, &mut Units(work))))
    }

    /// The mean over all the passes that face lifting needs to meet the goal.
    pub(crate) fn ms_per_lift(&self, clock: Clock) -> f64 {
        let problem = self.compiled();
        let work = self.work_to_goal(&problem, Method::FaceLifting);
        let lift = || refine(&problem, Method::FaceLifting, &mut Units(work));
        let steps: u64 = lift().passes().iter().map(|pass| pass.steps).sum();
        best_ms(clock, lift) / steps as f64
    }

    /// Of calls that take `examples` in turn, and that each use up `budget_ms` of real time.
    pub(crate) fn percentile_ms(
        examples: &[Self],
        budget_ms: f64,
        percent: usize,
        clock: Clock,
    ) -> f64 {
        let problems = Vec::from_iter(examples.iter().map(Self::compiled));
        let mut times_ms = Vec::from_iter(problems.iter().cycle().take(CALLS).map(|problem| {
            let start_ms = clock();
            black_box(refine(problem, Method::Best, &mut TimeBudget::new(budget_ms, clock)));
            clock() - start_ms
        }));
        times_ms.sort_by(f64::total_cmp);
        times_ms[(CALLS * percent).div_ceil(100) - 1]
    }

    fn work_to_goal(&self, problem: &Compiled, method: Method) -> u64 {
        let budgets_ms = std::iter::successors(Some(1.0), |ms| Some(4.0 * ms));
        let ample = budgets_ms
            .take_while(|&ms| ms < MOST_MS)
            .map(|ms| refine(problem, method, &mut WorkBudget::from_ms(ms)))
            .find(|tube| self.is_met(problem, tube))
            .expect("the goal can be met");
        let passes = ample.passes();
        let falls_short = |work| !self.is_met(problem, &refine(problem, method, &mut Units(work)));
        passes[passes.partition_point(|pass| falls_short(pass.work))].work
    }

    fn is_met(&self, problem: &Compiled, tube: &Tube) -> bool {
        let misses = |bounds| problem.automaton.is_unsafe(0, Interval::ENTIRE, bounds) == Truth::No;
        tube.shortfall().is_none()
            && tube.final_bounds()[0].width() <= self.width
            && (!problem.automaton.has_unsafe_set() || tube.steps().all(|step| misses(step.bounds)))
    }
}

/// Refines for as long as the budget allows.
fn refine(problem: &Compiled, method: Method, budget: &mut dyn Budget) -> Tube {
    let Compiled { automaton, system, initial, inputs } = problem;
    let phases = &[Phase { until_s: automaton.model().horizon_s, inputs }];
    reach(&Problem { system, initial, phases }, &Settings { method, tolerance: 0.0 }, budget)
}
