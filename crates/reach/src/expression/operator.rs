//! The operators and functions of the grammar: their names, values and costs.

use crate::Interval;
use crate::interval::{greater, lesser, pow};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Neg,
    Abs,
    Sqr,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Atan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
}

#[derive(Clone, Copy)]
pub(super) enum Function {
    Unary(Unary),
    Binary(Binary),
}

pub(super) const FUNCTIONS: [(&str, Function); 10] = [
    ("sin", Function::Unary(Unary::Sin)),
    ("cos", Function::Unary(Unary::Cos)),
    ("tan", Function::Unary(Unary::Tan)),
    ("atan", Function::Unary(Unary::Atan)),
    ("exp", Function::Unary(Unary::Exp)),
    ("log", Function::Unary(Unary::Log)),
    ("sqrt", Function::Unary(Unary::Sqrt)),
    ("abs", Function::Unary(Unary::Abs)),
    ("min", Function::Binary(Binary::Min)),
    ("max", Function::Binary(Binary::Max)),
];

impl Unary {
    #[inline]
    pub(crate) fn apply(self, x: Interval) -> Interval {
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
            Self::Atan => x.atan(),
        }
    }

    /// The value in plain numbers, rounded either way.
    pub(crate) fn estimate(self, x: f64) -> f64 {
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
            Self::Atan => libm::atan(x),
        }
    }

    /// The cost, in a budget's units of work.
    pub(crate) fn work(self) -> u32 {
        match self {
            Self::Neg | Self::Abs | Self::Sqr => 2,
            Self::Sqrt => 3,
            Self::Exp | Self::Log | Self::Atan => 6,
            Self::Sin | Self::Cos | Self::Tan => 10,
        }
    }
}

impl Binary {
    #[inline]
    pub(crate) fn apply(self, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.pow(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    /// The value in plain numbers, rounded either way.
    pub(crate) fn estimate(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => pow(a, b),
            Self::Min => lesser(a, b),
            Self::Max => greater(a, b),
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::Min | Self::Max)
    }

    /// As [`Self::apply`], but keeps plainly exact results exact: `x^(1 + 2)` must remain a whole
    /// power, and `2*x` should have the coefficient 2.
    pub(crate) fn fold(self, a: Interval, b: Interval) -> Interval {
        let result = self.apply(a, b);
        let is_whole = a.as_whole().is_some()
            && b.as_whole().is_some()
            && match self {
                Self::Div => a.lo() % b.lo() == 0.0,
                Self::Pow => b.lo() >= 0.0,
                _ => true,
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
            Self::Pow => 30,
            _ => 2,
        }
    }
}
