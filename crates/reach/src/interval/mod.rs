//! Interval arithmetic that rounds outward.

mod arithmetic;
mod decimal;
mod elementary;
mod hyperbolic;
mod pow;
mod rounding;
mod trigonometry;

use serde::{Deserialize, Serialize};

pub(crate) use pow::pow;
use rounding::add_up;
pub(crate) use rounding::{greater, lesser};

/// A closed, non-empty set of real numbers, perhaps unbounded.
///
/// The result of an operation holds the exact result for every choice of operands. Where some
/// choice has no result (a pole, the root of a negative number), it is [`Interval::ENTIRE`].
///
/// ```
/// use reachbox_reach::Interval;
///
/// let third = Interval::point(1.0) / Interval::point(3.0);
/// assert!((third * Interval::point(3.0)).contains(1.0));
/// assert_eq!(third / Interval::new(-1.0, 1.0), Interval::ENTIRE);
/// ```
///
/// It is serialised as `[lo, hi]`. Reading ends that are NaN or reversed is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Ends", into = "Ends")]
pub struct Interval {
    /// Never NaN, never +∞, never above `hi`.
    lo: f64,
    /// Never NaN, never −∞.
    hi: f64,
}

impl Interval {
    /// Every real number.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    pub(crate) const ZERO: Self = Self::point(0.0);
    pub(crate) const ONE: Self = Self::point(1.0);
    /// The double nearest to π lies below it.
    pub(crate) const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());
    /// So does the double nearest to e.
    pub(crate) const E: Self = Self::new(std::f64::consts::E, std::f64::consts::E.next_up());

    /// The numbers from `lo` to `hi`. Ends that describe no real number give [`Self::ENTIRE`].
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Self { lo, hi }
        } else {
            Self::ENTIRE
        }
    }

    /// The single number `x`, or [`Self::ENTIRE`] if `x` is not finite.
    #[inline]
    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// The lower end.
    #[inline]
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper end.
    #[inline]
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// A finite member near the middle.
    pub fn mid(self) -> f64 {
        greater(self.lo, f64::MIN).midpoint(lesser(self.hi, f64::MAX))
    }

    /// The distance between the ends, rounded up.
    pub fn width(self) -> f64 {
        rounding::least_sum_above(self.hi, -self.lo)
    }

    /// Whether both ends are finite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.lo > f64::NEG_INFINITY && self.hi < f64::INFINITY
    }

    /// Whether `x` lies between the ends, or on one.
    #[inline]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// The least interval that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: lesser(self.lo, other.lo), hi: greater(self.hi, other.hi) }
    }

    /// The numbers between zero and `x`, which is not NaN.
    #[inline]
    pub(crate) fn from_zero_to(x: f64) -> Self {
        Self { lo: lesser(x, 0.0), hi: greater(x, 0.0) }
    }

    /// The lower and the upper end, each as a point if it is finite.
    #[inline]
    pub(crate) fn ends(self) -> [Self; 2] {
        let Self { lo, hi } = self;
        [Self { lo, hi: greater(lo, f64::MIN) }, Self { lo: lesser(hi, f64::MAX), hi }]
    }

    /// The members of both, which must have some in common.
    #[inline]
    pub(crate) fn meet(self, other: Self) -> Self {
        Self::new(greater(self.lo, other.lo), lesser(self.hi, other.hi))
    }

    /// The greatest absolute value of a member.
    #[doc(hidden)]
    #[inline]
    pub fn size(self) -> f64 {
        greater(-self.lo, self.hi)
    }

    /// A number near the middle, and one that is no less than its distance from any member.
    #[doc(hidden)]
    #[inline]
    pub fn centre_and_radius(self) -> (f64, f64) {
        let centre = greater(self.lo, f64::MIN) / 2.0 + lesser(self.hi, f64::MAX) / 2.0;
        (centre, greater(add_up(self.hi, -centre), add_up(centre, -self.lo)))
    }

    pub(crate) fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// The only member, if there is just one and it is a whole number.
    pub(crate) fn as_whole(self) -> Option<f64> {
        (self.lo == self.hi && libm::trunc(self.lo) == self.lo).then_some(self.lo)
    }
}

/// The serialised form, not yet checked.
#[derive(Serialize, Deserialize)]
struct Ends(f64, f64);

impl From<Interval> for Ends {
    fn from(interval: Interval) -> Self {
        Self(interval.lo, interval.hi)
    }
}

impl TryFrom<Ends> for Interval {
    type Error = &'static str;

    fn try_from(Ends(lo, hi): Ends) -> Result<Self, Self::Error> {
        let interval = Self::new(lo, hi);
        (interval.lo == lo && interval.hi == hi)
            .then_some(interval)
            .ok_or("an interval is two numbers, the lower one first")
    }
}
