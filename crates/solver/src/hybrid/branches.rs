//! Follows one initial box through every jump that it may take, earliest set first.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::examination::{Examination, LEEWAY};
use super::flow::Flow;
use super::window::Window;
use crate::Automaton;
use crate::automaton::Exit;
use crate::coverage::{Coverage, Leak};
use crate::rounding::meet;
use crate::schedule::Schedule;
use crate::taylor::{Set, Span, Step, Stepper};
use crate::work::{Meter, Stop, product};

/// The most sets that may wait to be followed.
const MAX_PENDING: usize = 600;
/// Time stands still if this many jumps in a row take less than this share of the horizon.
const MAX_STALLS: u32 = 30;
const STALL: f64 = 1e-6;
/// A window is closed, and another opened, before its steps fill the memory.
const MAX_WINDOW_NUMBERS: usize = 4_000_000;
const AT_MOST_ZERO: Interval = Interval::new(f64::NEG_INFINITY, 0.0);

struct Branch {
    flow: Flow,
    start_s: f64,
    ancestry: Ancestry,
}

/// What a set inherits from those that led to it.
#[derive(Clone)]
struct Ancestry {
    /// The modes in which its states were just before, unchanged. To go straight back adds nothing.
    left: Vec<usize>,
    /// Into how many sets a long window may still be cut.
    pieces: usize,
    /// When time last moved on, and the jumps since.
    moved_s: f64,
    stalls: u32,
}

pub(super) struct Branches<'r, 'a, 'b> {
    automaton: &'a Automaton,
    schedule: &'r Schedule,
    stepper: &'r mut Stepper<'a>,
    meter: &'r mut Meter<'b>,
    pending: Vec<Branch>,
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
            flow: Flow { mode: automaton.model.initial_mode, set: initial, exact_s: Some(0.0) },
            start_s: 0.0,
            ancestry: Ancestry {
                left: Vec::new(),
                pieces: 1 << stepper.effort.level,
                moved_s: 0.0,
                stalls: 0,
            },
        };
        let mut branches = Self {
            automaton,
            schedule,
            stepper,
            meter,
            pending: vec![first],
            coverage: Coverage::default(),
        };
        while let Some(branch) = branches.earliest() {
            let is_crowded = branches.pending.len() > MAX_PENDING;
            let stalls = branch.ancestry.stalls;
            if stalls > MAX_STALLS || (is_crowded && stalls > 3) {
                branches.coverage.record_stop(branch.start_s, Stop::EndlessJumps);
            } else if is_crowded {
                branches.coverage.record_stop(branch.start_s, Stop::TooManyBranches);
            } else {
                branches.follow(branch);
            }
        }
        branches.coverage
    }

    fn earliest(&mut self) -> Option<Branch> {
        let (index, _) =
            self.pending.iter().enumerate().min_by(|a, b| a.1.start_s.total_cmp(&b.1.start_s))?;
        Some(self.pending.swap_remove(index))
            .filter(|branch| branch.start_s < self.coverage.stop_s())
    }

    fn follow(&mut self, Branch { mut flow, ancestry, .. }: Branch) {
        let automaton = self.automaton;
        let exits = &automaton.modes[flow.mode].exits;
        // One for each exit, and the last for the horizon.
        let mut windows = vec![Window::default(); exits.len() + 1];
        let mut is_first = true;
        self.stepper.restart();
        while flow.time_s(automaton).lo() < self.coverage.stop_s() {
            let start_s = flow.exact_s;
            let step = match flow.step(self.stepper, self.schedule, self.meter) {
                Ok(step) => Rc::new(step),
                Err(stop) => {
                    self.coverage.record_stop(flow.time_s(automaton).lo(), stop);
                    break;
                }
            };
            let Some(examination) =
                Examination::of(&step, start_s.zip(flow.exact_s).map(Into::into))
            else {
                break;
            };
            self.cover(&step, &examination);
            for (index, window) in windows.iter_mut().enumerate() {
                let exit = exits.get(index);
                let span = match exit {
                    Some(exit) => self.span_of(exit, &examination, is_first.then_some(&ancestry)),
                    None => examination.finish().filter(|_| start_s.is_none()),
                };
                if !is_continued(window, span) {
                    self.close(std::mem::take(window), exit, &ancestry);
                }
                window.parts.extend(span.map(|span| (step.clone(), span)));
            }
            if !examination.goes_on() {
                break;
            }
            if flow.exact_s == Some(automaton.model.horizon_s) {
                self.record_last(flow.mode, flow.set.close_bounds());
                break;
            }
            // While a window is open, its steps fit together better if their generators stay in line.
            let is_open = windows.iter().any(|window| !window.parts.is_empty());
            flow.set.simplify(self.stepper.most_generators(&step) * if is_open { 4 } else { 1 });
            is_first = false;
        }
        for (index, window) in windows.into_iter().enumerate() {
            self.close(window, exits.get(index), &ancestry);
        }
    }

    fn cover(&mut self, step: &Step, examination: &Examination) {
        let fineness = self.stepper.effort.fineness().min(4.0);
        let of_time = 256.0 * fineness * step.length_s / self.automaton.model.horizon_s;
        let sags = self
            .stepper
            .scales()
            .into_iter()
            .enumerate()
            .map(|(axis, scale)| step.sag(axis) / scale);
        let of_sag = libm::sqrt(500.0 * fineness * sags.fold(0.0, f64::max));
        let parts = (libm::ceil(of_time.max(of_sag)) as usize).clamp(1, 128);
        let before = step.evaluations();
        examination.cover(parts, &mut self.coverage);
        examination.find_leaks(&mut self.coverage);
        // If this empties the budget, the next step says so.
        _ = self.meter.pay(product([step.evaluations() - before, step.basis.len() + 8, 24]));
    }

    /// When a jump may be taken during a step. `ancestry` is given for a set's first step.
    fn span_of(
        &self,
        exit: &Exit,
        examination: &Examination,
        ancestry: Option<&Ancestry>,
    ) -> Option<Span> {
        let is_news = ancestry
            .is_some_and(|ancestry| !(exit.changed.is_empty() && ancestry.left.contains(&exit.to)));
        let at_once = is_news && examination.allows(exit, [0.0; 2]).is_some();
        match (examination.window(exit), at_once) {
            (later, true) => Some([0.0, later.map_or(0.0, |[_, end]| end)]),
            (later, false) => later,
        }
    }

    /// Takes `exit` from all of a window; or with none, notes where the window meets the horizon.
    fn close(&mut self, window: Window, exit: Option<&Exit>, ancestry: &Ancestry) {
        let Some((step, span)) = window.parts.first() else { return };
        let automaton = self.automaton;
        let mode = step.mode;
        let start_s = step.range(automaton.time(), [span[0]; 2]).lo();
        let Some(exit) = exit else {
            _ = self.meter.pay(window.work());
            return self.record_last(
                mode,
                window.sheet().on_edge(&automaton.atoms[automaton.in_time]).bounds(),
            );
        };
        let mut sets = Vec::new();
        self.gather(&window, exit, ancestry.pieces, &mut sets);
        let pieces = (ancestry.pieces / sets.len()).max(1);
        for set in sets {
            match self.land(set, mode, exit) {
                Ok(None) => {}
                Ok(Some(set)) => {
                    let flow = Flow { mode: exit.to, set, exact_s: None };
                    let start_s = flow.time_s(automaton).lo().max(start_s);
                    let has_moved = start_s > ancestry.moved_s + STALL * automaton.model.horizon_s;
                    let ancestry = Ancestry {
                        left: if exit.changed.is_empty() { vec![mode] } else { Vec::new() },
                        pieces,
                        moved_s: if has_moved { start_s } else { ancestry.moved_s },
                        stalls: if has_moved { 0 } else { ancestry.stalls + 1 },
                    };
                    self.pending.push(Branch { flow, start_s, ancestry });
                }
                Err(stop) => self.coverage.record_stop(start_s, stop),
            }
        }
    }

    /// Makes up to `pieces` sets that hold the states of a window that may take `exit`.
    fn gather(&mut self, window: &Window, exit: &Exit, pieces: usize, sets: &mut Vec<Set>) {
        _ = self.meter.pay(window.work());
        let sheet = window.sheet();
        let scales = self.stepper.scales();
        let greatest = |size: &dyn Fn(usize) -> f64| {
            (0..scales.len()).map(|axis| size(axis) / scales[axis]).fold(0.0, f64::max)
        };
        let misfit = greatest(&|axis| sheet.slack[axis]);
        let sweep = if exit.edge.is_some() { 0.0 } else { greatest(&|axis| sheet.sweep(axis)) };
        if pieces > 1 && misfit + sweep > 0.01 / self.stepper.effort.fineness() {
            for half in window.halves() {
                self.gather(&half, exit, pieces / 2, sets);
            }
            return;
        }
        let set = exit
            .edge
            .map_or_else(|| sheet.whole(), |edge| sheet.on_edge(&self.automaton.atoms[edge]));
        let [before, after] =
            [&sheet.generators, &set.generators].map(|generators| generators.row_norms());
        let added = greatest(&|axis| after[axis] - before[axis]);
        let tally = &mut self.stepper.tally;
        *(if exit.edge.is_some() { &mut tally.curved } else { &mut tally.coarse }) += added;
        sets.push(set);
    }

    /// Where the members of a set in `mode` that may take `exit` are after it, if there may be any.
    fn land(&mut self, mut set: Set, mode: usize, exit: &Exit) -> Result<Option<Set>, Stop> {
        let automaton = self.automaton;
        let known = [&automaton.modes[mode].faces[..], &exit.guard.faces()].concat();
        let is_on_edge = |atom: usize| {
            exit.edge
                .is_some_and(|edge| edge == atom || automaton.atoms[edge].opposite == Some(atom))
        };
        for &atom in known.iter().filter(|&&atom| !is_on_edge(atom)) {
            set.cut(&automaton.atoms[atom], AT_MOST_ZERO);
        }
        let mut bounds = set.bounds();
        if !bounds.iter().all(|range| range.is_finite()) {
            return Err(Stop::Unbounded);
        }
        if !automaton.narrow(&known, &mut bounds) {
            return Ok(None);
        }
        if !automaton.lands_inside(exit, &bounds, &known, LEEWAY) {
            self.coverage.record_leak(
                Leak::Landing { jump: exit.jump },
                bounds[automaton.time()].lo().max(0.0),
            );
        }
        if !exit.changed.is_empty() {
            set = set.image(&exit.reset, &exit.reset_jacobian)?;
        }
        for &atom in automaton.modes[exit.to].faces.iter().filter(|&&atom| !is_on_edge(atom)) {
            set.cut(&automaton.atoms[atom], AT_MOST_ZERO);
        }
        Ok(Some(set))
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
