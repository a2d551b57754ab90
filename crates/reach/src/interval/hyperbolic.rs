//! The hyperbolic functions.

use super::Interval;

impl Interval {
    pub(crate) fn sinh(self) -> Self {
        self.monotone(|x| Self::far_around(libm::sinh(x)))
    }

    pub(crate) fn cosh(self) -> Self {
        self.abs().monotone(|x| Self::far_around(libm::cosh(x))).max(Self::ONE)
    }

    pub(crate) fn tanh(self) -> Self {
        self.monotone(|x| Self::far_around(libm::tanh(x))).max(-Self::ONE).min(Self::ONE)
    }

    /// Allows an error of 4 ulp, as these round several times after an exponential.
    fn far_around(result: f64) -> Self {
        Self::around_unless_zero(result).monotone(Self::around_unless_zero)
    }
}
