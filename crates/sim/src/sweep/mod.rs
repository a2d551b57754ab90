//! What-if sweeps: one scenario, run many times over a range of one or two settings.
//!
//! A [`Sweep`] lists its runs, and adds up their outcomes in that order. Who flies them, and in
//! which order, is the caller's business. So the page and the command line give the same numbers.

mod edge;
mod measure;
mod outcome;
mod setting;

use reachbox_scenario::Scenario;
use serde::{Deserialize, Serialize};

pub use self::edge::Demand;
pub use self::measure::Measure;
pub use self::outcome::Outcome;
pub use self::setting::Setting;
use crate::Plan;

const MAX_STEPS: usize = 101;
const MAX_SEEDS: usize = 1_000;
const MAX_RUNS: usize = 100_000;

/// Evenly spaced values of one setting.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// The setting.
    pub setting: Setting,
    /// Its first and last value.
    pub range: [f64; 2],
    /// How many values.
    pub steps: usize,
}

impl Axis {
    /// Eleven values over a range that is worth trying.
    pub fn usual(setting: Setting) -> Self {
        Self { setting, range: setting.usual_range(), steps: 11 }
    }

    /// To twelve digits, so that three steps of 0.1 read as 0.3.
    pub fn value(&self, step: usize) -> f64 {
        let [from, to] = self.range;
        let value = from + (to - from) * step as f64 / (self.steps - 1).max(1) as f64;
        let scale = libm::exp10(11.0 - libm::log10(from.abs().max(to.abs()).max(1.0)).floor());
        (value * scale).round() / scale + 0.0
    }
}

/// A grid of points, each with a run for each seed. The first axis changes fastest.
#[derive(Clone, Debug)]
pub struct Sweep {
    base: Scenario,
    axes: Vec<Axis>,
    /// The values of the first axis. A search adds to them.
    across: Vec<f64>,
    demand: Option<Demand>,
    seeds: usize,
    /// By run, and so by point and then by seed.
    outcomes: Vec<Option<Outcome>>,
}

impl Sweep {
    /// `base` is valid, and seeds count up from its own. Fails with the cause if any run would not be valid.
    pub fn new(base: Scenario, axes: Vec<Axis>, seeds: usize) -> Result<Self, String> {
        match axes[..] {
            [a, b] if a.setting == b.setting => return Err("the two settings must differ".into()),
            [_] | [_, _] => {}
            _ => return Err("a sweep varies one or two settings".into()),
        }
        if !axes.iter().all(|axis| (1..=MAX_STEPS).contains(&axis.steps)) {
            return Err(format!("a setting takes from 1 to {MAX_STEPS} values"));
        }
        if !(1..=MAX_SEEDS).contains(&seeds) {
            return Err(format!("a sweep takes from 1 to {MAX_SEEDS} seeds"));
        }
        let runs = axes.iter().map(|axis| axis.steps).product::<usize>() * seeds;
        if runs > MAX_RUNS {
            return Err(format!("a sweep has at most {MAX_RUNS} runs, not {runs}"));
        }
        let across = (0..axes[0].steps).map(|step| axes[0].value(step)).collect();
        let sweep = Self { base, axes, across, demand: None, seeds, outcomes: vec![None; runs] };
        // Every limit on a setting is a range, so the corners of the grid stand for all of it.
        let row = sweep.axes[0].steps;
        let points = sweep.points();
        for point in [0, row - 1, points - row, points - 1] {
            let blame = |error| format!("at {}, {error}", sweep.describe(point));
            sweep.scenario((point + 1) * seeds - 1).check_limits().map_err(blame)?;
        }
        Ok(sweep)
    }

    /// The scenario's name.
    pub fn name(&self) -> &str {
        &self.base.name
    }

    /// One or two.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// How many points it has.
    pub fn points(&self) -> usize {
        self.outcomes.len() / self.seeds
    }

    /// How many runs it has.
    pub fn runs(&self) -> usize {
        self.outcomes.len()
    }

    /// The value of each axis at a point.
    pub fn values(&self, point: usize) -> impl Iterator<Item = (Setting, f64)> {
        let row = self.across.len();
        let up = self.axes.get(1).map(|axis| axis.value(point / row));
        let values = [self.across[point % row]].into_iter().chain(up);
        self.axes.iter().map(|axis| axis.setting).zip(values)
    }

    /// How many of the first axis's steps along it a point lies. A search's lie between them.
    pub fn steps_across(&self, point: usize) -> f64 {
        let Axis { range: [from, to], steps, .. } = self.axes[0];
        match self.demand {
            Some(_) => (self.across[point] - from) / (to - from) * (steps - 1) as f64,
            None => (point % steps) as f64,
        }
    }

    /// The runs that have no outcome yet.
    pub fn runs_to_fly(&self) -> Vec<usize> {
        (0..self.runs()).filter(|&run| self.outcomes[run].is_none()).collect()
    }

    /// A point in words, such as "δ 300 ms, loss 0.2".
    pub fn describe(&self, point: usize) -> String {
        let values = self.values(point).map(|(setting, value)| setting.describe(value));
        values.collect::<Vec<_>>().join(", ")
    }

    /// The scenario of one run.
    pub fn scenario(&self, run: usize) -> Scenario {
        let mut scenario = self.base.clone();
        scenario.seed += (run % self.seeds) as u64;
        // δ goes first, or it would scale an offset that the other axis sets.
        let mut values: Vec<_> = self.values(run / self.seeds).collect();
        if let [_, (Setting::Bound, _)] = values[..] {
            values.reverse();
        }
        for (setting, value) in values {
            setting.apply(&mut scenario, value);
        }

        scenario
    }

    /// What to give [`Outcome::of`] for one run.
    pub fn plan(&self, run: usize) -> Plan {
        let mut scenario = self.scenario(run);
        // A lesson is slow to check, and changes no run.
        scenario.lesson.clear();
        Plan::new(&scenario).expect("the sweep was checked when it was made")
    }

    /// Takes the outcome of one run.
    pub fn record(&mut self, run: usize, outcome: Outcome) {
        self.outcomes[run] = Some(outcome);
    }

    /// The outcome for each seed at a point, once all are in.
    pub fn outcomes(&self, point: usize) -> Option<Vec<Outcome>> {
        self.outcomes[point * self.seeds..][..self.seeds].iter().copied().collect()
    }

    /// The run at a point that did worst by a measure, or else its first.
    pub fn worst_run(&self, point: usize, measure: Measure) -> usize {
        let outcomes = self.outcomes(point).unwrap_or_default();
        let badness = |seed: &usize| measure.badness(&outcomes[*seed]);
        let worst = (0..outcomes.len()).rev().max_by(|a, b| badness(a).total_cmp(&badness(b)));
        point * self.seeds + worst.unwrap_or(0)
    }

    /// A row for each finished point: its settings, then every measure. It holds no user's text.
    pub fn csv(&self) -> String {
        let keys = self.axes.iter().map(|axis| axis.setting.key());
        let mut text =
            keys.chain(Measure::ALL.map(Measure::key)).collect::<Vec<_>>().join(",") + "\n";
        for point in 0..self.points() {
            let Some(outcomes) = self.outcomes(point) else { continue };
            let settings = self.values(point).map(|(_, value)| Some(value));
            let measures =
                Measure::ALL.map(|measure| Some((measure.over(&outcomes)? * 1e6).round() / 1e6));
            let cells = settings
                .chain(measures)
                .map(|value| value.map(|v| v.to_string()).unwrap_or_default());
            text += &(cells.collect::<Vec<_>>().join(",") + "\n");
        }
        text
    }
}
