//! The operations that expressions are made of: their values and costs.

use crate::Interval;
use crate::interval::{greater, lesser, pow};

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are named as in formulas")]
pub enum Unary {
    Neg,
    Abs,
    Sqr,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are named as in formulas")]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
}

impl Unary {
    /// Holds the value for every member of `x`.
    #[inline]
    pub fn apply(self, x: Interval) -> Interval {
        match self {
            Self::Neg => -x,
            Self::Abs => x.abs(),
            Self::Sqr => x.sqr(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Log => x.log(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
        }
    }

    /// The value in plain numbers, rounded either way.
    pub fn estimate(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Abs => x.abs(),
            Self::Sqr => x * x,
            Self::Sqrt => libm::sqrt(x),
            Self::Exp => libm::exp(x),
            Self::Log => libm::log(x),
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
            Self::Tan => libm::tan(x),
            Self::Asin => libm::asin(x),
            Self::Acos => libm::acos(x),
            Self::Atan => libm::atan(x),
            Self::Sinh => libm::sinh(x),
            Self::Cosh => libm::cosh(x),
            Self::Tanh => libm::tanh(x),
        }
    }

    /// The cost, in a budget's units of work.
    pub(crate) fn work(self) -> u32 {
        match self {
            Self::Neg | Self::Abs | Self::Sqr => 2,
            Self::Sqrt => 3,
            Self::Exp | Self::Log | Self::Asin | Self::Acos | Self::Atan => 6,
            Self::Sin | Self::Cos | Self::Tan | Self::Sinh | Self::Cosh | Self::Tanh => 10,
        }
    }
}

impl Binary {
    /// Holds the value for every pair of members.
    #[inline]
    pub fn apply(self, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.pow(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Atan2 => a.atan2(b),
        }
    }

    /// The value in plain numbers, rounded either way.
    pub fn estimate(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => pow(a, b),
            Self::Min => lesser(a, b),
            Self::Max => greater(a, b),
            // Adding zero turns −0 into 0, whose angle on the negative axis is π, as is usual.
            Self::Atan2 => libm::atan2(a + 0.0, b + 0.0),
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::Min | Self::Max)
    }

    /// As [`Self::apply`], but keeps plainly exact results exact: `x^(1 + 2)` must remain a whole
    /// power, and `2*x` should have the coefficient 2.
    pub fn fold(self, a: Interval, b: Interval) -> Interval {
        let result = self.apply(a, b);
        let is_whole = a.as_whole().is_some()
            && b.as_whole().is_some()
            && match self {
                Self::Div => a.lo() % b.lo() == 0.0,
                Self::Pow => b.lo() >= 0.0,
                Self::Atan2 => false,
                Self::Add | Self::Sub | Self::Mul | Self::Min | Self::Max => true,
            };
        match self {
            // An enclosure this narrow holds no second whole number.
            _ if is_whole && result.width() < 0.5 => Interval::point(libm::round(result.mid())),
            Self::Add | Self::Sub if b == Interval::ZERO => a,
            Self::Add if a == Interval::ZERO => b,
            Self::Mul if a == Interval::ONE => b,
            Self::Mul if a == -Interval::ONE => -b,
            _ => result,
        }
    }

    /// The cost, in a budget's units of work.
    pub(crate) fn work(self) -> u32 {
        match self {
            Self::Pow | Self::Atan2 => 30,
            _ => 2,
        }
    }
}
