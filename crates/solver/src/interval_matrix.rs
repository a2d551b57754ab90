//! Matrices that are known to within a radius for each entry (Rump 1999).

use reachbox_reach::Interval;

use crate::matrix::Matrix;
use crate::rounding::{dot_error, padded};

#[derive(Clone, Debug)]
pub(crate) struct IntervalMatrix {
    pub(crate) centre: Matrix,
    pub(crate) radius: Matrix,
}

impl IntervalMatrix {
    pub(crate) fn exactly(centre: Matrix) -> Self {
        Self { radius: Matrix::zeros(centre.height, centre.width), centre }
    }

    /// `entries` are row by row.
    pub(crate) fn of(width: usize, entries: &[Interval]) -> Self {
        let (centres, radii) = entries.iter().map(|entry| entry.centre_and_radius()).unzip();
        let matrix = |entries: Vec<f64>| Matrix { height: entries.len() / width, width, entries };
        Self { centre: matrix(centres), radius: matrix(radii) }
    }

    /// Bounds each entry's absolute value.
    pub(crate) fn size(&self) -> Matrix {
        self.centre.zip(&self.radius, |centre, radius| padded(centre.abs() + radius))
    }

    /// Applied to a bound on a vector, this bounds the error of the centre's rounded product with it.
    pub(crate) fn doubt(&self) -> Matrix {
        let rounding = dot_error(self.centre.width);
        self.centre.zip(&self.radius, |centre, radius| padded(radius + rounding * centre.abs()))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let of_own = self.doubt().times(&other.size());
        let of_other = self.centre.abs().times(&other.radius);
        Self {
            centre: self.centre.times(&other.centre),
            radius: of_own.zip(&of_other, |a, b| padded(a + b)),
        }
    }

    pub(crate) fn scaled(&self, factor: Interval) -> Self {
        let (middle, doubt) = factor.centre_and_radius();
        let doubt = doubt + f64::EPSILON * middle.abs();
        let radius = |centre: f64, radius| padded(radius * factor.size() + centre.abs() * doubt);
        Self {
            centre: self.centre.map(|x| x * middle),
            radius: self.centre.zip(&self.radius, radius),
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let centre = self.centre.zip(&other.centre, |a, b| a + b);
        let radii = self.radius.zip(&other.radius, |a, b| a + b);
        Self {
            radius: radii.zip(&centre, |radii, sum| padded(radii + f64::EPSILON * sum.abs())),
            centre,
        }
    }
}
