//! Boxes for the time between the ends of a step.
//!
//! After a share τ of a step of length h, a nominal trajectory is off the chord between its ends
//! by τ(1 − τ)·h²/2 times its deceleration at some moment. A true one has also drifted, by at most
//! τ times what the box at the end allows for. So bent chords between the two boxes bound it too.

use super::flow::Flow;
use super::zonotope::Zonotope;
use crate::interval::{greater, lesser};
use crate::{Interval, Tube};

/// Evaluating a [`Roof`] rounds a dozen times, τ included, each time by at most 2⁻⁵³ of the sum of
/// its coefficients' sizes. This share of that sum is far more.
const ROOF_ERROR: f64 = 1e-14;

/// What all pieces of a set did during one step.
pub(super) struct Span {
    enclosure: Vec<Interval>,
    accelerations: Vec<Interval>,
    end: Vec<Interval>,
    /// For each state, bounds on its negative and on itself.
    roofs: Vec<[Roof; 2]>,
    swept: Vec<Interval>,
}

impl Span {
    pub(super) fn new(size: usize) -> Self {
        let [enclosure, accelerations, end, swept] = [(); 4].map(|()| vec![Interval::ZERO; size]);
        Self { enclosure, accelerations, end, roofs: vec![[Roof::default(); 2]; size], swept }
    }

    /// Takes in the step that `flow` has just made, to `piece`. The first piece starts afresh.
    pub(super) fn include(&mut self, flow: &Flow, piece: &Zonotope, is_first: bool) {
        let join = |all: &mut Interval, one| *all = if is_first { one } else { all.hull(one) };
        for (state, end) in piece.bounds().enumerate() {
            join(&mut self.enclosure[state], flow.enclosure[state]);
            join(&mut self.accelerations[state], flow.accelerations()[state]);
            join(&mut self.end[state], end);
        }
    }

    /// The work of recording `boxes`.
    pub(super) fn work(&self, boxes: u32) -> u32 {
        (self.end.len() as u32 + 2) * (boxes + 4)
    }

    /// Extends the tube to `end_s`, in about `boxes` of equal length.
    pub(super) fn record(&mut self, end_s: f64, boxes: u32, tube: &mut Tube) {
        let bend = tube.time_until(end_s).sqr() * Interval::point(-0.5);
        for (state, &start) in tube.final_bounds().iter().enumerate() {
            let upper = [start, self.end[state], self.accelerations[state] * bend];
            let enclosure = self.enclosure[state];
            let lower = upper.map(|range| -range);
            self.roofs[state] = [Roof::new(lower, -enclosure), Roof::new(upper, enclosure)];
        }
        let start_s = tube.reached_s();
        let length_s = end_s - start_s;
        let mut from = 0.0;
        for cut in 1..=boxes {
            let planned_s = start_s + f64::from(cut) / f64::from(boxes) * length_s;
            let until_s = if cut == boxes { end_s } else { lesser(planned_s, end_s) };
            if until_s > tube.reached_s() {
                let to = (until_s - start_s) / length_s;
                let stretch = Stretch::new(from, to);
                for (swept, [lower, upper]) in self.swept.iter_mut().zip(&self.roofs) {
                    *swept = Interval::new(-lower.over(stretch), upper.over(stretch));
                }
                tube.record(until_s, &self.swept, &self.swept);
                from = to;
            }
        }
        tube.narrow_final_bounds(&self.end);
    }
}

/// The least and greatest τ, and τ(1 − τ), during a part of a step.
#[derive(Clone, Copy)]
struct Stretch {
    shares: [f64; 2],
    arches: [f64; 2],
}

impl Stretch {
    fn new(from: f64, to: f64) -> Self {
        let arch = |share: f64| share * (1.0 - share);
        let highest = arch(lesser(greater(0.5, from), to));
        Self { shares: [from, to], arches: [lesser(arch(from), arch(to)), highest] }
    }
}

/// An upper bound during a step: `base + slope·τ + bulge·τ(1 − τ)`, or `limit` if that is less.
#[derive(Clone, Copy, Default)]
struct Roof {
    base: f64,
    slope: f64,
    bulge: f64,
    limit: f64,
}

impl Roof {
    fn new(ranges: [Interval; 3], enclosure: Interval) -> Self {
        let [start, end, bulge] = ranges.map(Interval::hi);
        let slope = end - start;
        let error = ROOF_ERROR * (start.abs() + slope.abs() + bulge.abs()) + f64::MIN_POSITIVE;
        Self { base: start + error, slope, bulge, limit: enclosure.hi() }
    }

    /// After an overflow the base is infinite. The sum is then that or NaN, and the limit wins.
    fn over(self, stretch: Stretch) -> f64 {
        let most =
            |factor: f64, [least, greatest]: [f64; 2]| greater(factor * least, factor * greatest);
        let sum = self.base + most(self.slope, stretch.shares) + most(self.bulge, stretch.arches);
        lesser(sum, self.limit)
    }
}
