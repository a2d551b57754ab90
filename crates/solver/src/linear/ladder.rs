//! The matrix exponential Φ over a short time, twice that, and so on: by a series, then by squaring.
//!
//! Squaring an interval matrix wraps. But each rounding error is really carried by exact
//! exponentials on either side of it, so it grows by no more than the *peak* of |Φ| over all times.

use reachbox_reach::Interval;

use crate::interval_matrix::IntervalMatrix;
use crate::matrix::Matrix;
use crate::rounding::{dot_error, flush, greater, norm, padded, whole};
use crate::work::{Meter, Stop, product};

/// The series' degree. Its steps are so short that the next term is lost in rounding.
const DEGREE: usize = 10;
/// The peak over this many steps is found from each of their exponentials. Peaks over longer times
/// are products of such peaks, and each factor wraps.
const MAX_MULTIPLES: usize = 16;
/// Steps that swell a box by less than this are not worth that trouble.
const HARMLESS_GROWTH: f64 = 1.2;

/// What one length of step does.
pub(super) struct Rung {
    pub(super) length_s: f64,
    /// Holds Φ − I, whose entries for slow states keep their digits where those of Φ would not.
    change: IntervalMatrix,
    /// The transpose of that matrix's centre.
    pub(super) transposed: Matrix,
    /// Takes a bound on a vector to one on the error of a rounded step from it.
    pub(super) error: Matrix,
    /// Bounds |Φ| at the end of the step.
    pub(super) size: Matrix,
    /// Bounds |Φ| throughout the step.
    pub(super) peak: Matrix,
}

impl Rung {
    /// By Taylor's series. `None` if the step is far too long for that.
    pub(super) fn short(matrix: &IntervalMatrix, length_s: Interval) -> Option<Self> {
        let size = matrix.centre.height;
        let step = matrix.scaled(length_s);
        let mut term = step.clone();
        let mut change = IntervalMatrix::exactly(Matrix::zeros(size, size));
        let mut peak = Matrix::identity(size);
        for order in 2..=DEGREE + 1 {
            change = change.plus(&term);
            peak = peak.zip(&term.size(), |sum, term| padded(sum + term));
            term = step.times(&term).scaled(whole(1) / whole(order));
        }
        // The remainder is at most the next term times the true peak, which is at most `peak` plus
        // that remainder. With rows that sum to under a half, the true peak is at most twice `peak`.
        let next = term.size().row_norms();
        let columns = peak.transposed();
        let tops =
            Vec::from_iter(columns.rows().map(|column| column.iter().copied().fold(0.0, greater)));
        let remainder = Matrix::from_fn(size, size, |row, column| 2.0 * next[row] * tops[column]);
        let with_remainder = |bounds: &Matrix| bounds.zip(&remainder, |a, b| padded(a + b));
        change.radius = with_remainder(&change.radius);
        (norm(&next) < 0.5).then(|| Self::new(length_s.hi(), change, with_remainder(&peak)))
    }

    /// The work of [`Self::short`].
    pub(super) fn work(size: usize) -> u64 {
        product([3 * DEGREE, size, size, size / 2 + 12])
    }

    fn new(length_s: f64, mut change: IntervalMatrix, peak: Matrix) -> Self {
        flush(&mut change.centre.entries);
        change.radius = change.radius.map(padded);
        let size = change.centre.height;
        let mut error = change.doubt();
        for index in 0..size {
            error[index][index] += dot_error(size);
        }
        let transposed = change.centre.transposed();
        Self { length_s, transposed, error, size: exponential(&change).size(), peak, change }
    }
}

fn exponential(change: &IntervalMatrix) -> IntervalMatrix {
    change.plus(&IntervalMatrix::exactly(Matrix::identity(change.centre.height)))
}

/// Rungs from `shortest_s`, each twice as long as the last, until one lasts `longest_s` or overflows.
pub(super) fn ladder(
    matrix: &IntervalMatrix,
    shortest_s: f64,
    longest_s: f64,
    meter: &mut Meter,
) -> Result<Vec<Rung>, Stop> {
    let size = matrix.centre.height;
    meter.pay(Rung::work(size))?;
    let first = Rung::short(matrix, Interval::point(shortest_s)).ok_or(Stop::Unbounded)?;
    // All rounding errors in the latest rung, each as large as it was when it was made.
    let mut made = first.change.radius.clone();
    let mut peaks = Peaks::from(&first.peak);
    let mut rungs = vec![first];
    while let Some(last) = rungs.last().filter(|last| last.length_s < longest_s) {
        meter.pay(product([8 + 3 * peaks.multiples.len(), size, size, size / 2 + 12]))?;
        let peak = peaks.doubled(last);
        let IntervalMatrix { centre, radius } = &last.change;
        let sizes = centre.abs();
        let rounding = sizes
            .times(&sizes)
            .zip(&sizes, |square, entry| dot_error(size) * (square + 2.0 * entry));
        let fresh = rounding.zip(&radius.times(radius), |a, b| padded(a + b));
        made = made.zip(&fresh, |old, fresh| padded(2.0 * old + fresh));
        // With E the error of Φ, that of its square is ΦE + EΦ − E², and the new rounding.
        let carried = last.size.times(radius).zip(&radius.times(&last.size), |a, b| a + b);
        let boxed = carried.zip(&fresh, |carried, fresh| padded(carried + fresh));
        let change = IntervalMatrix {
            centre: centre.times(centre).zip(centre, |square, entry| square + 2.0 * entry),
            radius: boxed.zip(&peak.bound_times(&made).bound_times(&peak), f64::min),
        };
        if !(change.centre.is_finite() && change.radius.is_finite() && peak.is_finite()) {
            break;
        }
        rungs.push(Rung::new(2.0 * last.length_s, change, peak));
    }
    Ok(rungs)
}

/// Finds the peak of |Φ| over ever longer times.
struct Peaks {
    /// The peak over some base step.
    base: Matrix,
    /// Φ after one base step, two, and so on, up to just short of the time covered.
    multiples: Vec<IntervalMatrix>,
    /// Bounds those and the identity.
    highest: Matrix,
}

impl Peaks {
    fn from(base: &Matrix) -> Self {
        Self { base: base.clone(), multiples: Vec::new(), highest: Matrix::identity(base.height) }
    }

    /// The peak over twice the time of `rung`, which is as long as the time covered so far.
    fn doubled(&mut self, rung: &Rung) -> Matrix {
        let exponential = exponential(&rung.change);
        let mut later =
            Vec::from_iter(self.multiples.iter().map(|earlier| exponential.times(earlier)));
        later.push(exponential);
        for multiple in &later {
            self.highest = self.highest.zip(&multiple.size(), greater);
        }
        self.multiples.extend(later);
        let peak = self.highest.bound_times(&self.base);
        let is_harmless = self.multiples.len() == 1 && rung.size.growth() < HARMLESS_GROWTH;
        if is_harmless || self.multiples.len() + 1 >= MAX_MULTIPLES {
            *self = Self::from(&peak);
        }
        peak
    }
}
