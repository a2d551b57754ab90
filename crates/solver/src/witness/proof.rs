//! Proves that the one trajectory of a trial exists, and enters the unsafe set.
//!
//! A tube shows where a trajectory is if it exists. So each invariant must also be shown to hold all
//! the way, and each jump to be allowed where it is taken.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::simulation::Trajectory;
use super::trial::Trial;
use crate::automaton::Exit;
use crate::coverage::{Coverage, Slice};
use crate::hybrid::{Flow, Window};
use crate::linear::{LinearSystem, Pass};
use crate::region::Region;
use crate::rounding::ZERO;
use crate::taylor::{Basis, Effort, Set, Span, Step, Stepper};
use crate::work::Meter;
use crate::{Automaton, Sample, Truth, Witness};

const EFFORT: Effort = Effort { degree: 0, level: 2, tolerance: 1e-12 };
/// At how many moments of a step the trajectory is held against the unsafe set.
const MOMENTS: u32 = 32;
/// The most points of a path that is taken from a tube.
const MAX_POINTS: usize = 4000;

fn sample(automaton: &Automaton, mode: usize, bounds: &[Interval]) -> Sample {
    let state = bounds[..automaton.model.states.len()].iter().map(|range| range.mid()).collect();
    Sample { at_s: bounds[automaton.time()].mid().max(0.0), mode, state }
}

/// The sample in the middle of a box, if all of that box is unsafe and within the horizon.
fn entry(automaton: &Automaton, mode: usize, bounds: &[Interval]) -> Option<Sample> {
    let is_in_time = bounds[automaton.time()].hi() <= automaton.model.horizon_s;
    (is_in_time && automaton.is_inside_unsafe_set(mode, bounds))
        .then(|| sample(automaton, mode, bounds))
}

/// By Taylor models, taking the jumps that the simulated `trajectory` took.
pub(super) fn prove(
    automaton: &Automaton,
    trial: &Trial,
    trajectory: Trajectory,
    meter: &mut Meter,
) -> Option<Witness> {
    let horizon_s = automaton.model.horizon_s;
    let basis = Rc::new(Basis::new(0, 0));
    let mut stepper = Stepper::new(automaton, &basis, EFFORT);
    let schedule = trial.schedule(automaton);
    let start = trial.start(automaton);
    let mut flow = Flow {
        mode: automaton.model.initial_mode,
        set: Set::around(&start, &[], &basis),
        time_s: ZERO,
    };
    if !automaton.holds(&automaton.modes[flow.mode].invariant, &start, &[], 0.0) {
        return None;
    }
    // The deepest moment may be the horizon itself, which a time that is rounded could pass.
    let deepest_s = trajectory.closest.1.min(horizon_s * (1.0 - 1e-9));
    let mut jumps = Vec::new();
    let mut found = entry(automaton, flow.mode, &start);
    while found.is_none() {
        let now_s = flow.time_s.mid();
        if now_s > deepest_s + 1e-4 * horizon_s || now_s >= horizon_s {
            return None;
        }
        let step = Rc::new(flow.step(&mut stepper, &schedule, meter).ok()?);
        flow.set.simplify(EFFORT.generators(automaton.axes(), false));
        let share_at = |at_s: f64| ((at_s - now_s) / step.length_s).max(0.0);
        let next = trajectory.jumps.get(jumps.len());
        let chosen = next.filter(|(_, exit)| exit.edge.is_none()).map(|&(at_s, _)| share_at(at_s));
        let unsure = Step::first([0.0, 1.0], |span| !keeps_invariant(&step, span, None));
        let end = [chosen, unsure].into_iter().flatten().fold(1.0, f64::min);

        if !automaton.is_clear(flow.mode, &step.whole) {
            let evenly = (0..=MOMENTS).map(|moment| end * f64::from(moment) / f64::from(MOMENTS));
            let mut moments = evenly.chain([share_at(deepest_s).min(end)]);
            found = moments.find_map(|share| entry(automaton, flow.mode, &step.bounds([share; 2])));
        }
        if found.is_some() || (unsure.is_none() && chosen != Some(end)) {
            continue;
        }
        let &(_, exit) = next?;
        let edge = exit.edge.map(|edge| (edge, crossing(&step, exit, edge, end)));
        let span = edge.and_then(|(_, span)| span).unwrap_or([end; 2]);
        let window = Window::of(&step, span);
        let is_allowed = || automaton.holds(&exit.guard, &step.bounds(span), &[], 0.0);
        let set = match edge {
            None if chosen == Some(end) && is_allowed() => window.sheet().whole(),
            Some((edge, Some(_))) => window.sheet().on_edge(&automaton.atoms[edge]),
            // The crossing may run on into the next step, so a new one starts just before it.
            Some((_, None)) if end > 0.5 => {
                flow = Flow { set: window.sheet().whole(), time_s: window.time_s(), ..flow };
                continue;
            }
            _ => return None,
        };
        let known = [&automaton.modes[flow.mode].faces[..], &exit.guard.faces()].concat();
        if !automaton.lands_inside(exit, &set.bounds(), &known, 0.0) {
            return None;
        }
        flow = Flow {
            mode: exit.to,
            set: set.image(&exit.reset, &exit.reset_jacobian).ok()?,
            time_s: window.time_s(),
        };
        jumps.push((flow.time_s.mid(), exit.jump));
        found = entry(automaton, flow.mode, &flow.set.bounds());
        stepper.restart(horizon_s);
    }
    Some(trial.witness(automaton, jumps, found?, trajectory.samples))
}

/// Whether the invariant surely holds during `span`, given that it does at its start, and that the
/// face `excused` does throughout. A face that holds goes on holding while its excess does not rise.
fn keeps_invariant(step: &Step, span: Span, excused: Option<usize>) -> bool {
    let mode = &step.automaton.modes[step.mode];
    let is_kept =
        |atom| mode.faces.contains(&atom) && step.drift(atom, &step.bounds(span)).hi() <= 0.0;
    surely_holds(&mode.invariant, |atom| {
        excused == Some(atom) || step.excess(atom, span).hi() <= 0.0 || is_kept(atom)
    })
}

fn surely_holds(region: &Region, holds: impl Fn(usize) -> bool) -> bool {
    region.truth(&mut |atom| if holds(atom) { Truth::Yes } else { Truth::Maybe }) == Truth::Yes
}

/// A span from `start` by whose end the trajectory would be past an edge. So it reaches that edge
/// on the way, within the invariant, and `exit` is then allowed.
fn crossing(step: &Step, exit: &Exit, edge: usize, start: f64) -> Option<Span> {
    let ends = (-44..=0).map(|power| (start + libm::scalbn(1.0, power)).min(1.0));
    let span = [start, ends.into_iter().find(|&end| step.excess(edge, [end; 2]).lo() > 0.0)?];
    let opposite = step.automaton.atoms[edge].opposite;
    let holds =
        |atom| atom == edge || Some(atom) == opposite || step.excess(atom, span).hi() <= 0.0;
    (keeps_invariant(step, span, Some(edge)) && surely_holds(&exit.guard, holds)).then_some(span)
}

fn follow_linear(
    automaton: &Automaton,
    system: &LinearSystem,
    trial: &Trial,
    tolerance: f64,
    meter: &mut Meter,
) -> Coverage {
    let initial = &trial.start(automaton);
    let schedule = &trial.schedule(automaton);
    Pass { automaton, system, initial, schedule, tolerance, ends_inside: true }.run(meter).0
}

fn path_of(automaton: &Automaton, slices: &[Slice]) -> Vec<Sample> {
    let spaced = slices.iter().step_by(slices.len().div_ceil(MAX_POINTS).max(1));
    spaced.map(|slice| sample(automaton, 0, &slice.bounds)).collect()
}

pub(super) fn linear_path(
    automaton: &Automaton,
    system: &LinearSystem,
    trial: &Trial,
    meter: &mut Meter,
) -> Vec<Sample> {
    path_of(automaton, &follow_linear(automaton, system, trial, 1e-2, meter).slices)
}

/// By the linear method, which follows a stiff system too.
pub(crate) fn prove_linear(
    automaton: &Automaton,
    system: &LinearSystem,
    trial: &Trial,
    tolerance: f64,
    meter: &mut Meter,
) -> Option<Witness> {
    let coverage = follow_linear(automaton, system, trial, tolerance, meter);
    let found = coverage.inside.as_ref().and_then(|bounds| entry(automaton, 0, bounds))?;
    Some(trial.witness(automaton, Vec::new(), found, path_of(automaton, &coverage.slices)))
}
