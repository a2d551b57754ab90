//! One row of boxes, made from the slices of many sets, or from two such rows.

use reachbox_reach::Interval;

use crate::coverage::{Coverage, Leak, Slice};
use crate::rounding::{meet, widen};
use crate::work::Stop;
use crate::{Automaton, TimedBox, Truth};

/// With more slices than this, each mode's are joined into one row for drawing.
const MAX_PATCHES: usize = 4000;

/// What a method has proved of the whole initial set. Its boxes have just the states.
#[derive(Clone, Debug)]
pub(crate) struct Tube {
    pub(crate) boxes: Vec<TimedBox>,
    pub(crate) last: Vec<Interval>,
    pub(crate) patches: Vec<Vec<TimedBox>>,
    pub(crate) stop: Option<Stop>,
    pub(crate) contact_s: Option<f64>,
    pub(crate) leaks: Vec<(Leak, f64)>,
}

impl Tube {
    /// The union of `parts`, which between them start from all the initial set.
    pub(crate) fn of(automaton: &Automaton, parts: &[&Coverage]) -> Self {
        let model = &automaton.model;
        let mut all = Coverage::default();
        for part in parts {
            part.stop.into_iter().for_each(|(at_s, stop)| all.record_stop(at_s, stop));
            part.contact_s.into_iter().for_each(|at_s| all.record_contact(at_s));
            part.leaks.iter().for_each(|&(leak, at_s)| all.record_leak(leak, at_s));
            part.last.iter().for_each(|last| all.record_last(last.clone()));
        }
        let slices = Vec::from_iter(parts.iter().flat_map(|part| &part.slices));
        let covered_s = slices.iter().map(|slice| slice.end_s).fold(0.0, f64::max);
        if all.last.is_none() && all.stop.is_none() {
            all.record_stop(covered_s, Stop::Vanished);
        }
        let reached_s = covered_s.min(all.stop_s()).min(model.horizon_s);
        let boxes = row(automaton, &slices, reached_s);

        let initial = || model.states.iter().map(|state| state.initial.hull()).collect();
        let mut last = boxes.last().map_or_else(initial, |last| last.bounds.clone());
        if let (None, Some(at_horizon)) = (all.stop, &all.last) {
            narrow(&mut last, at_horizon);
        }
        let patches = (0..model.modes.len()).map(|mode| {
            let own = slices.iter().filter(|slice| slice.mode == mode && slice.start_s < reached_s);
            if slices.len() > MAX_PATCHES {
                return row(automaton, &Vec::from_iter(own.copied()), reached_s);
            }
            own.map(|slice| {
                timed(automaton, slice.start_s, slice.end_s.min(reached_s), &slice.bounds)
            })
            .collect()
        });
        // Where jumps crowd together, rounding hides which of them can be taken.
        let is_crowded = matches!(all.stop, Some((_, Stop::EndlessJumps)));
        all.leaks.retain(|&(_, at_s)| !is_crowded || at_s < 0.99 * reached_s);
        all.leaks.sort_by_key(|&(leak, _)| leak);
        Self {
            patches: patches.collect(),
            boxes,
            last,
            stop: all.stop.map(|(_, stop)| stop),
            contact_s: all.contact_s.filter(|&contact_s| contact_s <= reached_s),
            leaks: all.leaks,
        }
    }

    pub(crate) fn reached_s(&self) -> f64 {
        self.boxes.last().map_or(0.0, |last| last.end_s)
    }

    /// Until when it proves safety; infinite if it does so to the horizon.
    pub(crate) fn trouble_s(&self) -> f64 {
        let stop_s = if self.stop.is_some() { self.reached_s() } else { f64::INFINITY };
        self.contact_s.unwrap_or(stop_s)
    }

    /// Whether the boxes alone show that the unsafe set of a model with one mode is missed.
    pub(crate) fn boxes_are_clear(&self, automaton: &Automaton) -> bool {
        self.boxes.iter().all(|timed| is_clear(automaton, timed))
    }

    /// What two tubes of a continuous model prove together.
    pub(crate) fn intersection(&self, other: &Self, automaton: &Automaton) -> Self {
        let rank = |tube: &Self| (tube.reached_s(), tube.stop != Some(Stop::BudgetSpent));
        let (longer, shorter) =
            if rank(self) < rank(other) { (other, self) } else { (self, other) };
        let mut boxes = Vec::new();
        let mut others = shorter.boxes.iter().peekable();
        for own in &longer.boxes {
            let mut rest = own.clone();
            while let Some(&other) = others.peek().filter(|_| rest.start_s < rest.end_s) {
                let mut both = TimedBox { end_s: own.end_s.min(other.end_s), ..rest.clone() };
                narrow(&mut both.bounds, &other.bounds);
                rest.start_s = both.end_s;
                others.next_if(|other| other.end_s <= own.end_s);
                boxes.push(both);
            }
            boxes.extend((rest.start_s < rest.end_s).then_some(rest));
        }
        let mut last = longer.last.clone();
        if shorter.reached_s() == longer.reached_s() {
            narrow(&mut last, &shorter.last);
        }
        let proved_s = self.trouble_s().max(other.trouble_s());
        let contact =
            boxes.iter().find(|timed| timed.end_s >= proved_s && !is_clear(automaton, timed));
        let contact_s = contact.map(|timed| timed.start_s.max(proved_s));
        // Patches show the shape of a set, unless the other tube is much the tighter.
        let is_shapely = longer.gain_to(&Self { boxes: boxes.clone(), ..longer.clone() }) < 0.1;
        let patches = if is_shapely { longer.patches.clone() } else { vec![boxes.clone()] };
        Self { boxes, last, patches, stop: longer.stop, contact_s, leaks: Vec::new() }
    }

    /// The greatest share by which `later` is longer, or narrower in a state: at the end, or on average.
    pub(crate) fn gain_to(&self, later: &Self) -> f64 {
        if later.reached_s() != self.reached_s() || self.boxes.is_empty() {
            return 1.0 - self.reached_s() / later.reached_s().max(f64::MIN_POSITIVE);
        }
        let gain = |state: usize| {
            let area = |tube: &Self| -> f64 {
                let of_box = |one: &TimedBox| one.bounds[state].width() * (one.end_s - one.start_s);
                tube.boxes.iter().map(of_box).sum()
            };
            let all = later.boxes.iter().map(|timed| timed.bounds[state]);
            let travel = all.fold(later.last[state], Interval::hull);
            // Widths that are nothing beside the state's travel, or lost in rounding, do not count.
            let least = 1e-5 * travel.width() + 1e-9 * travel.size() + 1e-60;
            let [before, after] = [self, later].map(|tube| tube.last[state].width());
            let at_end = (before - after) / (before + least);
            let [before, after] = [self, later].map(|tube| area(tube) / tube.reached_s());
            at_end.max((before - after) / (before + 1e4 * least))
        };
        (0..self.last.len()).map(gain).fold(0.0, f64::max)
    }
}

fn is_clear(automaton: &Automaton, timed: &TimedBox) -> bool {
    automaton.is_unsafe(0, Interval::new(timed.start_s, timed.end_s), &timed.bounds) == Truth::No
}

fn narrow(bounds: &mut [Interval], other: &[Interval]) {
    for (range, &other) in bounds.iter_mut().zip(other) {
        *range = meet(*range, other);
    }
}

fn timed(automaton: &Automaton, start_s: f64, end_s: f64, axes: &[Interval]) -> TimedBox {
    TimedBox { start_s, end_s, bounds: axes[..automaton.model.states.len()].to_vec() }
}

/// Boxes that hold all of `slices` until `end_s`, with gaps only where those have them.
fn row(automaton: &Automaton, slices: &[&Slice], end_s: f64) -> Vec<TimedBox> {
    let mut boxes = Vec::new();
    if end_s > 0.0 {
        divide(automaton, slices, [0.0, end_s], &mut boxes);
    }
    boxes
}

/// Cuts a span where a slice ends, until it is short, and clear of the unsafe set if its slices are.
fn divide(
    automaton: &Automaton,
    slices: &[&Slice],
    [start_s, end_s]: [f64; 2],
    boxes: &mut Vec<TimedBox>,
) {
    let overlaps = |slice: &&Slice| slice.start_s < end_s && start_s < slice.end_s;
    let slices = Vec::from_iter(slices.iter().copied().filter(overlaps));
    let Some(first) = slices.first() else { return };
    let middle_s = start_s.midpoint(end_s);
    let ends_s = slices.iter().flat_map(|slice| [slice.start_s, slice.end_s]);
    let nearest_s = ends_s.min_by(|a, b| (a - middle_s).abs().total_cmp(&(b - middle_s).abs()));
    let cut_s = nearest_s.unwrap_or(start_s);
    let shorter_s = (cut_s - start_s).min(end_s - cut_s);
    let resolution_s = automaton.resolution_s(start_s);
    if end_s - start_s <= resolution_s || shorter_s <= resolution_s / 8.0 {
        let mut hull = first.bounds.clone();
        slices.iter().for_each(|slice| widen(&mut hull, &slice.bounds));
        let loses_proof = slices.iter().all(|slice| slice.is_clear && slice.mode == first.mode)
            && !automaton.is_clear(first.mode, &hull);
        if !loses_proof || shorter_s <= resolution_s / 4096.0 {
            return boxes.push(timed(automaton, start_s, end_s, &hull));
        }
    }
    divide(automaton, &slices, [start_s, cut_s], boxes);
    divide(automaton, &slices, [cut_s, end_s], boxes);
}
