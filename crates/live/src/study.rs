//! One reach problem, solved again and again with a growing budget, to show it being refined.

use reachbox_agent::{Config, Forecast, Tick};
use reachbox_reach::{Budget, Interval, Method, Settings, System, Tube, WorkBudget};
use serde::{Deserialize, Serialize};

/// The first budget tried, in nominal milliseconds. Each later one is twice the last.
const LEAST_BUDGET_MS: f64 = 0.002;
/// A drawing of a tube has no more boxes than this.
const MAX_BOXES: usize = 400;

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
    /// The greatest budget to try.
    pub budget_ms: f64,
}

/// What a worker says of a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress {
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
}

impl Study {
    /// The study of what an agent computed at a tick, by the paper's method.
    pub fn after(tick: &Tick, config: &Config, budget_ms: f64) -> Self {
        let model = &config.model;
        Self {
            states: model.state_names().map(String::from).collect(),
            inputs: model.other_names().map(String::from).collect(),
            rates: model.states.iter().map(|state| state.rate.clone()).collect(),
            forecast: Forecast::after(tick, config),
            budget_ms,
        }
    }

    /// Tells of each budget that pays for another pass. Fails if a rate is not well formed.
    pub fn run(&self, mut tell: impl FnMut(Progress)) -> Result<(), String> {
        let [states, inputs, rates] = [&self.states, &self.inputs, &self.rates]
            .map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        let system = System::new(&states, &inputs, &rates).map_err(|fault| fault.error.message)?;
        let settings = Settings { method: Method::FaceLifting, ..Settings::default() };
        let mut budget_ms = LEAST_BUDGET_MS;
        let mut passes = 0;
        loop {
            let mut budget = WorkBudget::from_ms(budget_ms);
            let tube = self.forecast.solve(&system, &settings, &mut budget);
            // With budget to spare, refining stopped of itself.
            let is_last = budget.spend(1) || 2.0 * budget_ms > self.budget_ms;
            let is_first_and_last = is_last && passes == 0;
            if tube.passes().len() > passes || is_first_and_last {
                passes = tube.passes().len();
                tell(Progress::Refined(refinement(budget_ms, &tube)));
            }
            if is_last {
                tell(Progress::Done);
                return Ok(());
            }
            budget_ms *= 2.0;
        }
    }
}

fn refinement(budget_ms: f64, tube: &Tube) -> Refinement {
    Refinement {
        budget_ms,
        passes: tube.passes().len(),
        step_s: tube.passes().last().map_or(0.0, |pass| pass.step_s),
        boxes: coarse_boxes(tube),
        last: tube.final_bounds().to_vec(),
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
