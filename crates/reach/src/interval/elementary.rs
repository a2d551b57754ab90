//! Roots, exponentials, logarithms and powers.

use super::Interval;
use super::pow::pow;
use super::rounding::{down, up};

impl Interval {
    /// Holds the exact value behind a function's `result`, by allowing it an error of 2 ulp.
    ///
    /// | Function | Errs by at most | Because |
    /// |---|---|---|
    /// | `sqrt` | 0.5 ulp | IEEE 754 requires the nearest double. |
    /// | `exp`, `log`, `atan` | 1 ulp | Each adds a small correction to a leading term. |
    /// | `asin`, `acos` | 1 ulp | Likewise, after a root that is kept to twice the precision. |
    /// | `sin`, `cos`, `tan` | 1 ulp | As for `exp`, and π has enough bits to reduce any angle. |
    /// | [`pow`] | 1.5 ulp | Its logarithm has more bits than an exponent can use up. |
    /// | `sinh`, `cosh`, `tanh` | 2.5 ulp | They round a few times after an exponential, so they get this allowance twice. |
    ///
    /// `atan2`, `log2`, `log10` and `hypot` are built from intervals, and need no bound of their own.
    ///
    /// libm's share of these bounds is measured, not proved. The `accuracy` tests hold it to them.
    pub(super) fn around(result: f64) -> Self {
        Self::new(down(down(result)), up(up(result)))
    }

    /// As [`Self::around`], for a function that never underflows to zero, so that a zero is exact.
    /// For a tiny argument, `sin`, `tan` and `atan` give that argument.
    pub(super) fn around_unless_zero(result: f64) -> Self {
        if result == 0.0 { Self::ZERO } else { Self::around(result) }
    }

    /// The image under a monotone function lies between the images of the ends.
    pub(super) fn monotone(self, function: impl Fn(f64) -> Self) -> Self {
        function(self.lo).hull(function(self.hi))
    }

    /// The square root, or [`Self::ENTIRE`] if a member is negative.
    pub fn sqrt(self) -> Self {
        if self.lo < 0.0 {
            return Self::ENTIRE;
        }
        self.monotone(|x| Self::around_unless_zero(libm::sqrt(x)))
    }

    /// The exponential.
    pub fn exp(self) -> Self {
        self.monotone(|x| Self::around(libm::exp(x))).max(Self::ZERO)
    }

    /// The natural logarithm, or [`Self::ENTIRE`] unless every member is positive.
    pub fn log(self) -> Self {
        if self.lo <= 0.0 {
            return Self::ENTIRE;
        }
        self.monotone(|x| Self::around_unless_zero(libm::log(x)))
    }

    /// The power, or [`Self::ENTIRE`] if some member has none.
    ///
    /// A negative base needs an exponent that is one whole number. A base of zero needs a
    /// positive exponent, except that 0⁰ is 1.
    pub fn pow(self, exponent: Self) -> Self {
        if let Some(whole) = exponent.as_whole() {
            return self.whole_power(whole);
        }
        if self.lo < 0.0 || (self.lo == 0.0 && exponent.lo <= 0.0) {
            return Self::ENTIRE;
        }
        // With either operand fixed the power is monotone in the other, so corners bound it.
        self.abs().monotone(|x| exponent.monotone(|y| Self::around(pow(x, y)))).max(Self::ZERO)
    }

    /// On either side of a pole, an odd power is monotone in x and an even one in |x|.
    fn whole_power(self, exponent: f64) -> Self {
        let power = |x| Self::around(pow(x, exponent));
        if exponent == 0.0 {
            Self::ONE
        } else if exponent < 0.0 && self.contains(0.0) {
            Self::ENTIRE
        } else if exponent % 2.0 == 0.0 {
            self.abs().monotone(power).max(Self::ZERO)
        } else {
            self.monotone(|x| if x == 0.0 { Self::ZERO } else { power(x) })
        }
    }
}
