//! One trajectory in plain numbers, jumps included. Nothing about it is proved.

use std::cell::RefCell;

use super::runge_kutta::RungeKutta;
use super::trial::Trial;
use crate::automaton::Exit;
use crate::region::Region;
use crate::rounding::greater;
use crate::schedule::Schedule;
use crate::work::{Meter, product};
use crate::{Automaton, Sample};

/// A step's error, as a share of the greatest that its state has been.
const TOLERANCE: f64 = 1e-7;
const MIN_STEPS: f64 = 400.0;
const MAX_STEPS: usize = 100_000;
/// Beyond this many, samples are kept only so far apart.
const MAX_SAMPLES: usize = 2000;
const MAX_JUMPS: usize = 10_000;
/// As shares of the horizon: a step that counts as none, and by how much a jump forestalls an edge.
const NO_TIME: f64 = 1e-13;
const FORESTALLED: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Horizon,
    /// The states grow without bound.
    Escaped,
    /// A rate has no value, or has a pole.
    Undefined,
    /// It is stiff, or the budget is spent.
    Abandoned,
    /// It has vanished, or its jumps do not end.
    Stuck,
}

pub(super) struct Trajectory<'a> {
    pub(super) samples: Vec<Sample>,
    pub(super) jumps: Vec<(f64, &'a Exit)>,
    /// The least excess over the unsafe set, and its time.
    pub(super) closest: (f64, f64),
    pub(super) ending: Ending,
    pub(super) end_s: f64,
}

pub(super) struct Simulation<'s, 'a> {
    automaton: &'a Automaton,
    trial: &'s Trial,
    /// What each atom's excess is divided by, so that they can be compared.
    units: &'s [f64],
    schedule: Schedule,
    integrator: RungeKutta,
    scratch: RefCell<Vec<f64>>,
    mode: usize,
    /// The axes, then the signals.
    point: Vec<f64>,
    greatest: Vec<f64>,
    wanted_s: f64,
    /// When each exit of the mode is to be taken, if it is allowed now.
    due_s: Vec<f64>,
    trajectory: Trajectory<'a>,
}

impl<'s, 'a> Simulation<'s, 'a> {
    pub(super) fn run(
        automaton: &'a Automaton,
        trial: &'s Trial,
        units: &'s [f64],
        meter: &mut Meter,
    ) -> Trajectory<'a> {
        let point = Vec::from_iter(trial.start(automaton).iter().map(|range| range.mid()));
        let closest = (f64::INFINITY, 0.0);
        let mut simulation = Self {
            automaton,
            trial,
            units,
            schedule: trial.schedule(automaton),
            integrator: RungeKutta::default(),
            scratch: RefCell::default(),
            mode: 0,
            greatest: point.iter().map(|x| x.abs()).collect(),
            point,
            wanted_s: f64::INFINITY,
            due_s: Vec::new(),
            trajectory: Trajectory {
                samples: Vec::new(),
                jumps: Vec::new(),
                closest,
                ending: Ending::Abandoned,
                end_s: 0.0,
            },
        };
        simulation.enter(automaton.model.initial_mode);
        for _ in 0..MAX_STEPS {
            let operations = automaton.modes[simulation.mode].rates.operations.len();
            if meter.pay(product([28, operations + 4 * automaton.axes() + 8])).is_err() {
                break;
            }
            if let Err(ending) = simulation.advance() {
                simulation.trajectory.ending = ending;
                break;
            }
        }
        Trajectory { end_s: simulation.now_s(), ..simulation.trajectory }
    }

    fn now_s(&self) -> f64 {
        self.point[self.automaton.time()]
    }

    fn atom_excess(&self, atom: usize, point: &[f64]) -> f64 {
        let program = &self.automaton.atoms[atom].excess;
        let values = &mut self.scratch.borrow_mut();
        program.estimate_all(point, values);
        values[program.results[0]] / self.units.get(atom).unwrap_or(&1.0)
    }

    fn excess(&self, region: &Region, point: &[f64]) -> f64 {
        region.excess(&mut |atom| self.atom_excess(atom, point))
    }

    fn enter(&mut self, mode: usize) {
        self.mode = mode;
        self.due_s = vec![f64::INFINITY; self.automaton.modes[mode].exits.len()];
        self.observe();
    }

    fn observe(&mut self) {
        let Self { automaton, mode, .. } = *self;
        let at_s = self.now_s();
        let excess = self.excess(&automaton.modes[mode].unsafe_set, &self.point);
        let Trajectory { samples, closest, .. } = &mut self.trajectory;
        if excess < closest.0 {
            *closest = (excess, at_s);
        }
        let is_due =
            |last: &Sample| at_s - last.at_s >= automaton.model.horizon_s / MAX_SAMPLES as f64;
        if samples.len() < MAX_SAMPLES || samples.last().is_some_and(is_due) {
            samples.push(Sample {
                at_s,
                mode,
                state: self.point[..automaton.model.states.len()].to_vec(),
            });
        }
    }

    /// Tries one step, and takes any jump that is then due.
    fn advance(&mut self) -> Result<(), Ending> {
        let automaton = self.automaton;
        let mode = &automaton.modes[self.mode];
        let horizon_s = automaton.model.horizon_s;
        let now_s = self.now_s();
        if now_s >= horizon_s {
            return Err(Ending::Horizon);
        }
        self.point.truncate(automaton.axes());
        self.point.extend(self.schedule.at(now_s).signals.iter().map(|signal| signal.mid()));
        self.wanted_s = self.wanted_s.min(horizon_s / MIN_STEPS);
        let limits_s = [horizon_s, self.schedule.change_after(now_s), now_s + self.wanted_s];
        let end_s = self.due_s.iter().chain(&limits_s).copied().fold(f64::INFINITY, f64::min);
        if !self.try_step(end_s - now_s)? {
            return Ok(());
        }
        if self.excess(&mode.invariant, &self.integrator.end) > 0.0 {
            return self.leave_by_edge(end_s - now_s);
        }
        self.point.clone_from(&self.integrator.end);
        self.point[automaton.time()] = end_s;
        self.observe();
        for (index, exit) in mode.exits.iter().enumerate().filter(|(_, exit)| exit.edge.is_none()) {
            let delay = self.trial.delays[exit.jump];
            let is_allowed = self.excess(&exit.guard, &self.point) < 0.0;
            let due_s = self.due_s[index].min(end_s + delay * delay * delay * horizon_s);
            self.due_s[index] = if is_allowed { due_s } else { f64::INFINITY };
            if self.due_s[index] <= end_s {
                return self.jump(exit, end_s);
            }
        }
        Ok(())
    }

    /// Says whether the step was exact enough, and chooses the length of the next.
    fn try_step(&mut self, length_s: f64) -> Result<bool, Ending> {
        self.integrator.step(&self.automaton.modes[self.mode].rates, &self.point, length_s);
        let RungeKutta { end, errors, .. } = &self.integrator;
        let floor = 1e-9 * self.greatest.iter().copied().fold(0.0, f64::max) + 1e-200;
        let share =
            |axis: usize| errors[axis].abs() / (self.greatest[axis].max(end[axis].abs()) + floor);
        let error = (0..errors.len()).map(share).fold(0.0, greater) / TOLERANCE;
        let factor =
            if error.is_nan() { 0.2 } else { (0.9 * libm::pow(error, -0.2)).clamp(0.2, 5.0) };
        if error <= 1.0 {
            self.greatest
                .iter_mut()
                .zip(end)
                .for_each(|(greatest, x)| *greatest = greatest.max(x.abs()));
            self.wanted_s = (length_s * factor).max(if factor > 1.0 { self.wanted_s } else { 0.0 });
        } else {
            self.wanted_s = length_s * factor;
        }
        let states = &self.automaton.model.states;
        let has_grown = |factor: f64| {
            states
                .iter()
                .zip(&self.point)
                .any(|(state, x)| x.abs() > factor * (1.0 + state.initial.hull().size()))
        };
        if has_grown(1e150) || self.wanted_s < NO_TIME * self.automaton.model.horizon_s {
            return Err(if has_grown(1e4) { Ending::Escaped } else { Ending::Undefined });
        }
        Ok(error <= 1.0)
    }

    /// Finds where a step leaves the invariant, and takes the jump there that is least put off.
    fn leave_by_edge(&mut self, length_s: f64) -> Result<(), Ending> {
        let automaton = self.automaton;
        let mode = &automaton.modes[self.mode];
        let start = self.point.clone();
        let mut outside = self.integrator.end.clone();
        let [mut inside_s, mut outside_s] = [0.0, length_s];
        for _ in 0..40 {
            let middle_s = f64::midpoint(inside_s, outside_s);
            self.integrator.step(&mode.rates, &start, middle_s);
            let is_outside = self.excess(&mode.invariant, &self.integrator.end) > 0.0;
            let (side, side_s) = if is_outside {
                (&mut outside, &mut outside_s)
            } else {
                (&mut self.point, &mut inside_s)
            };
            side.clone_from(&self.integrator.end);
            *side_s = middle_s;
        }
        self.observe();
        let is_allowed = |exit: &&Exit| {
            let mut excess =
                |atom| self.atom_excess(atom, &self.point).min(self.atom_excess(atom, &outside));
            exit.guard.excess(&mut excess) <= 0.0
        };
        let delay = |exit: &Exit| self.trial.delays[exit.jump];
        let exit = mode
            .exits
            .iter()
            .filter(is_allowed)
            .min_by(|a, b| delay(a).total_cmp(&delay(b)))
            .ok_or(Ending::Stuck)?;
        let lead_s =
            if exit.edge.is_some() { 0.0 } else { FORESTALLED * automaton.model.horizon_s };
        self.jump(exit, self.now_s() - lead_s)
    }

    fn jump(&mut self, exit: &'a Exit, at_s: f64) -> Result<(), Ending> {
        let jumps = &mut self.trajectory.jumps;
        jumps.push((at_s, exit));
        let earlier_s = jumps.iter().rev().nth(50).map_or(f64::NEG_INFINITY, |(at_s, _)| *at_s);
        if jumps.len() > MAX_JUMPS
            || at_s - earlier_s < FORESTALLED * self.automaton.model.horizon_s
        {
            return Err(Ending::Stuck);
        }
        self.point = exit.reset.estimate(&self.point);
        self.enter(exit.to);
        Ok(())
    }
}
