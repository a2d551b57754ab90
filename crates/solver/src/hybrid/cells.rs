//! The initial set as boxes, each followed on its own. Those in trouble are tried harder, or halved.

use std::rc::Rc;

use reachbox_reach::Interval;
use rustc_hash::FxHashMap;

use super::branches::Branches;
use super::examination::LEEWAY;
use crate::Automaton;
use crate::coverage::{Coverage, Leak};
use crate::rounding::is_range;
use crate::schedule::Schedule;
use crate::taylor::{Basis, Effort, Set, Stepper, Tally};
use crate::tube::Tube;
use crate::work::{Meter, Stop};

/// The first degree has at most this many pairs of monomials to a product, and no degree more than that.
const FIRST_PAIRS: f64 = 200.0;
const MOST_PAIRS: f64 = 15_000.0;
const MAX_DEGREE: usize = 8;
const FINEST_TOLERANCE: f64 = 1e-13;
const MAX_LEVEL: u32 = 9;
/// A box is halved at most this often for each of its ranges.
const MAX_HALVINGS: usize = 20;
/// All cells together keep no more ranges than this, which is about 200 MB.
const MAX_RANGES: usize = 10_000_000;
/// Errors under this share of how far the states range are not worth refining for their own sake.
const NEGLIGIBLE: f64 = 1e-4;
/// Nor are those at the end, under this share of the final width.
const NOTICEABLE: f64 = 0.01;
/// A warning stands if it outlasts this many refinements.
const LEAK_REFINEMENTS: usize = 3;

/// What is still to be shown.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// That the unsafe set is missed.
    pub(crate) safety: bool,
    /// That the states are bounded until then.
    pub(crate) until_s: f64,
}

pub(crate) struct Cells<'a> {
    automaton: &'a Automaton,
    schedule: &'a Schedule,
    cells: Vec<Cell>,
    bases: FxHashMap<[usize; 2], Rc<Basis>>,
    /// Whether some cell meets the unsafe set and can be refined no further.
    is_unprovable: bool,
    /// Whether some of the initial set may be outside the invariant.
    starts_outside: bool,
    pub(crate) passes: usize,
}

#[derive(Clone)]
struct Plan {
    initial: Vec<Interval>,
    effort: Effort,
    halvings: usize,
    refinements: usize,
    /// How many refinements in a row have not put off its stop.
    stalls: usize,
}

struct Cell {
    plan: Plan,
    coverage: Coverage,
    tally: Tally,
    /// The axis along which halving it would gain most.
    weightiest: Option<usize>,
}

impl Plan {
    /// The axes that get a variable of the polynomials.
    fn variables(&self) -> Vec<usize> {
        (0..self.initial.len())
            .filter(|&axis| is_range(self.initial[axis]))
            .take(Basis::MAX_VARIABLES)
            .collect()
    }
}

impl<'a> Cells<'a> {
    /// Follows the whole initial set once, roughly.
    pub(crate) fn new(automaton: &'a Automaton, schedule: &'a Schedule, meter: &mut Meter) -> Self {
        let mode = &automaton.modes[automaton.model.initial_mode];
        let mut initial = automaton.initial_bounds();
        let starts_outside = !automaton.holds(&mode.invariant, &initial, &[], LEEWAY);
        let mut cells = Self {
            automaton,
            schedule,
            cells: Vec::new(),
            bases: FxHashMap::default(),
            is_unprovable: false,
            starts_outside,
            passes: 0,
        };
        if !automaton.narrow(&mode.faces, &mut initial) {
            initial = automaton.initial_bounds();
        }
        let effort = Effort { degree: 1, level: 0, tolerance: 1e-6 };
        let mut plan = Plan { initial, effort, halvings: 0, refinements: 0, stalls: 0 };
        let variables = plan.variables().len();
        plan.effort.degree =
            (2..=4).rfind(|&degree| Basis::pairs_of(variables, degree) <= FIRST_PAIRS).unwrap_or(1);
        let first = cells.follow(plan, meter);
        cells.cells.push(first);
        cells
    }

    fn follow(&mut self, plan: Plan, meter: &mut Meter) -> Cell {
        let variables = plan.variables();
        let shape = [variables.len(), plan.effort.degree];
        let basis =
            self.bases.entry(shape).or_insert_with(|| Basis::new(shape[0], shape[1]).into());
        let mut stepper = Stepper::new(self.automaton, basis, plan.effort);
        let set = Set::around(&plan.initial, &variables, basis);
        let coverage = Branches::explore(set, self.schedule, &mut stepper, meter);
        self.passes += usize::from(!meter.is_empty);
        let weights = basis.weights(&stepper.tally.monomials);
        // A range that has no weight yet, or no variable, gets its turn as the others shrink.
        let weight = |&axis: &usize| {
            let own = variables
                .iter()
                .position(|&other| other == axis)
                .map_or(0.0, |variable| weights[variable]);
            own + 1e-6 * plan.initial[axis].width() / self.automaton.initial[axis].hull().width()
        };
        let ranges = (0..plan.initial.len()).filter(|&axis| is_range(plan.initial[axis]));
        let weightiest = ranges.max_by(|a, b| weight(a).total_cmp(&weight(b)));
        Cell { plan, coverage, tally: stepper.tally, weightiest }
    }

    pub(crate) fn tube(&self) -> Tube {
        let mut tube =
            Tube::of(self.automaton, &Vec::from_iter(self.cells.iter().map(|cell| &cell.coverage)));
        if self.starts_outside {
            tube.leaks.insert(0, (Leak::Start, 0.0));
        }
        tube
    }

    fn coverages(&self) -> impl Iterator<Item = &Coverage> {
        self.cells.iter().map(|cell| &cell.coverage)
    }

    /// Whether they reach the horizon and miss the unsafe set.
    pub(crate) fn prove_safety(&self) -> bool {
        self.coverages().all(|own| own.trouble_s().is_infinite())
            && self.coverages().any(|own| own.last.is_some())
    }

    pub(crate) fn are_in_contact(&self) -> bool {
        self.coverages().any(|own| own.contact_s.is_some())
    }

    pub(crate) fn have_leaks(&self) -> bool {
        self.coverages().any(|own| !own.leaks.is_empty())
    }

    /// Infinite if none stops.
    pub(crate) fn stop_s(&self) -> f64 {
        self.coverages().map(Coverage::stop_s).fold(f64::INFINITY, f64::min)
    }

    /// Whether errors are any real part of the tube.
    pub(crate) fn are_loose(&self) -> bool {
        self.cells.iter().any(|cell| cell.tally.peak > NEGLIGIBLE || cell.coverage.stop.is_some())
    }

    /// Refines the cell that fails `aim` first, or else one that gives a warning. Says whether there
    /// was one, with any hope for it.
    pub(crate) fn mend(&mut self, aim: Aim, meter: &mut Meter) -> bool {
        let heeds_contact = aim.safety && !self.is_unprovable;
        let failure_s = |Cell { coverage, .. }: &Cell| {
            let stop_s = Some(coverage.stop_s()).filter(|&stop_s| stop_s <= aim.until_s);
            [stop_s, coverage.contact_s.filter(|_| heeds_contact)]
                .into_iter()
                .flatten()
                .reduce(f64::min)
        };
        let failing = self
            .cells
            .iter()
            .enumerate()
            .filter_map(|(index, cell)| Some((index, failure_s(cell)?)));
        let Some((index, at_s)) = failing.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            let may_clear = |cell: &Cell| {
                !cell.coverage.leaks.is_empty() && cell.plan.refinements < LEAK_REFINEMENTS
            };
            return self
                .cells
                .iter()
                .position(may_clear)
                .is_some_and(|index| self.refine(index, meter));
        };
        let Cell { plan, coverage, .. } = &self.cells[index];
        let is_stop = coverage.stop_s() == at_s;
        let is_stuck = plan.stalls > 3 + plan.variables().len().min(4);
        if !(is_stop && is_stuck) && self.refine(index, meter) {
            return true;
        }
        self.is_unprovable = true;
        !is_stop
    }

    /// Refines each cell that is loose. Says whether there was one.
    pub(crate) fn tighten(&mut self, meter: &mut Meter) -> bool {
        let mut has_refined = false;
        for index in 0..self.cells.len() {
            // The members of a set that has jumped differ in time, which a box cannot show.
            let Cell { tally, weightiest, .. } = &self.cells[index];
            let is_spread = weightiest.is_some() && !self.automaton.model.jumps.is_empty();
            if (tally.peak > NEGLIGIBLE || tally.last > NOTICEABLE || is_spread) && !meter.is_empty
            {
                has_refined |= self.refine(index, meter);
            }
        }
        has_refined
    }

    /// Says whether anything was left to try.
    fn refine(&mut self, index: usize, meter: &mut Meter) -> bool {
        let slices: usize = self.coverages().map(|coverage| coverage.slices.len()).sum();
        let plans = self.cells[index].refinements();
        if plans.is_empty() || slices * (self.automaton.axes() + 4) > MAX_RANGES {
            return false;
        }
        let mut cells = Vec::from_iter(plans.into_iter().map(|plan| self.follow(plan, meter)));
        if cells.iter().any(|cell| matches!(cell.coverage.stop, Some((_, Stop::BudgetSpent)))) {
            return true;
        }
        let old = &mut self.cells[index];
        for Cell { plan, coverage, .. } in &mut cells {
            let has_gained =
                coverage.stop.is_none() || coverage.stop_s() > 1.002 * old.coverage.stop_s();
            plan.stalls = if has_gained { 0 } else { plan.stalls + 1 };
        }
        let new = cells.remove(0);
        if cells.is_empty() && new.coverage.stop_s() < old.coverage.stop_s() {
            old.plan = new.plan;
        } else {
            *old = new;
        }
        self.cells.extend(cells);
        true
    }
}

impl Cell {
    /// What should replace it, by where its errors came from: more effort of one kind, or two halves.
    fn refinements(&self) -> Vec<Plan> {
        let Tally { timing, coarse, curved, kinked, swollen, peak, last, .. } = self.tally;
        let mut plan = Plan { refinements: self.plan.refinements + 1, ..self.plan.clone() };
        let variables = plan.variables().len();
        let Effort { degree, level, tolerance } = plan.effort;
        let finer = |factor: f64| (tolerance / factor).max(FINEST_TOLERANCE);
        let errors_matter =
            peak > 10.0 * NEGLIGIBLE || last > NOTICEABLE || self.coverage.stop.is_some();
        let axis = self.weightiest.filter(|_| plan.halvings < MAX_HALVINGS * variables);
        if errors_matter && timing > coarse + curved + kinked && tolerance > FINEST_TOLERANCE {
            plan.effort.tolerance = finer(500.0);
            return vec![plan];
        }
        // However the errors look, levels and halvings take turns, so that both get as fine as need be.
        let is_level_due = match errors_matter && coarse > curved + kinked + swollen {
            true => level as usize <= 2 + 2 * plan.halvings,
            false => coarse > NEGLIGIBLE && (level as usize + 1) * (variables + 1) <= plan.halvings,
        };
        if level < MAX_LEVEL && (is_level_due || variables == 0) {
            plan.effort = Effort { degree, level: level + 1, tolerance: finer(20.0) };
            return vec![plan];
        }
        let is_affordable = |&degree: &usize| {
            degree <= MAX_DEGREE && Basis::pairs_of(variables, degree) <= MOST_PAIRS
        };
        let higher = [degree + 2, degree + 1].into_iter().find(is_affordable);
        if let Some(degree) =
            higher.filter(|_| variables > 0 && errors_matter && curved > kinked + coarse)
        {
            plan.effort = Effort { degree, level, tolerance: finer(10.0) };
            return vec![plan];
        }
        let Some(axis) = axis else { return Vec::new() };
        plan.halvings += 1;
        plan.effort.tolerance = finer(1.5);
        let range = plan.initial[axis];
        let half = |end: f64| {
            let mut half = plan.clone();
            half.initial[axis] = Interval::point(end).hull(Interval::point(range.mid()));
            half
        };
        vec![half(range.lo()), half(range.hi())]
    }
}
