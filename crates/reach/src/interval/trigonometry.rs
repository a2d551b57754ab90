//! Sine, cosine, tangent and their inverses.
//!
//! Peaks and poles are π apart, so a shorter arc holds at most one, and a change of sign between
//! its ends reveals it. libm's error is relative, so the signs that it gives are right.

use super::Interval;

/// Less than π, by far more than rounding.
const SHORT_ARC: f64 = 3.0;
/// More than 2π.
const FULL_TURN: f64 = 7.0;
const UNIT: Interval = Interval::new(-1.0, 1.0);

impl Interval {
    /// The sine.
    pub fn sin(self) -> Self {
        self.by_short_arcs(UNIT, |arc| arc.wave(libm::sincos))
    }

    /// The cosine.
    pub fn cos(self) -> Self {
        self.by_short_arcs(UNIT, |arc| {
            arc.wave(|x| {
                let (sin, cos) = libm::sincos(x);
                (cos, -sin)
            })
        })
    }

    /// The tangent, or [`Self::ENTIRE`] across a pole.
    pub fn tan(self) -> Self {
        self.by_short_arcs(Self::ENTIRE, |arc| {
            if (libm::cos(arc.lo) > 0.0) == (libm::cos(arc.hi) > 0.0) {
                arc.monotone(|x| Self::around_unless_zero(libm::tan(x)))
            } else {
                Self::ENTIRE
            }
        })
    }

    /// The arctangent.
    pub fn atan(self) -> Self {
        self.monotone(|x| Self::around_unless_zero(libm::atan(x)))
    }

    /// [`Self::ENTIRE`] unless every member is from −1 to 1.
    pub(crate) fn asin(self) -> Self {
        self.arc(libm::asin)
    }

    /// [`Self::ENTIRE`] unless every member is from −1 to 1.
    pub(crate) fn acos(self) -> Self {
        self.arc(libm::acos)
    }

    fn arc(self, function: fn(f64) -> f64) -> Self {
        if !UNIT.encloses(self) {
            return Self::ENTIRE;
        }
        self.monotone(|x| Self::around_unless_zero(function(x)))
    }

    /// The angle of the points (`x`, `self`). It is [`Self::ENTIRE`] for a box that meets the origin
    /// or the negative x axis, where the angle jumps, unless it lies along that axis.
    pub(crate) fn atan2(self, x: Self) -> Self {
        let right_angle = Self::PI * Self::point(0.5);
        if x.lo > 0.0 && (self / x).size() <= 1.0 {
            (self / x).atan()
        } else if self.lo > 0.0 {
            right_angle - (x / self).atan()
        } else if self.hi < 0.0 {
            -right_angle - (x / self).atan()
        } else if x.lo > 0.0 {
            (self / x).atan()
        } else if x.hi < 0.0 && self == Self::ZERO {
            Self::PI
        } else {
            Self::ENTIRE
        }
    }

    /// The image under a periodic function with the given `range`, from its images of short arcs.
    fn by_short_arcs(self, range: Self, image: fn(Self) -> Self) -> Self {
        let length = self.hi - self.lo;
        if length < SHORT_ARC {
            return image(self);
        }
        let mid = self.mid();
        // Far from zero, neighbouring doubles are more than a short arc apart.
        if length > FULL_TURN || mid == self.lo || mid == self.hi {
            return range;
        }
        let left = Self::new(self.lo, mid).by_short_arcs(range, image);
        left.hull(Self::new(mid, self.hi).by_short_arcs(range, image))
    }

    /// The image of a short arc under a sinusoid.
    fn wave(self, value_and_slope: impl Fn(f64) -> (f64, f64)) -> Self {
        let (first, first_slope) = value_and_slope(self.lo);
        let (last, last_slope) = value_and_slope(self.hi);
        let mut image = Self::around_unless_zero(first).hull(Self::around_unless_zero(last));
        if first_slope > 0.0 && last_slope < 0.0 {
            image.hi = 1.0;
        } else if first_slope < 0.0 && last_slope > 0.0 {
            image.lo = -1.0;
        }
        image.max(-Self::ONE).min(Self::ONE)
    }
}
