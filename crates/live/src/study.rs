//! One reach problem, solved again and again with a growing budget, to show it being refined.

use reachbox_agent::{Config, Forecast, Method, Tick};
use reachbox_reach::{Budget, Formulas, Interval, Polytope, Settings, System, Tube, WorkBudget};
use reachbox_scenario::problem::ReachProblem;
use reachbox_sim::{KeyedRng, integrate};
use serde::{Deserialize, Serialize};

/// The first budget tried, in nominal milliseconds. Each later one is twice the last.
const LEAST_BUDGET_MS: f64 = 0.002;
/// A drawing of a tube has no more boxes than this.
const MAX_BOXES: usize = 400;
/// How many trajectories are sampled, at how many times, and how often their inputs jump.
const SAMPLES: u32 = 24;
const SAMPLE_STEPS: u32 = 240;
const STEPS_PER_JUMP: u32 = 30;

/// A reach problem, as the page hands it to a worker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    /// The states' names.
    pub states: Vec<String>,
    /// The inputs' names.
    pub inputs: Vec<String>,
    /// Each state's derivative.
    pub rates: Vec<String>,
    /// The initial box, and the inputs' ranges.
    pub forecast: Forecast,
    /// The states to avoid.
    pub unsafe_set: Option<Polytope>,
    /// Reasons not to take its verdict at face value.
    pub warnings: Vec<String>,
    /// How to compute the tube.
    pub method: Method,
    /// The greatest budget to try.
    pub budget_ms: f64,
}

/// What a worker says of a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress {
    /// Trajectories, each as its states at even times from zero to the horizon, or to where it ends.
    Sampled(Vec<Vec<Vec<f64>>>),
    /// It has started on this budget.
    Trying(f64),
    /// A larger budget gave a new tube.
    Refined(Refinement),
    /// There is no more to come.
    Done,
}

/// The tube that one budget buys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refinement {
    /// The budget, in nominal milliseconds.
    pub budget_ms: f64,
    /// How many passes it paid for.
    pub passes: usize,
    /// The step of the last.
    pub step_s: f64,
    /// Each box's start, end and bounds.
    pub boxes: Vec<(f64, f64, Vec<Interval>)>,
    /// Bounds where the last box ends.
    pub last: Vec<Interval>,
    /// Why the problem is not proved safe, if it is not.
    pub doubt: Option<String>,
}

impl Study {
    /// The study of a problem file.
    pub fn of(problem: &ReachProblem, method: Method, budget_ms: f64) -> Self {
        let ReachProblem {
            states,
            input_names,
            rates,
            unsafe_set,
            warnings,
            initial,
            inputs,
            horizon_s,
            ..
        } = problem.clone();
        let forecast = Forecast { initial, phases: vec![(horizon_s, inputs)] };
        Self {
            states,
            inputs: input_names,
            rates,
            forecast,
            unsafe_set,
            warnings,
            method,
            budget_ms,
        }
    }

    /// The study of what an agent computed at a tick, by the paper's method.
    pub fn after(tick: &Tick, config: &Config, budget_ms: f64) -> Self {
        let model = &config.model;
        Self {
            states: model.state_names().map(String::from).collect(),
            inputs: model.other_names().map(String::from).collect(),
            rates: model.states.iter().map(|state| state.rate.clone()).collect(),
            forecast: Forecast::after(tick, config),
            unsafe_set: None,
            warnings: Vec::new(),
            method: Method::FaceLifting,
            budget_ms,
        }
    }
    /// The time between the states of a sampled trajectory.
    pub fn sample_step_s(&self) -> f64 {
        self.forecast.horizon_s() / f64::from(SAMPLE_STEPS)
    }

    /// Tells of each budget that pays for another pass. Fails if a rate is not well formed.
    pub fn run(&self, mut tell: impl FnMut(Progress)) -> Result<(), String> {
        let [states, inputs, rates] = [&self.states, &self.inputs, &self.rates]
            .map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        let system = System::new(&states, &inputs, &rates).map_err(|fault| fault.error.message)?;
        let formulas = Formulas::new(&[states, inputs].concat(), &rates)
            .map_err(|fault| fault.error.message)?;
        tell(Progress::Sampled(
            (0..SAMPLES).map(|number| self.sample(&formulas, number)).collect(),
        ));

        let settings = Settings { method: self.method.into(), ..Settings::default() };
        let mut budget_ms = LEAST_BUDGET_MS;
        let mut passes = 0;
        loop {
            tell(Progress::Trying(budget_ms));
            let mut budget = WorkBudget::from_ms(budget_ms);
            let tube = self.forecast.solve(&system, &settings, &mut budget);
            // With budget to spare, refining stopped of itself.
            let is_last = budget.spend(1) || 2.0 * budget_ms > self.budget_ms;
            let is_first_and_last = is_last && passes == 0;
            if tube.passes().len() > passes || is_first_and_last {
                passes = tube.passes().len();
                tell(Progress::Refined(self.refinement(budget_ms, &tube)));
            }
            if is_last {
                tell(Progress::Done);
                return Ok(());
            }
            budget_ms *= 2.0;
        }
    }

    fn refinement(&self, budget_ms: f64, tube: &Tube) -> Refinement {
        let met = self
            .unsafe_set
            .as_ref()
            .and_then(|set| tube.steps().find(|step| !set.misses(step.bounds)));
        let early = |secs: f64| (secs * 1e3).floor() / 1e3;
        let doubt = match (met, tube.shortfall()) {
            (Some(step), _) => {
                Some(format!("the tube may meet the unsafe set from {:.3} s", early(step.start_s)))
            }
            (None, Some(shortfall)) => {
                Some(format!("the tube ends at {:.3} s, as {shortfall}", early(tube.reached_s())))
            }
            (None, None) => None,
        };
        let passes = tube.passes().len();
        let step_s = tube.passes().last().map_or(0.0, |pass| pass.step_s);
        Refinement {
            budget_ms,
            passes,
            step_s,
            boxes: coarse_boxes(tube),
            last: tube.final_bounds().to_vec(),
            doubt,
        }
    }

    /// One true trajectory. Values are drawn mostly from the ends of their ranges, which go furthest.
    fn sample(&self, rates: &Formulas, number: u32) -> Vec<Vec<f64>> {
        let draw = |ranges: &[Interval], keys: &[u32]| -> Vec<f64> {
            let mut rng = KeyedRng::new(number.into(), keys);
            ranges
                .iter()
                .map(|range| range.lo() + range.width() * rng.between(-1.0, 2.0).clamp(0.0, 1.0))
                .collect()
        };
        let mut path = vec![draw(&self.forecast.initial, &[])];
        let step_s = self.sample_step_s();
        for step in 0..SAMPLE_STEPS {
            // An input is taken from the phase in which its step starts, which is the narrower.
            let phase = self
                .forecast
                .phases
                .iter()
                .find(|(until_s, _)| f64::from(step) * step_s < *until_s);
            let inputs = draw(phase.map_or(&[], |(_, inputs)| inputs), &[step / STEPS_PER_JUMP]);
            let mut rates =
                |state: &[f64], out: &mut [f64]| rates.evaluate(&[state, &inputs].concat(), out);
            let Some(next) = integrate(&path[path.len() - 1], step_s, &mut rates) else { break };
            path.push(next);
        }
        path
    }
}

fn coarse_boxes(tube: &Tube) -> Vec<(f64, f64, Vec<Interval>)> {
    let steps: Vec<_> = tube.steps().collect();
    let merged = steps.chunks(steps.len().div_ceil(MAX_BOXES).max(1)).filter_map(|run| {
        let start_s = run.first()?.start_s;
        let end_s = run.last()?.end_s;
        Some((start_s, end_s, tube.hull_between(start_s, end_s)?))
    });
    merged.collect()
}
