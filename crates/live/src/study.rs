//! One reach problem, solved again and again with a growing budget, to show it being refined.

use reachbox_agent::Forecast;
use reachbox_reach::{Interval, Method, Settings, System, Tube, WorkBudget};
use serde::{Deserialize, Serialize};

/// The first budget tried, in nominal milliseconds, and how it grows.
const LEAST_BUDGET_MS: f64 = 0.002;
const GROWTH: f64 = 2.0;
/// A drawing of a tube has no more boxes than this.
const MAX_BOXES: usize = 256;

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
    /// Tells of each budget that pays for another pass. Fails if a rate is not well formed.
    pub fn run(&self, mut tell: impl FnMut(Progress)) -> Result<(), String> {
        let [states, inputs, rates] = [&self.states, &self.inputs, &self.rates]
            .map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        let system = System::new(&states, &inputs, &rates).map_err(|fault| fault.error.message)?;
        let settings = Settings { method: Method::FaceLifting, ..Settings::default() };
        let (mut budget_ms, mut passes) = (LEAST_BUDGET_MS, 0);
        while budget_ms <= self.budget_ms {
            let tube = self.forecast.solve(&system, &settings, &mut WorkBudget::from_ms(budget_ms));
            if let Some(pass) = tube.passes().get(passes..).and_then(<[_]>::last) {
                passes = tube.passes().len();
                let (boxes, last) = (coarse_boxes(&tube), tube.final_bounds().to_vec());
                tell(Progress::Refined(Refinement {
                    budget_ms,
                    passes,
                    step_s: pass.step_s,
                    boxes,
                    last,
                }));
            }
            budget_ms *= GROWTH;
        }
        tell(Progress::Done);
        Ok(())
    }
}

fn coarse_boxes(tube: &Tube) -> Vec<(f64, f64, Vec<Interval>)> {
    let steps: Vec<_> = tube.steps().collect();
    let merged = steps.chunks(steps.len().div_ceil(MAX_BOXES).max(1)).filter_map(|run| {
        let (start_s, end_s) = (run.first()?.start_s, run.last()?.end_s);
        Some((start_s, end_s, tube.hull_between(start_s, end_s)?))
    });
    merged.collect()
}
