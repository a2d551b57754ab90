//! What the inputs may do, phase by phase.

use reachbox_reach::Interval;

use crate::Automaton;
use crate::rounding::{is_range, widen};

pub(crate) struct Schedule {
    /// In order. The first starts at zero, and none after the horizon.
    pub(crate) phases: Vec<Phase>,
}

pub(crate) struct Phase {
    pub(crate) start_s: f64,
    pub(crate) inputs: Vec<Interval>,
    /// They are the entire line if one may be undefined.
    pub(crate) signals: Vec<Interval>,
}

/// Of some values that each hold from a time, the one that holds at `at_s`.
pub(crate) fn value_at<T: Copy>(values: &[(f64, T)], at_s: f64) -> T {
    values[values.partition_point(|(from_s, _)| *from_s <= at_s).saturating_sub(1)].1
}

impl Schedule {
    /// All that the model allows.
    pub(crate) fn of(automaton: &Automaton) -> Self {
        Self::new(automaton, [], |input, at_s| {
            value_at(&automaton.model.inputs[input].schedule, at_s).hull()
        })
    }

    /// A phase starts at each of the model's own changes, and at each of `further_s`.
    pub(crate) fn new(
        automaton: &Automaton,
        further_s: impl IntoIterator<Item = f64>,
        range: impl Fn(usize, f64) -> Interval,
    ) -> Self {
        let model = &automaton.model;
        let own_s =
            model.inputs.iter().flat_map(|input| &input.schedule).map(|&(from_s, _)| from_s);
        let mut starts_s = Vec::from_iter(own_s.chain(further_s));
        starts_s.retain(|&start_s| 0.0 < start_s && start_s < model.horizon_s);
        starts_s.push(0.0);
        starts_s.sort_by(f64::total_cmp);
        starts_s.dedup();
        let mut phases = Vec::from_iter(starts_s.into_iter().map(|start_s| {
            let inputs = Vec::from_iter((0..model.inputs.len()).map(|input| range(input, start_s)));
            let undefined = || vec![Interval::ENTIRE; automaton.signals.results.len()];
            let signals = automaton.signals.bounds(&inputs).unwrap_or_else(undefined);
            Phase { start_s, inputs, signals }
        }));
        phases.dedup_by(|later, earlier| later.inputs == earlier.inputs);
        Self { phases }
    }

    /// Whether any signal is ever more than one number.
    pub(crate) fn is_uncertain(&self) -> bool {
        self.phases.iter().flat_map(|phase| &phase.signals).copied().any(is_range)
    }

    fn index_at(&self, at_s: f64) -> usize {
        self.phases.partition_point(|phase| phase.start_s <= at_s).saturating_sub(1)
    }

    /// The phase that goes on from `at_s`.
    pub(crate) fn at(&self, at_s: f64) -> &Phase {
        &self.phases[self.index_at(at_s)]
    }

    /// When that phase ends; infinite for the last.
    pub(crate) fn change_after(&self, at_s: f64) -> f64 {
        self.phases.get(self.index_at(at_s) + 1).map_or(f64::INFINITY, |phase| phase.start_s)
    }

    /// Holds the signals from `start_s` until just before `end_s`.
    pub(crate) fn signals_during(&self, start_s: f64, end_s: f64) -> Vec<Interval> {
        let first = self.index_at(start_s);
        let mut signals = self.phases[first].signals.clone();
        for phase in self.phases[first..].iter().take_while(|phase| phase.start_s < end_s) {
            widen(&mut signals, &phase.signals);
        }
        signals
    }
}
