//! A set that a linear map can turn and shear without making it any larger than it is.

use super::rounding::{DOT_PRODUCT_ERROR, padded};
use crate::Interval;

/// Slack below this share of a state's radius is not worth a generator.
const NEGLIGIBLE: f64 = 1e-7;

/// A centre, plus any multiple from −1 to 1 of each generator, plus a box of slack.
#[derive(Clone)]
pub(super) struct Zonotope {
    axes: Vec<Axis>,
    /// A row of `capacity` numbers for each state. The first `count` columns are the generators.
    generators: Vec<f64>,
    count: usize,
    capacity: usize,
}

#[derive(Clone, Copy)]
struct Axis {
    centre: f64,
    /// Half the width of the box that gathers errors.
    slack: f64,
    /// At least the slack plus the sizes of all generators along this axis.
    radius: f64,
}

impl Zonotope {
    /// Holds the box, and has room for `releases` calls of [`Self::release_slack`].
    pub(super) fn around(bounds: &[Interval], releases: usize) -> Self {
        let axis = |range: &Interval| {
            let (centre, radius) = range.centre_and_radius();
            Axis { centre, slack: radius, radius }
        };
        let capacity = bounds.len() * (releases + 1);
        let generators = vec![0.0; bounds.len() * capacity];
        let axes = bounds.iter().map(axis).collect();
        let mut zonotope = Self { axes, generators, count: 0, capacity };
        zonotope.release_slack();
        zonotope
    }

    pub(super) fn centre(&self) -> impl Iterator<Item = Interval> {
        self.axes.iter().map(|axis| Interval::point(axis.centre))
    }

    /// A box that holds the set. It is not finite if anything has overflowed.
    pub(super) fn bounds(&self) -> impl Iterator<Item = Interval> {
        let range = |axis: &Axis| Interval::new(-axis.radius, axis.radius);
        self.centre().zip(&self.axes).map(move |(centre, axis)| centre + range(axis))
    }

    /// The work of mapping it.
    pub(super) fn work(&self) -> u32 {
        let size = self.axes.len();
        (size * size * 2 + size * (size + 8) * self.count / 32) as u32
    }

    /// Becomes a set that holds `p + M·(x - centre) + d`, for each `x` in `source`, `p` in
    /// `image`, `M` in `jacobian` and `d` no larger than `drift`.
    ///
    /// The middle of the Jacobian maps the generators. All the rest goes into the slack.
    pub(super) fn map_from(
        &mut self,
        source: &Self,
        image: &[Interval],
        jacobian: &[Interval],
        drift: &[f64],
    ) {
        self.count = source.count;
        let size = self.axes.len();
        for state in 0..size {
            let row = &mut self.generators[state * self.capacity..][..self.count];
            row.fill(0.0);
            let (centre, mut slack) = image[state].centre_and_radius();
            for (other, axis) in source.axes.iter().enumerate() {
                let entry = jacobian[other * size + state];
                if entry == Interval::ZERO {
                    continue;
                }
                let (slope, doubt) = entry.centre_and_radius();
                for (sum, part) in row.iter_mut().zip(source.row(other)) {
                    *sum += slope * part;
                }
                // Underflow in the first product could be magnified by the second, so it is last.
                slack += slope.abs() * axis.slack + doubt * axis.radius;
                slack += slope.abs() * axis.radius * DOT_PRODUCT_ERROR;
            }
            let slack = padded(slack + drift[state]);
            let radius = padded(row.iter().fold(slack, |sum, part| sum + part.abs()));
            self.axes[state] = Axis { centre, slack, radius };
        }
    }

    /// Turns the slack into generators, if there is room. The set stays the same, but that part
    /// of it will no longer be boxed anew by each map.
    pub(super) fn release_slack(&mut self) {
        for state in 0..self.axes.len() {
            let Axis { slack, radius, .. } = self.axes[state];
            if slack > NEGLIGIBLE * radius && self.count < self.capacity {
                for (other, row) in self.generators.chunks_mut(self.capacity).enumerate() {
                    row[self.count] = if other == state { slack } else { 0.0 };
                }
                self.axes[state].slack = 0.0;
                self.count += 1;
            }
        }
    }

    /// The generator that did most to swell `mapped`, through the width of the `jacobian`, if it
    /// added more than `least` of the radii. Only a guide, so it rounds as it likes.
    pub(super) fn worst_generator(
        &self,
        mapped: &Self,
        jacobian: &[Interval],
        least: f64,
        scores: &mut Vec<f64>,
    ) -> Option<usize> {
        scores.clear();
        scores.resize(self.count, 0.0);
        for (state, column) in jacobian.chunks(self.axes.len()).enumerate() {
            let share = |(entry, axis): (&Interval, &Axis)| (entry.hi() - entry.lo()) / axis.radius;
            let harm: f64 = column.iter().zip(&mapped.axes).map(share).sum();
            for (score, part) in scores.iter_mut().zip(self.row(state)) {
                *score += harm * part.abs();
            }
        }
        let harmful = scores.iter().enumerate().filter(|(_, score)| **score > least);
        harmful.max_by(|a, b| a.1.total_cmp(b.1)).map(|(generator, _)| generator)
    }

    /// Halves a generator. This set takes its upper half, and the one returned its lower half.
    pub(super) fn split(&mut self, generator: usize) -> Self {
        let mut other = self.clone();
        self.keep_half(generator, 1.0);
        other.keep_half(generator, -1.0);
        other
    }

    fn keep_half(&mut self, generator: usize, side: f64) {
        for (axis, row) in self.axes.iter_mut().zip(self.generators.chunks_mut(self.capacity)) {
            row[generator] /= 2.0;
            axis.centre += side * row[generator];
            // The centre has been rounded once.
            axis.slack = padded(axis.slack + axis.centre.abs() * f64::EPSILON);
            let parts = row[..self.count].iter();
            axis.radius = padded(parts.fold(axis.slack, |sum, part| sum + part.abs()));
        }
    }

    fn row(&self, state: usize) -> &[f64] {
        &self.generators[state * self.capacity..][..self.count]
    }
}
