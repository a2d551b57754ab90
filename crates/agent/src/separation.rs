//! How far apart two agents must be, and whether two boxes are.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::{X, Y, Z};

/// Bounds on a position: east, north and up.
pub type Extent = [Interval; 3];

/// What keeps two agents apart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Separation {
    /// The distance to keep: in space, or over the ground if there is a `vertical` one.
    pub distance: f64,
    /// A difference in height that will do in its place.
    pub vertical: Option<f64>,
}

impl Separation {
    /// Whether any point of one box keeps it from any point of the other.
    pub(crate) fn is_kept(self, a: &Extent, b: &Extent) -> bool {
        self.is_kept_by_height(a, b) || self.least_distance(a, b) > self.distance
    }

    pub(crate) fn is_kept_by_height(self, a: &Extent, b: &Extent) -> bool {
        self.vertical.is_some_and(|vertical| least_length([a[Z] - b[Z]]) > vertical)
    }

    /// A lower bound on what is held against [`Self::distance`].
    pub(crate) fn least_distance(self, a: &Extent, b: &Extent) -> f64 {
        match self.vertical {
            None if a[Z] != b[Z] => least_length([X, Y, Z].map(|axis| a[axis] - b[axis])),
            _ => least_length([X, Y].map(|axis| a[axis] - b[axis])),
        }
    }

    /// With this much more in each direction.
    pub(crate) fn widened(self, more: f64) -> Self {
        Self { distance: self.distance + more, vertical: self.vertical.map(|least| least + more) }
    }
}

/// A lower bound on the length of any vector in a box. It is never NaN.
fn least_length<const N: usize>(sides: [Interval; N]) -> f64 {
    // Squaring a difference that spans zero gives zero, so faces count as well as corners.
    let squared = sides.map(Interval::sqr).into_iter().reduce(|sum, square| sum + square);
    // A float's square root is correctly rounded, so one step down is below the true root.
    squared.map_or(0.0, |squared| squared.lo().max(0.0).sqrt().next_down().max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sphere_adds_the_directions_up_and_a_cylinder_takes_either() {
        let keeps = |vertical, place: [f64; 3]| {
            let origin = [Interval::new(-1.0, 0.0); 3];
            Separation { distance: 50.0, vertical }.is_kept(&origin, &place.map(Interval::point))
        };
        let places = [[40.0, 0.0, 31.0], [40.0, 0.0, 29.0], [0.0, 0.0, 36.0], [51.0, 0.0, 0.0]];
        assert_eq!(places.map(|place| keeps(None, place)), [true, false, false, true]);
        assert_eq!(places.map(|place| keeps(Some(35.0), place)), [false, false, true, true]);
    }
}
