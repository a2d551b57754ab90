//! Tries trajectories at random, and varies the one that has come closest to the unsafe set.

use fastrand::Rng;
use reachbox_reach::{Budget, Interval};

use super::proof::{linear_path, prove};
use super::simulation::{Ending, Simulation, Trajectory};
use super::trial::Trial;
use crate::linear::LinearSystem;
use crate::work::Meter;
use crate::{Automaton, Sample, Witness};

const MAX_TRIALS: usize = 4000;
/// So many trials are random at first.
const RANDOM_TRIALS: usize = 12;
const MAX_FAILED_PROOFS: usize = 12;

pub(crate) struct Search<'a> {
    automaton: &'a Automaton,
    random: Rng,
    units: Vec<f64>,
    /// The closest trial, with its least excess.
    best: Option<(f64, Trial)>,
    failed_proofs: usize,
    pub(crate) trials: usize,
    /// How many trials could not be followed to their end.
    pub(crate) abandoned: usize,
    /// The earliest that a trial escaped or became undefined.
    pub(crate) breakdown: Option<(f64, Ending)>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        Self {
            automaton,
            random: Rng::with_seed(1),
            units: Vec::new(),
            best: None,
            failed_proofs: 0,
            trials: 0,
            abandoned: 0,
            breakdown: None,
        }
    }

    /// Unless a tube `is_in_contact` with the unsafe set, a few trials are enough to explain its stop.
    pub(crate) fn is_over(&self, is_in_contact: bool) -> bool {
        let most = match Trial::has_choices(self.automaton) {
            false => 1,
            true if is_in_contact && self.abandoned < RANDOM_TRIALS => MAX_TRIALS,
            true => 2 * RANDOM_TRIALS,
        };
        self.trials >= most || self.failed_proofs >= MAX_FAILED_PROOFS
    }

    /// Whether a trial has seemed to enter the unsafe set, or to touch it.
    pub(crate) fn has_touched(&self) -> bool {
        self.best.as_ref().is_some_and(|(excess, _)| *excess < 1e-6)
    }

    /// Runs one more trial.
    pub(crate) fn advance(&mut self, meter: &mut Meter) -> Option<Witness> {
        let automaton = self.automaton;
        let trial = match &self.best {
            None => Trial::centre(automaton),
            Some((_, best)) if self.trials >= RANDOM_TRIALS && !self.trials.is_multiple_of(6) => {
                best.varied(automaton, &mut self.random)
            }
            Some(_) => Trial::random(automaton, &mut self.random),
        };
        let mut trajectory = Simulation::run(automaton, &trial, &self.units, meter);
        if self.trials == 0 {
            self.units = units(automaton, &trajectory);
            trajectory = Simulation::run(automaton, &trial, &self.units, meter);
        }
        if meter.is_empty {
            return None;
        }
        self.trials += 1;
        self.abandoned += usize::from(trajectory.ending == Ending::Abandoned);
        let breaks_down = matches!(trajectory.ending, Ending::Escaped | Ending::Undefined);
        if breaks_down && self.breakdown.is_none_or(|(at_s, _)| trajectory.end_s < at_s) {
            self.breakdown = Some((trajectory.end_s, trajectory.ending));
        }
        let (excess, _) = trajectory.closest;
        let least = self.best.as_ref().map_or(f64::INFINITY, |(least, _)| *least);
        // Once one has failed, a proof is tried again only for a trial that goes clearly deeper.
        let mut witness = None;
        if excess < (1.5 * least).min(0.0) && !automaton.model.is_widened {
            witness = prove(automaton, &trial, trajectory, meter);
            self.failed_proofs += usize::from(witness.is_none());
        }
        if excess <= least {
            self.best = Some((excess, trial));
        }
        witness
    }
}

/// How far each atom's excess ranges over the box around a trajectory.
fn units(automaton: &Automaton, trajectory: &Trajectory) -> Vec<f64> {
    let mut states = automaton.initial_bounds();
    states.truncate(automaton.model.states.len());
    for sample in &trajectory.samples {
        states
            .iter_mut()
            .zip(&sample.state)
            .for_each(|(range, &x)| *range = range.hull(Interval::point(x)));
    }
    let bounds = automaton.axes_of(Interval::new(0.0, automaton.model.horizon_s), &states);
    let widths = automaton.atoms.iter().map(|atom| atom.excess_over(&bounds).width());
    widths.map(|width| if width.is_normal() && width > 1e-50 { width } else { 1.0 }).collect()
}

impl Automaton {
    /// Up to `count` simulated trajectories, for drawing. Nothing about them is proved.
    pub fn samples(&self, count: usize, budget: &mut dyn Budget) -> Vec<Vec<Sample>> {
        let meter = &mut Meter::new(budget);
        let mut random = Rng::with_seed(1);
        let stiff = LinearSystem::of(self).filter(|system| system.is_stiff(self.model.horizon_s));
        let mut paths = Vec::new();
        while paths.len() < count
            && !meter.is_empty
            && (paths.is_empty() || Trial::has_choices(self))
        {
            let trial = if paths.is_empty() {
                Trial::centre(self)
            } else {
                Trial::random(self, &mut random)
            };
            paths.push(match &stiff {
                Some(system) => linear_path(self, system, &trial, meter),
                None => Simulation::run(self, &trial, &[], meter).samples,
            });
        }
        paths
    }
}
