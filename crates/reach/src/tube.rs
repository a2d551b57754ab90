//! The answer: boxes that hold every trajectory, in order of time.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Interval, Method};

/// A tube keeps no more boxes than this, however fine its steps.
pub(crate) const MAX_BOXES: usize = 2048;

/// Boxes that cover the time from zero to [`Tube::reached_s`] without a gap.
#[derive(Clone, Debug, PartialEq)]
pub struct Tube {
    /// Box `k` lasts from `times_s[k]` to `times_s[k + 1]`. Starts at zero and rises strictly.
    times_s: Vec<f64>,
    /// The boxes, one after another.
    bounds: Vec<Interval>,
    final_bounds: Vec<Interval>,
    /// How many steps were recorded, and how many of them share a box: a power of two.
    step_count: u64,
    steps_per_box: u64,
    pub(crate) shortfall: Option<Shortfall>,
    pub(crate) passes: Vec<Pass>,
}

/// A box that holds every state of a closed span of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step<'a> {
    /// When the span starts.
    pub start_s: f64,
    /// When the span ends.
    pub end_s: f64,
    /// A finite range for each state.
    pub bounds: &'a [Interval],
}

/// One sweep from time zero that the budget did not cut off.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass {
    /// The method that made it; never [`Method::Best`].
    pub method: Method,
    /// The step size. Steps are shorter at the end of a phase and where the dynamics need it.
    pub step_s: f64,
    /// How many steps it took.
    pub steps: u64,
    /// The work spent on it and on all passes before it.
    pub work: u64,
    /// How far it got.
    pub reached_s: f64,
    /// Holds every state at `reached_s`.
    pub final_bounds: Vec<Interval>,
}

/// Why a tube ends before the horizon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Shortfall {
    /// The budget ran out before any pass reached the horizon.
    BudgetSpent,
    /// The set is infinite, overflows, or grows faster than steps can follow.
    Unbounded,
    /// The set meets a pole, or leaves the domain of `sqrt`, `log` or a power.
    Undefined,
    /// The ranges do not match the system, or the phases do not run forward to a finite horizon.
    InvalidProblem,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::BudgetSpent => "the budget ran out",
            Self::Unbounded => "the set grows too fast to bound",
            Self::Undefined => "a rate may be undefined on the set",
            Self::InvalidProblem => "the problem's sizes or times do not fit together",
        })
    }
}

impl Tube {
    /// The boxes in order of time. There are at most 2,048: finer steps are merged.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> + DoubleEndedIterator + Clone {
        (0..self.box_count()).map(|index| Step {
            start_s: self.times_s[index],
            end_s: self.times_s[index + 1],
            bounds: self.box_at(index),
        })
    }

    /// Where the last box ends, or zero if there is none.
    pub fn reached_s(&self) -> f64 {
        self.times_s[self.box_count()]
    }

    /// Holds every state at [`Self::reached_s`].
    pub fn final_bounds(&self) -> &[Interval] {
        &self.final_bounds
    }

    /// Why the horizon was not reached; `None` exactly when it was.
    pub fn shortfall(&self) -> Option<Shortfall> {
        self.shortfall
    }

    /// One box that holds every state from `start_s` to `end_s`, both included. `None` unless the
    /// tube covers that span.
    pub fn hull_between(&self, start_s: f64, end_s: f64) -> Option<Vec<Interval>> {
        if !(0.0 <= start_s && start_s <= end_s && end_s <= self.reached_s()) {
            return None;
        }
        // Boxes hold both ends of their spans, so one that only touches this span adds nothing.
        let starts_s = &self.times_s[..self.box_count()];
        let first = starts_s.partition_point(|&t| t <= start_s).checked_sub(1)?;
        let mut hull = self.final_bounds.clone();
        self.hull_from(first, end_s, &mut hull);
        Some(hull)
    }

    /// The passes that ran to their own end, coarsest first.
    pub fn passes(&self) -> &[Pass] {
        &self.passes
    }

    /// A tube with no steps yet, and memory for `expected_steps`.
    pub(crate) fn starting_at(initial: &[Interval], expected_steps: usize) -> Self {
        let boxes = expected_steps.min(MAX_BOXES);
        let mut times_s = Vec::with_capacity(boxes + 1);
        times_s.push(0.0);
        Self {
            times_s,
            bounds: Vec::with_capacity(boxes * initial.len()),
            final_bounds: initial.to_vec(),
            step_count: 0,
            steps_per_box: 1,
            shortfall: None,
            passes: Vec::new(),
        }
    }

    /// A tube that ends where it starts.
    pub(crate) fn stopped_at(initial: &[Interval], shortfall: Shortfall) -> Self {
        Self { shortfall: Some(shortfall), ..Self::starting_at(initial, 0) }
    }

    /// Holds the length of a step to `end_s`. A step lasts exactly from one recorded time to the
    /// next, so time cannot drift.
    pub(crate) fn time_until(&self, end_s: f64) -> Interval {
        Interval::point(end_s) - Interval::point(self.reached_s())
    }

    /// Narrows the final bounds by another box that holds every state at that time.
    pub(crate) fn narrow_final_bounds(&mut self, other: &[Interval]) {
        narrow(&mut self.final_bounds, other);
    }

    /// Of two tubes for one problem, the longer or else the finer, narrowed by the other.
    pub(crate) fn intersection(mut self, mut other: Self) -> Self {
        if (self.reached_s(), self.box_count()) < (other.reached_s(), other.box_count()) {
            std::mem::swap(&mut self, &mut other);
        }
        if self.reached_s() == other.reached_s() {
            self.narrow_final_bounds(&other.final_bounds);
        }
        let mut hull = other.final_bounds.clone();
        let mut first = 0;
        let spans = self.times_s.windows(2).take_while(|span| span[1] <= other.reached_s());
        for (index, span) in spans.enumerate() {
            while other.times_s[first + 1] <= span[0] {
                first += 1;
            }
            other.hull_from(first, span[1], &mut hull);
            narrow(&mut self.bounds[index * hull.len()..], &hull);
        }
        self
    }

    /// Adds a step from [`Self::reached_s`] to `end_s`, with boxes for all of it and for its end.
    pub(crate) fn record(&mut self, end_s: f64, throughout: &[Interval], at_end: &[Interval]) {
        if self.step_count == self.steps_per_box * MAX_BOXES as u64 {
            self.merge_pairs();
        }
        if self.step_count == self.steps_per_box * self.box_count() as u64 {
            self.bounds.extend_from_slice(throughout);
        } else {
            let last_box = self.bounds.len() - throughout.len();
            widen(&mut self.bounds[last_box..], throughout);
            self.times_s.pop();
        }
        self.times_s.push(end_s);
        self.final_bounds.copy_from_slice(at_end);
        self.step_count += 1;
    }

    /// Halves a full tube, in place.
    fn merge_pairs(&mut self) {
        let size = self.final_bounds.len();
        for pair in 0..MAX_BOXES / 2 {
            self.times_s[pair + 1] = self.times_s[2 * pair + 2];
            for state in 0..size {
                let [first, second] = [2 * pair, 2 * pair + 1].map(|k| self.box_at(k)[state]);
                self.bounds[pair * size + state] = first.hull(second);
            }
        }
        self.times_s.truncate(MAX_BOXES / 2 + 1);
        self.bounds.truncate(MAX_BOXES / 2 * size);
        self.steps_per_box *= 2;
    }

    /// Joins box `first` and those after it that start before `end_s`, which the tube reaches.
    fn hull_from(&self, first: usize, end_s: f64, hull: &mut [Interval]) {
        hull.copy_from_slice(self.box_at(first));
        for index in (first + 1..).take_while(|&index| self.times_s[index] < end_s) {
            widen(hull, self.box_at(index));
        }
    }

    fn box_count(&self) -> usize {
        self.times_s.len() - 1
    }

    fn box_at(&self, index: usize) -> &[Interval] {
        let size = self.final_bounds.len();
        &self.bounds[index * size..][..size]
    }
}

fn narrow(bounds: &mut [Interval], other: &[Interval]) {
    for (range, other) in bounds.iter_mut().zip(other) {
        *range = range.meet(*other);
    }
}

fn widen(hull: &mut [Interval], other: &[Interval]) {
    for (range, other) in hull.iter_mut().zip(other) {
        *range = range.hull(*other);
    }
}
