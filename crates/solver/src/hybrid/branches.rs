//! Follows one initial box through every jump that it may take, earliest set first.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::examination::Examination;
use super::flow::Flow;
use super::jump::{gather, land};
use super::window::Window;
use crate::Automaton;
use crate::automaton::Exit;
use crate::coverage::Coverage;
use crate::rounding::{ZERO, meet};
use crate::schedule::Schedule;
use crate::taylor::{Set, Span, Step, Stepper};
use crate::work::{Meter, Stop};

/// The most sets that may wait to be followed.
const MAX_PENDING: usize = 600;
/// Time stands still if this many jumps in a row take less than this share of the horizon.
const MAX_STALLS: u32 = 30;
const STALL: f64 = 1e-6;
/// A window is closed, and another opened, before its steps fill the memory.
const MAX_WINDOW_NUMBERS: usize = 4_000_000;

struct Branch {
    flow: Flow,
    ancestry: Ancestry,
}

/// What a set inherits from those that led to it.
#[derive(Clone)]
struct Ancestry {
    /// The mode in which its states were just before, if they are unchanged.
    left: Option<usize>,
    /// Into how many sets a long window may still be cut.
    pieces: usize,
    /// When time last moved on, and the jumps since.
    moved_s: f64,
    stalls: u32,
}

impl Ancestry {
    /// Whether to take `exit` at once could lead anywhere new. To go straight back unchanged does not.
    fn gains_by(&self, exit: &Exit) -> bool {
        !exit.changed.is_empty() || self.left != Some(exit.to)
    }
}

pub(super) struct Branches<'r, 'a, 'b> {
    automaton: &'a Automaton,
    schedule: &'r Schedule,
    stepper: &'r mut Stepper<'a>,
    meter: &'r mut Meter<'b>,
    pending: Vec<Branch>,
    /// For each mode, a little more than the last set stayed in it.
    stays_s: Vec<f64>,
    most_generators: usize,
    coverage: Coverage,
}

impl<'r, 'a, 'b> Branches<'r, 'a, 'b> {
    pub(super) fn explore(
        initial: Set,
        schedule: &'r Schedule,
        stepper: &'r mut Stepper<'a>,
        meter: &'r mut Meter<'b>,
    ) -> Coverage {
        let automaton = stepper.automaton;
        let first = Branch {
            flow: Flow { mode: automaton.model.initial_mode, set: initial, time_s: ZERO },
            ancestry: Ancestry {
                left: None,
                pieces: 1 << stepper.effort.level,
                moved_s: 0.0,
                stalls: 0,
            },
        };
        let mut branches = Self {
            automaton,
            schedule,
            stays_s: vec![f64::INFINITY; automaton.modes.len()],
            most_generators: stepper.effort.generators(automaton.axes(), schedule.is_uncertain()),
            stepper,
            meter,
            pending: vec![first],
            coverage: Coverage::default(),
        };
        while let Some(branch) = branches.earliest() {
            let is_crowded = branches.pending.len() > MAX_PENDING;
            let stalls = branch.ancestry.stalls;
            if stalls > MAX_STALLS || (is_crowded && stalls > 3) {
                branches.coverage.record_stop(branch.flow.time_s.lo(), Stop::EndlessJumps);
            } else if is_crowded {
                branches.coverage.record_stop(branch.flow.time_s.lo(), Stop::TooManyBranches);
            } else {
                branches.follow(branch);
            }
        }
        branches.coverage
    }

    fn earliest(&mut self) -> Option<Branch> {
        let (index, _) = self
            .pending
            .iter()
            .enumerate()
            .min_by(|a, b| a.1.flow.time_s.lo().total_cmp(&b.1.flow.time_s.lo()))?;
        Some(self.pending.swap_remove(index))
            .filter(|branch| branch.flow.time_s.lo() < self.coverage.stop_s())
    }

    fn follow(&mut self, Branch { mut flow, ancestry }: Branch) {
        let automaton = self.automaton;
        let horizon_s = automaton.model.horizon_s;
        let exits = &automaton.modes[flow.mode].exits;
        // One for each exit, and the last for the horizon.
        let mut windows = vec![Window::default(); exits.len() + 1];
        let mut stay_s = 0.0;
        self.stepper.restart(self.stays_s[flow.mode]);
        while flow.time_s.lo() < self.coverage.stop_s() {
            // While a window is open, its steps fit together better if their generators stay in line.
            let is_open = windows.iter().any(|window| !window.parts.is_empty());
            flow.set.simplify(self.most_generators * if is_open { 4 } else { 1 });
            let start_s = flow.exact_s();
            let step = match flow.step(self.stepper, self.schedule, self.meter) {
                Ok(step) => Rc::new(step),
                Err(stop) => {
                    self.coverage.record_stop(flow.time_s.lo(), stop);
                    break;
                }
            };
            let exact_s = start_s.zip(flow.exact_s()).map(Into::into);
            let Some(examination) = Examination::of(&step, exact_s) else { break };
            self.cover(&step, &examination);
            for (index, window) in windows.iter_mut().enumerate() {
                let exit = exits.get(index);
                let span =
                    exit.map_or_else(|| examination.finish(), |exit| examination.window(exit));
                if let Some(exit) = exit.filter(|exit| stay_s == 0.0 && ancestry.gains_by(exit))
                    && span.is_none_or(|[start, _]| start > 0.0)
                    && examination.allows(exit, [0.0; 2]).is_some()
                {
                    self.take(&Window::of(&step, [0.0; 2]), exit, &ancestry);
                }
                if !is_continued(window, span) {
                    self.close(std::mem::take(window), exit, &ancestry);
                }
                window.parts.extend(span.map(|span| (step.clone(), span)));
            }
            // If this empties the budget, the next step says so.
            _ = self.meter.pay(step.work());
            stay_s += examination.length_s();
            if !examination.goes_on() {
                break;
            }
            if flow.exact_s() == Some(horizon_s) {
                self.record_last(flow.mode, flow.set.close_bounds());
                break;
            }
        }
        self.stays_s[flow.mode] = (1.05 * stay_s).max(STALL * horizon_s);
        for (index, window) in windows.into_iter().enumerate() {
            self.close(window, exits.get(index), &ancestry);
        }
    }

    fn cover(&mut self, step: &Step, examination: &Examination) {
        let fineness = self.stepper.effort.fineness().min(4.0);
        let of_time = 256.0 * fineness * step.length_s / self.automaton.model.horizon_s;
        let sags = self
            .stepper
            .tally
            .scales()
            .into_iter()
            .enumerate()
            .map(|(axis, scale)| step.sag(axis) / scale);
        let of_sag = libm::sqrt(500.0 * fineness * sags.fold(0.0, f64::max));
        let parts = (libm::ceil(of_time.max(of_sag)) as usize).clamp(1, 128);
        examination.cover(parts, &mut self.coverage);
        examination.find_leaks(&mut self.coverage);
    }

    /// Takes `exit` from all of a window; or with none, notes where the window meets the horizon.
    fn close(&mut self, window: Window, exit: Option<&Exit>, ancestry: &Ancestry) {
        match (window.parts.first(), exit) {
            (None, _) => {}
            (_, Some(exit)) => self.take(&window, exit, ancestry),
            (Some((step, _)), None) => {
                _ = self.meter.pay(window.work());
                let set = window.sheet().on_edge(&self.automaton.atoms[self.automaton.in_time]);
                self.record_last(step.mode, set.close_bounds());
            }
        }
    }

    fn take(&mut self, window: &Window, exit: &Exit, ancestry: &Ancestry) {
        let mode = window.parts[0].0.mode;
        let mut departures = Vec::new();
        gather(window, exit, ancestry.pieces, self.stepper, self.meter, &mut departures);
        let pieces = (ancestry.pieces / departures.len()).max(1);
        for flow in departures {
            let start_s = flow.time_s.lo();
            match land(self.automaton, flow, exit, &mut self.coverage) {
                Ok(None) => {}
                Ok(Some(flow)) => {
                    let has_moved = flow.time_s.lo()
                        > ancestry.moved_s + STALL * self.automaton.model.horizon_s;
                    let ancestry = Ancestry {
                        left: exit.changed.is_empty().then_some(mode),
                        pieces,
                        moved_s: if has_moved { flow.time_s.lo() } else { ancestry.moved_s },
                        stalls: if has_moved { 0 } else { ancestry.stalls + 1 },
                    };
                    self.pending.push(Branch { flow, ancestry });
                }
                Err(stop) => self.coverage.record_stop(start_s, stop),
            }
        }
    }

    fn record_last(&mut self, mode: usize, mut bounds: Vec<Interval>) {
        let automaton = self.automaton;
        let time = automaton.time();
        bounds[time] = meet(bounds[time], Interval::point(automaton.model.horizon_s));
        if automaton.narrow(&automaton.modes[mode].faces, &mut bounds) {
            self.coverage.record_last(bounds);
        }
    }
}

/// Whether `span` of the next step goes on from a window, with room for it.
fn is_continued(window: &Window, span: Option<Span>) -> bool {
    window.parts.last().zip(span).is_some_and(|((step, [_, end]), [start, _])| {
        let numbers =
            step.whole.len() * (12 * step.basis.len() + 2 * step.generators[0].width + 50);
        *end == 1.0 && start == 0.0 && window.parts.len() * numbers < MAX_WINDOW_NUMBERS
    })
}
