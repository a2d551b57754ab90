//! Upper bounds in plain doubles, for the bulk work that intervals would make slow.

use reachbox_reach::Interval;

pub(crate) const ZERO: Interval = Interval::point(0.0);
pub(crate) const ONE: Interval = Interval::point(1.0);

/// Far more than all underflows together can lose, and far less than any quantity that matters.
pub(crate) const TINY: f64 = 1e-100;

/// An upper bound on the exact value of `sum`, which was computed from non-negative numbers by
/// sums, products and quotients, with at most a million roundings on the way from any one of them.
pub(crate) fn padded(sum: f64) -> f64 {
    sum * (1.0 + 2e-10) + TINY
}

/// A rounded sum of `count` products errs by less than this share of the sum of their sizes.
pub(crate) fn dot_error(count: usize) -> f64 {
    (count + 2) as f64 * (0.501 * f64::EPSILON)
}

pub(crate) fn whole(count: usize) -> Interval {
    Interval::point(count as f64)
}

/// The numbers within `radius` of zero. It is the entire line if `radius` is NaN.
pub(crate) fn within(radius: f64) -> Interval {
    Interval::new(-radius, radius)
}

/// The members of both. Two sound bounds on one thing have some; if not, the first stands.
pub(crate) fn meet(a: Interval, b: Interval) -> Interval {
    let lo = if a.lo() < b.lo() { b.lo() } else { a.lo() };
    let hi = if a.hi() > b.hi() { b.hi() } else { a.hi() };
    if lo <= hi { Interval::new(lo, hi) } else { a }
}

/// The greater of two bounds. Unlike `f64::max`, it does not lose a NaN.
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// The sum of the absolute values.
pub(crate) fn norm(values: &[f64]) -> f64 {
    // Four sums in a fixed order vectorise, and give the same bits on every target.
    let (fours, rest) = values.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        for (sum, value) in sums.iter_mut().zip(four) {
            *sum += value.abs();
        }
    }
    rest.iter().fold(sums[0] + sums[1] + sums[2] + sums[3], |sum, value| sum + value.abs())
}

/// Adds `factor` times each of `values` to `sums`, as far as the shorter goes.
#[inline]
pub(crate) fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

/// Makes `hull` hold `other` too.
pub(crate) fn widen(hull: &mut [Interval], other: &[Interval]) {
    for (range, other) in hull.iter_mut().zip(other) {
        *range = range.hull(*other);
    }
}

/// The sum of products, in an order that vectorises.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest.iter().zip(b_rest).fold(sums[0] + sums[1] + sums[2] + sums[3], |sum, (a, b)| sum + a * b)
}

/// Makes each value that is under [`TINY`] zero, as subnormal numbers are slow.
pub(crate) fn flush(values: &mut [f64]) {
    for value in values {
        *value = if value.abs() < 0.5 * TINY { 0.0 } else { *value };
    }
}

/// Upper bounds on the sums of two lists of bounds.
pub(crate) fn sums(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| padded(a + b)).collect()
}

/// Whether an interval is more than a number that has been rounded.
pub(crate) fn is_range(range: Interval) -> bool {
    range.width() > 1e-14 * range.size()
}
