//! Several trajectories of a linear system at one moment.

use std::ops::Range;

use reachbox_reach::Interval;

use super::ladder::Rung;
use crate::interval_matrix::IntervalMatrix;
use crate::matrix::Matrix;
use crate::rounding::{add_scaled, dot_error, flush, padded, sums, within};

/// A², which takes a trajectory to its second derivative.
pub(super) struct Square {
    centre: Matrix,
    transposed: Matrix,
    doubt: Matrix,
}

impl Square {
    pub(super) fn of(matrix: &IntervalMatrix) -> Self {
        let square = matrix.times(matrix);
        Self {
            transposed: square.centre.transposed(),
            doubt: square.doubt(),
            centre: square.centre,
        }
    }
}

/// Trajectories of y' = Ay as they were computed, one in each row, and how far off they may be.
pub(super) struct Bundle {
    pub(super) rows: Matrix,
    /// Bounds the sum of the rows' absolute values.
    pub(super) size: Vec<f64>,
    /// Bounds the sum of their errors.
    pub(super) error: Vec<f64>,
    /// The sum of all errors, each as large as it was when it was made.
    made: Vec<f64>,
}

impl Bundle {
    pub(super) fn new(size: usize, rows: &[Vec<Interval>]) -> Self {
        let IntervalMatrix { centre, radius } = IntervalMatrix::of(size, &rows.concat());
        let error = column_norms(&radius, 0..rows.len());
        Self {
            size: column_norms(&centre, 0..rows.len()),
            rows: centre,
            made: error.clone(),
            error,
        }
    }

    /// Bounds the sum of the sizes of the rows' second derivatives.
    pub(super) fn bend(&self, square: &Square) -> Vec<f64> {
        // A product skips zeros on its left and runs along rows on its right, which must be long to pay.
        let bends = match self.rows.height {
            0 => return vec![0.0; self.size.len()],
            1..16 => column_norms(&self.rows.times(&square.transposed), 0..self.rows.height),
            _ => square.centre.times(&self.rows.transposed()).row_norms(),
        };
        sums(&bends, &square.doubt.bound(&self.size))
    }

    /// A step later. `peak` bounds |Φ| over all the time until then.
    pub(super) fn after(&self, rung: &Rung, peak: &Matrix) -> Self {
        let mut rows =
            self.rows.times(&rung.transposed).zip(&self.rows, |change, row| row + change);
        flush(&mut rows.entries);
        let fresh = rung.error.bound(&self.size);
        let made = sums(&self.made, &fresh);
        let boxed = sums(&rung.size.bound(&self.error), &fresh);
        let error = boxed.iter().zip(peak.bound(&made)).map(|(boxed, carried)| boxed.min(carried));
        Self { size: column_norms(&rows, 0..rows.height), rows, error: error.collect(), made }
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.rows.entries.extend(&other.rows.entries);
        self.rows.height += other.rows.height;
        self.size = sums(&self.size, &other.size);
        self.error = sums(&self.error, &other.error);
        self.made = sums(&self.made, &other.made);
    }

    /// Gives the first row's signals new values. Nothing else changes them, so their old errors go.
    pub(super) fn set_signals(&mut self, first: usize, values: impl Iterator<Item = Interval>) {
        for (index, value) in (first..).zip(values) {
            let (centre, radius) = value.centre_and_radius();
            self.rows[0][index] = centre;
            self.made[index] = padded(self.made[index] + radius);
            self.error[index] = padded(self.error[index] + radius);
        }
        self.size = column_norms(&self.rows, 0..self.rows.height);
    }

    /// The first row, give or take all the others.
    pub(super) fn ranges(&self) -> Vec<Interval> {
        let radii = column_norms(&self.rows, 1..self.rows.height);
        self.rows[0]
            .iter()
            .zip(radii)
            .map(|(&centre, radius)| Interval::point(centre) + within(radius))
            .collect()
    }
}

pub(super) fn column_norms(matrix: &Matrix, rows: Range<usize>) -> Vec<f64> {
    let mut norms = vec![0.0; matrix.width];
    for row in rows {
        for (norm, entry) in norms.iter_mut().zip(&matrix[row]) {
            *norm += entry.abs();
        }
    }
    norms.into_iter().map(padded).collect()
}

/// For each column, a bound on the weighted sum over the rows of the mean size of the line from
/// `starts` to `ends`. No weight's size is over one.
pub(super) fn mean_sizes(
    starts: &Matrix,
    ends: &Matrix,
    weight: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let means = starts.zip(ends, |start, end| {
        let sum = start.abs() + end.abs();
        let crosses_zero = (start < 0.0) != (end < 0.0);
        if crosses_zero { (start * start + end * end) / sum / 2.0 } else { sum / 2.0 }
    });
    let rounding = dot_error(means.height + 6);
    let mut total = Vec::from_iter(
        column_norms(&means, 0..means.height).iter().map(|size| padded(rounding * size)),
    );
    for (row, means) in means.rows().enumerate() {
        add_scaled(&mut total, weight(row), means);
    }
    total
}
