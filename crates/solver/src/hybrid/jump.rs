//! From a window to the sets that are there after its jump.

use reachbox_reach::Interval;

use super::examination::LEEWAY;
use super::flow::Flow;
use super::window::Window;
use crate::Automaton;
use crate::automaton::Exit;
use crate::coverage::{Coverage, Leak};
use crate::rounding::{TINY, meet, within};
use crate::taylor::{Set, Stepper};
use crate::work::{Meter, Stop};

const AT_MOST_ZERO: Interval = Interval::new(f64::NEG_INFINITY, 0.0);
/// At the first level, a window is worth halving if it spans this share of an axis' travel.
const LONG: f64 = 0.01;

/// Makes up to `pieces` sets that hold the states of a window that may take `exit`.
pub(super) fn gather(
    window: &Window,
    exit: &Exit,
    pieces: usize,
    stepper: &mut Stepper,
    meter: &mut Meter,
    flows: &mut Vec<Flow>,
) {
    // If this empties the budget, the next step says so.
    _ = meter.pay(window.work());
    let sheet = window.sheet();
    let scales = stepper.tally.scales();
    let greatest = |size: &dyn Fn(usize) -> f64| {
        (0..scales.len()).map(|axis| size(axis) / scales[axis]).fold(0.0, f64::max)
    };
    let misfit = greatest(&|axis| sheet.slack[axis]);
    let sweep = if exit.edge.is_some() { 0.0 } else { greatest(&|axis| sheet.sweep(axis)) };
    if pieces > 1 && misfit + sweep > LONG / stepper.effort.fineness() {
        for half in window.halves() {
            gather(&half, exit, pieces / 2, stepper, meter, flows);
        }
        return;
    }
    let set = exit
        .edge
        .map_or_else(|| sheet.whole(), |edge| sheet.on_edge(&stepper.automaton.atoms[edge]));
    let [before, after] =
        [&sheet.generators, &set.generators].map(|generators| generators.row_norms());
    let tally = &mut stepper.tally;
    let blamed = if exit.edge.is_some() { &mut tally.curved } else { &mut tally.coarse };
    *blamed += greatest(&|axis| after[axis] - before[axis]);
    flows.push(Flow { mode: window.parts[0].0.mode, set, time_s: window.time_s() });
}

/// Where the members that may take `exit` are after it, if there may be any.
pub(super) fn land(
    automaton: &Automaton,
    Flow { mode, mut set, time_s }: Flow,
    exit: &Exit,
    coverage: &mut Coverage,
) -> Result<Option<Flow>, Stop> {
    let is_on_edge = |atom| {
        exit.edge.is_some_and(|edge| edge == atom || automaton.atoms[edge].opposite == Some(atom))
    };
    let cut = |set: &mut Set, atoms: &[usize]| {
        for &atom in atoms.iter().filter(|&&atom| !is_on_edge(atom)) {
            set.cut(&automaton.atoms[atom], AT_MOST_ZERO);
        }
    };
    let known = [&automaton.modes[mode].faces[..], &exit.guard.faces()].concat();
    cut(&mut set, &known);
    let mut bounds = set.bounds();
    if !bounds.iter().all(|range| range.is_finite()) {
        return Err(Stop::Unbounded);
    }
    if !automaton.narrow(&known, &mut bounds) {
        return Ok(None);
    }
    let time_s = meet(time_s, bounds[automaton.time()]) + within(TINY);
    if !automaton.lands_inside(exit, &bounds, &known, LEEWAY) {
        coverage.record_leak(Leak::Landing { jump: exit.jump }, time_s.lo().max(0.0));
    }
    if !exit.changed.is_empty() {
        set = set.image(&exit.reset, &exit.reset_jacobian)?;
    }
    cut(&mut set, &automaton.modes[exit.to].faces);
    Ok(Some(Flow { mode: exit.to, set, time_s }))
}
