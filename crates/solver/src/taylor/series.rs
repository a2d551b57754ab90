//! A polynomial in a basis' variables and in τ, the share of a step that has passed.

use reachbox_reach::Interval;

use super::basis::{Basis, MAX_DEGREE};
use crate::rounding::{greater, padded, within};

/// The powers of τ that there is room for.
pub(super) const ORDERS: usize = 12;

/// For each monomial, a coefficient for each power of τ. Monomials that are left off the end are
/// zero. Only the powers up to some *order* count, which whoever holds the series knows.
#[derive(Clone, Default)]
pub(crate) struct Series(pub(super) Vec<[f64; ORDERS]>);

/// Sums of the absolute values of a series' coefficients, rounded either way.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    pub(super) by_order: [f64; ORDERS],
    pub(super) by_degree: [f64; MAX_DEGREE + 1],
    pub(super) total: f64,
    /// Bounds how far the series is from the chord between τ = 0 and τ = 1.
    pub(super) sag: f64,
    /// Bounds how far it is from its value where all variables are zero.
    pub(super) spread: f64,
    /// Holds all its values.
    pub(super) range: Interval,
}

impl Series {
    pub(super) fn zeros(monomials: usize) -> Self {
        Self(vec![[0.0; ORDERS]; monomials])
    }

    /// One that does not change with τ.
    pub(super) fn steady(polynomial: &[f64]) -> Self {
        let mut series = Self::zeros(polynomial.len());
        for (terms, &coefficient) in series.0.iter_mut().zip(polynomial) {
            terms[0] = coefficient;
        }
        series
    }

    /// The coefficients of each monomial, by power of τ.
    pub(crate) fn terms(
        &self,
        order: usize,
    ) -> impl DoubleEndedIterator<Item = &[f64]> + ExactSizeIterator {
        self.0.iter().map(move |terms| &terms[..=order])
    }

    /// The polynomial at one τ. Each of its terms is rounded at most twice for each order.
    pub(crate) fn at(&self, share: f64, order: usize) -> Vec<f64> {
        self.terms(order)
            .map(|terms| terms.iter().rev().fold(0.0, |sum, term| sum * share + term))
            .collect()
    }

    pub(super) fn order_norm(&self, order: usize) -> f64 {
        self.0.iter().map(|terms| terms[order].abs()).sum()
    }

    /// Makes one order `factor` times that of `other`.
    pub(super) fn set(&mut self, order: usize, factor: f64, other: &Self) {
        let (shared, rest) = self.0.split_at_mut(other.0.len());
        for (terms, other) in shared.iter_mut().zip(&other.0) {
            terms[order] = factor * other[order];
        }
        rest.iter_mut().for_each(|terms| terms[order] = 0.0);
    }

    pub(super) fn add(&mut self, order: usize, factor: f64, other: &Self) {
        for (terms, other) in self.0.iter_mut().zip(&other.0) {
            terms[order] += factor * other[order];
        }
    }

    /// Makes one order that of the product of `a` and `b`, within the basis.
    pub(super) fn set_product(&mut self, order: usize, a: &Self, b: &Self, basis: &Basis) {
        type Kernel = fn(&mut Series, &Series, &Series, &Basis);
        const KERNELS: [Kernel; ORDERS] = [
            Series::convolve::<0>,
            Series::convolve::<1>,
            Series::convolve::<2>,
            Series::convolve::<3>,
            Series::convolve::<4>,
            Series::convolve::<5>,
            Series::convolve::<6>,
            Series::convolve::<7>,
            Series::convolve::<8>,
            Series::convolve::<9>,
            Series::convolve::<10>,
            Series::convolve::<11>,
        ];
        self.0.iter_mut().for_each(|terms| terms[order] = 0.0);
        KERNELS[order](self, a, b, basis);
    }

    /// With the order a constant, the sum over powers of τ is unrolled, two terms at a time.
    fn convolve<const ORDER: usize>(&mut self, a: &Self, b: &Self, basis: &Basis) {
        for (a, targets) in a.0.iter().zip(&basis.products) {
            let reversed: [f64; ORDERS] =
                std::array::from_fn(|power| if power <= ORDER { a[ORDER - power] } else { 0.0 });
            if reversed[..=ORDER].iter().all(|&term| term == 0.0) {
                continue;
            }
            for (&target, b) in targets.iter().zip(&b.0) {
                let mut sums = [0.0; 2];
                for power in 0..=ORDER {
                    sums[power % 2] += reversed[power] * b[power];
                }
                self.0[target as usize][ORDER] += sums[0] + sums[1];
            }
        }
    }

    pub(super) fn sizes(&self, order: usize, basis: &Basis) -> Sizes {
        let mut sizes = Sizes::default();
        let [mut at_start, mut at_end] = [0.0; 2];
        // The constant monomial comes last, so that what is summed before it is the spread.
        let mut curved_sag = 0.0;
        for (index, terms) in self.terms(order).enumerate().rev() {
            if index == 0 {
                curved_sag = sag(&sizes.by_order);
            } else {
                at_start += terms[0].abs();
                at_end += terms.iter().sum::<f64>().abs();
            }
            let mut sum = 0.0;
            for (by_order, term) in sizes.by_order.iter_mut().zip(terms) {
                *by_order += term.abs();
                sum += term.abs();
            }
            sizes.by_degree[basis.factors[index].len()] += sum;
        }
        sizes.total = sizes.by_order.iter().sum();
        sizes.sag = sag(&sizes.by_order);
        let rounding = ORDERS as f64 * f64::EPSILON * sizes.total;
        sizes.spread = padded(greater(at_start, at_end) + curved_sag + rounding);
        let centres = &self.0[0][..=order];
        let start = Interval::point(centres[0]) + within(padded(at_start));
        let end = Interval::point(centres.iter().sum()) + within(padded(at_end));
        sizes.range = start.hull(end) + within(padded(sizes.sag + rounding));
        sizes
    }
}

/// A curve is off its chord by at most an eighth of its second derivative.
pub(super) fn sag(by_order: &[f64]) -> f64 {
    padded(
        by_order
            .iter()
            .enumerate()
            .skip(2)
            .map(|(k, size)| (k * (k - 1)) as f64 * size)
            .sum::<f64>()
            / 8.0,
    )
}
