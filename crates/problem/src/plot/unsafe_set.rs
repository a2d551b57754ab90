//! Finds the unsafe set in a plot, by quartering each cell of which the automaton is unsure.
//!
//! States that the plot does not show are taken to be anywhere in the tube.

use reachbox_reach::Interval;
use reachbox_solver::{Automaton, Model, Truth};

use super::scale::Scale;
use super::{Axis, Plot, View};
use crate::wording::overall_bounds;

/// The most questions to put to the automaton for one plot.
const MOST_QUESTIONS: usize = 24_000;

/// The pixels across and down that a rectangle covers. They are whole numbers.
pub(super) type Cell = [[f64; 2]; 2];

#[derive(Default)]
pub(super) struct Cells {
    /// Unsafe, whatever the mode and the other states.
    pub(super) always: Vec<Cell>,
    /// Unsafe in some modes only.
    pub(super) in_some_modes: Vec<Cell>,
    /// On the set's edge, or unsafe for some values of what is not shown.
    pub(super) unsure: Vec<Cell>,
}

pub(super) struct UnsafeSet<'a> {
    plot: &'a Plot<'a>,
    view: View,
    /// It has the problem's unsafe sets, and nothing else.
    automaton: Automaton,
    /// One mode for each different unsafe set.
    modes: Vec<usize>,
    overall: Vec<Interval>,
    /// The states that matter, and are not shown.
    hidden: Vec<usize>,
}

impl<'a> UnsafeSet<'a> {
    pub(super) fn new(plot: &'a Plot, view: View) -> Self {
        let all = &plot.problem.model().modes;
        let is_first = |&mode: &usize| {
            all[..mode].iter().all(|other| other.unsafe_set != all[mode].unsafe_set)
        };
        let automaton = only_unsafe_sets(plot.problem.model());
        let mut hidden = automaton.watched_states();
        hidden.retain(|&state| !view.axes().contains(&Axis::State(state)));
        let modes = (0..all.len()).filter(is_first).collect();
        Self { plot, view, automaton, modes, overall: overall_bounds(plot.solution), hidden }
    }

    /// Whether it depends on states that are not shown.
    pub(super) fn hides_states(&self) -> bool {
        !self.hidden.is_empty()
    }

    /// Whether some part of a view, of a size that can be seen, is unsafe in some mode.
    pub(super) fn shows_in(&self, ranges: [Interval; 2]) -> bool {
        let scales = ranges.map(|values| Scale { values, pixels: [0.0, 32.0] });
        let cells = self.cells(scales);
        !(cells.always.is_empty() && cells.in_some_modes.is_empty())
    }

    pub(super) fn cells(&self, scales: [Scale; 2]) -> Cells {
        let mut cells = Cells::default();
        if !self.automaton.has_unsafe_set() {
            return cells;
        }
        let mut open = vec![scales.map(|Scale { pixels: [a, b], .. }| [a.min(b), a.max(b)])];
        let mut questions = 0;
        while !open.is_empty() {
            questions += open.len() * self.modes.len();
            let mut unsure = Vec::new();
            for cell in open {
                let truths = self.truths([0, 1].map(|side| scales[side].between(cell[side])));
                if truths.iter().all(|&truth| truth == Truth::Yes) {
                    cells.always.push(cell);
                } else if truths.contains(&Truth::Maybe) {
                    unsure.push(cell);
                } else if truths.contains(&Truth::Yes) {
                    cells.in_some_modes.push(cell);
                }
            }
            let can_go_on = questions + 4 * unsure.len() * self.modes.len() <= MOST_QUESTIONS;
            let is_divisible = |cell: &Cell| can_go_on && cell.iter().any(|[lo, hi]| hi - lo > 1.0);
            let (large, small): (Vec<_>, Vec<_>) = unsure.into_iter().partition(is_divisible);
            cells.unsure.extend(small);
            open = large.into_iter().flat_map(quarters).collect();
        }
        cells
    }

    fn truths(&self, ranges: [Interval; 2]) -> Vec<Truth> {
        let mut time_s = Interval::new(0.0, self.plot.problem.model().horizon_s);
        let mut states = self.overall.clone();
        for (axis, range) in self.view.axes().into_iter().zip(ranges) {
            match axis {
                Axis::Time => time_s = range,
                Axis::State(state) => states[state] = range,
            }
        }
        if self.view.axes().contains(&Axis::Time) {
            self.narrow_hidden(time_s, &mut states);
        }
        self.modes.iter().map(|&mode| self.automaton.is_unsafe(mode, time_s, &states)).collect()
    }

    /// Gives the hidden states the tube's ranges during `time_s`.
    fn narrow_hidden(&self, time_s: Interval, states: &mut [Interval]) {
        let tube = &self.plot.solution.tube;
        let first = tube.partition_point(|timed| timed.end_s < time_s.lo());
        for &state in &self.hidden {
            let during = tube[first..].iter().take_while(|timed| timed.start_s <= time_s.hi());
            let hull = during.map(|timed| timed.bounds[state]).reduce(Interval::hull);
            states[state] = hull.unwrap_or(states[state]);
        }
    }
}

/// The solver may leave out what an invariant rules out, but a plot shows the set as it is written.
fn only_unsafe_sets(model: &Model) -> Automaton {
    let mut bare = Model { jumps: Vec::new(), ..model.clone() };
    for mode in &mut bare.modes {
        mode.invariant.clear();
        mode.rates.fill("0".to_owned());
    }
    Automaton::compile(&bare).expect("the whole model was compiled")
}

fn quarters([across, down]: Cell) -> impl Iterator<Item = Cell> {
    let halves = |[lo, hi]: [f64; 2]| {
        let middle = lo.midpoint(hi).floor();
        [[lo, middle], [middle, hi]].into_iter().filter(|[lo, hi]| lo < hi)
    };
    halves(across).flat_map(move |across| halves(down).map(move |down| [across, down]))
}
