//! The four operations, and the functions that need nothing more.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Interval;
use super::rounding::{add_down, add_up, div_down, div_up, greater, lesser, mul_down, mul_up};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { lo: add_down(self.lo, other.lo), hi: add_up(self.hi, other.hi) }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if other.lo >= 0.0 {
            self.times_non_negative(other)
        } else if other.hi <= 0.0 {
            (-self).times_non_negative(-other)
        } else {
            // `other` holds both signs, so the least product has factors of unlike sign and the
            // greatest has factors of like sign.
            Self {
                lo: lesser(mul_down(self.lo, other.hi), mul_down(self.hi, other.lo)),
                hi: greater(mul_up(self.lo, other.lo), mul_up(self.hi, other.hi)),
            }
        }
    }
}

impl Div for Interval {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        if other.lo > 0.0 {
            self.over_positive(other)
        } else if other.hi < 0.0 {
            (-self).over_positive(-other)
        } else {
            Self::ENTIRE
        }
    }
}

impl Interval {
    /// Order is kept, and the larger factor takes an end further from zero.
    #[inline]
    pub(crate) fn times_non_negative(self, factor: Self) -> Self {
        Self {
            lo: mul_down(self.lo, if self.lo < 0.0 { factor.hi } else { factor.lo }),
            hi: mul_up(self.hi, if self.hi > 0.0 { factor.hi } else { factor.lo }),
        }
    }

    /// Order is kept, and the smaller divisor takes an end further from zero.
    #[inline]
    fn over_positive(self, by: Self) -> Self {
        Self {
            lo: div_down(self.lo, if self.lo < 0.0 { by.lo } else { by.hi }),
            hi: div_up(self.hi, if self.hi > 0.0 { by.lo } else { by.hi }),
        }
    }

    /// The square: never negative, unlike `self * self`.
    #[inline]
    pub fn sqr(self) -> Self {
        let size = self.abs();
        size.times_non_negative(size).max(Self::ZERO)
    }

    /// The absolute value.
    #[inline]
    pub fn abs(self) -> Self {
        self.max(-self).max(Self::ZERO)
    }

    /// The lesser of a member of each.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self { lo: lesser(self.lo, other.lo), hi: lesser(self.hi, other.hi) }
    }

    /// The greater of a member of each.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self { lo: greater(self.lo, other.lo), hi: greater(self.hi, other.hi) }
    }
}
