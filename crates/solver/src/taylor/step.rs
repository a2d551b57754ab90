//! A step that has been made: where the set is during it, and what holds there.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use reachbox_reach::Interval;

use super::basis::Basis;
use super::expansion::Expansion;
use super::series::{ORDERS, Series, Sizes};
use super::set::ACCURACY;
use super::stepper::Stride;
use crate::interval_matrix::IntervalMatrix;
use crate::matrix::Matrix;
use crate::region::{Atom, Region};
use crate::rounding::{dot, meet, padded, within};
use crate::work::product;
use crate::{Automaton, Truth};

/// The least and the greatest τ of a part of a step.
pub(crate) type Span = [f64; 2];

/// A search for the edge of a span stops at this width, or after this many tests.
const FINEST: f64 = 1e-13;
const MAX_TESTS: usize = 200;

/// One quantity during a step.
pub(super) struct Track {
    series: Series,
    sizes: Sizes,
    /// Its errors are within the chord between these, plus the slack.
    errors: [f64; 2],
    slack: f64,
    /// The last τ asked for, with the series' range there. The next span mostly starts there.
    last: Cell<(f64, Interval)>,
}

impl Track {
    pub(super) fn new(series: Series, sizes: Sizes, errors: [f64; 2], slack: f64) -> Self {
        // This covers the rounding of the series at a τ, and that of τ itself.
        let rounding = 4.0 * ORDERS as f64 * f64::EPSILON * (sizes.total + errors[0] + errors[1]);
        Self {
            series,
            sizes,
            errors,
            slack: padded(slack + rounding),
            last: Cell::new((f64::NAN, sizes.range)),
        }
    }

    fn range(&self, span: Span, order: usize, basis: &Basis) -> Interval {
        self.range_by(span, |share| {
            if self.last.get().0 != share {
                self.last.set((share, basis.range(&self.series.at(share, order))));
            }
            self.last.get().1
        })
    }

    /// From the series' range at each end of the span, and how far it may sag between them.
    fn range_by(&self, [start, end]: Span, of_series: impl Fn(f64) -> Interval) -> Interval {
        let errors = |share: f64| padded((1.0 - share) * self.errors[0] + share * self.errors[1]);
        let at = |share: f64| of_series(share) + within(errors(share));
        let ends = if start == end { at(start) } else { at(start).hull(at(end)) };
        ends + within(padded(self.sizes.sag * (end - start) * (end - start) + self.slack))
    }

    fn whole_range(&self) -> Interval {
        self.sizes.range + within(padded(self.errors[0].max(self.errors[1]) + self.slack))
    }
}

pub(crate) struct Step<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) mode: usize,
    start_s: Interval,
    pub(crate) length_s: f64,
    pub(crate) order: usize,
    pub(crate) signals: Vec<Interval>,
    pub(crate) basis: Rc<Basis>,
    /// The generators at the start, and what they become. The errors are within their chord, plus slack.
    pub(crate) generators: [Matrix; 2],
    /// Holds every axis throughout.
    pub(crate) whole: Vec<Interval>,
    axes: Vec<Track>,
    /// Each atom's excess, once it has been needed. It has none where it is not smooth.
    excesses: Vec<OnceCell<Option<Track>>>,
    evaluations: Cell<usize>,
}

impl<'a> Step<'a> {
    pub(super) fn new(
        automaton: &'a Automaton,
        mode: usize,
        Stride { start_s, length_s, signals }: Stride,
        order: usize,
        basis: Rc<Basis>,
        generators: [Matrix; 2],
        axes: Vec<Track>,
    ) -> Self {
        Self {
            automaton,
            mode,
            start_s,
            length_s,
            order,
            signals,
            basis,
            generators,
            whole: axes.iter().map(Track::whole_range).collect(),
            axes,
            excesses: automaton.atoms.iter().map(|_| OnceCell::new()).collect(),
            evaluations: Cell::new(0),
        }
    }

    pub(crate) fn series(&self, axis: usize) -> &Series {
        &self.axes[axis].series
    }

    /// Bounds all of an axis that its series and the generators' chord leave out.
    pub(crate) fn slack(&self, axis: usize) -> f64 {
        self.axes[axis].slack
    }

    /// Bounds how far an axis is off the chord between the ends of the step.
    pub(crate) fn sag(&self, axis: usize) -> f64 {
        self.axes[axis].sizes.sag
    }

    /// The work of all the ranges that it has been asked for.
    pub(crate) fn work(&self) -> u64 {
        product([self.evaluations.get(), self.basis.len() + 12, 24])
    }

    pub(crate) fn range(&self, axis: usize, span: Span) -> Interval {
        self.evaluations.update(|count| count + 1);
        let range = meet(self.axes[axis].range(span, self.order, &self.basis), self.whole[axis]);
        if axis != self.automaton.time() {
            return range;
        }
        // Jumps loosen the axis of time as they do any other, but time is also known from when they came.
        let shares = Interval::new(span[0], span[1]) + within(4.0 * f64::EPSILON);
        meet(range, self.start_s + shares * Interval::point(self.length_s))
    }

    pub(crate) fn bounds(&self, span: Span) -> Vec<Interval> {
        (0..self.axes.len()).map(|axis| self.range(axis, span)).collect()
    }

    /// Holds the states during `span` that are within the invariant and the horizon, if any may be.
    pub(crate) fn live_bounds(&self, span: Span) -> Option<Vec<Interval>> {
        let automaton = self.automaton;
        let mut bounds = self.bounds(span);
        let is_live = automaton.narrow(&automaton.modes[self.mode].faces, &mut bounds)
            && automaton.narrow(&[automaton.in_time], &mut bounds);
        is_live.then_some(bounds)
    }

    /// Narrows the ranges of the states that the unsafe set names, in bounds that hold for `span`.
    pub(crate) fn close_in(&self, span: Span, bounds: &mut [Interval]) {
        for &state in &self.automaton.watched {
            self.evaluations.update(|count| count + 30);
            let track = &self.axes[state];
            let range = track.range_by(span, |share| {
                self.basis.close_range(&track.series.at(share, self.order))
            });
            bounds[state] = meet(bounds[state], range);
        }
    }

    /// Holds an atom's excess during `span`. It is loose where its sign is plain anyway.
    pub(crate) fn excess(&self, index: usize, span: Span) -> Interval {
        let atom = &self.automaton.atoms[index];
        let mut excess = atom.excess_over(&self.whole);
        if excess.contains(0.0)
            && let Some(track) = self.excesses[index].get_or_init(|| self.track(atom))
        {
            self.evaluations.update(|count| count + 1);
            excess = meet(excess, track.range(span, self.order, &self.basis));
        }
        if excess.contains(0.0) && atom.affine.is_none() {
            excess = meet(excess, atom.excess_over(&self.bounds(span)));
        }
        excess
    }

    pub(crate) fn may_meet(&self, region: &Region, span: Span) -> bool {
        region.truth(&mut |atom| Truth::of_excess(self.excess(atom, span))) != Truth::No
    }

    /// Whether some state may be within the invariant and the horizon.
    pub(crate) fn is_live(&self, span: Span) -> bool {
        self.range(self.automaton.time(), span).lo() <= self.automaton.model.horizon_s
            && self.may_meet(&self.automaton.modes[self.mode].invariant, span)
    }

    /// Holds the rate of an atom's excess within a box.
    pub(crate) fn drift(&self, atom: usize, bounds: &[Interval]) -> Interval {
        self.automaton.drift(self.mode, atom, bounds, &self.signals)
    }

    /// The excess along the series, and the errors times its slopes over the whole step.
    fn track(&self, atom: &Atom) -> Option<Track> {
        let mut expansion = Expansion::new(&atom.excess, &self.basis, ACCURACY);
        let needed = |(axis, track): (usize, &Track)| {
            if atom.excess.reads(axis) { track.series.clone() } else { Series::zeros(1) }
        };
        expansion.expand(&Vec::from_iter(self.axes.iter().enumerate().map(needed)), self.order);
        let error = expansion.errors(&[]).ok()?[0].total();
        let slopes = IntervalMatrix::of(self.axes.len(), &atom.gradient.bounds(&self.whole)?);
        let errors = self
            .generators
            .each_ref()
            .map(|generators| slopes.centre.times(generators).row_norms()[0]);
        let radii =
            Vec::from_iter(self.axes.iter().map(|track| track.errors[0].max(track.errors[1])));
        let slacks = Vec::from_iter(self.axes.iter().map(|track| track.slack));
        let slack = error + dot(&slopes.doubt()[0], &radii) + dot(&slopes.size()[0], &slacks);
        let result = expansion.result(0);
        let mut series = result.series.clone();
        series.0.resize(self.basis.len(), [0.0; ORDERS]);
        Some(Track::new(series, result.sizes, errors, slack))
    }

    /// The earliest τ in `span` from which `may_hold` cannot be ruled out. It is false for a span
    /// only if it is false of every moment in that span.
    pub(crate) fn first(span: Span, may_hold: impl Fn(Span) -> bool) -> Option<f64> {
        Self::edge(span, &may_hold)
    }

    /// The latest such τ.
    pub(crate) fn last([start, end]: Span, may_hold: impl Fn(Span) -> bool) -> Option<f64> {
        Self::edge([end, start], &|[near, far]| may_hold([far, near]))
    }

    /// Bisects from the first end of `span`, which may be the greater.
    fn edge(span: Span, may_hold: &dyn Fn(Span) -> bool) -> Option<f64> {
        let mut pending = vec![span];
        let mut tests = 0;
        let mut tried = f64::NAN;
        while let Some([near, far]) = pending.pop() {
            tests += 1;
            if !may_hold([near, far]) {
                continue;
            }
            if (far - near).abs() <= FINEST
                || tests >= MAX_TESTS
                || (near != tried && may_hold([near, near]))
            {
                return Some(near);
            }
            tried = near;
            let middle = near.midpoint(far);
            pending.extend([[middle, far], [near, middle]]);
        }
        None
    }
}
