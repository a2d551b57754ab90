//! The smooth functions of one number, and their Taylor coefficients.

use reachbox_reach::Interval;
use reachbox_reach::syntax::{Binary, Unary};

use crate::rounding::{ONE, whole};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Reciprocal,
    Sqrt,
    /// The bits of the ends of the exponent's enclosure, so that it can be hashed; and the slot that
    /// the exponent came from, as two exponents may differ within one enclosure.
    Power([u64; 2], usize),
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Tanh,
    Asin,
    Atan,
}

impl Function {
    pub(crate) fn power(exponent: Interval, source: usize) -> Self {
        Self::Power([exponent.lo(), exponent.hi()].map(f64::to_bits), source)
    }

    pub(super) fn exponent([lo, hi]: [u64; 2]) -> Interval {
        Interval::new(f64::from_bits(lo), f64::from_bits(hi))
    }

    /// The same function in the grammar, unless it is a power.
    fn named(self) -> Result<Unary, Interval> {
        Ok(match self {
            Self::Reciprocal => return Err(-ONE),
            Self::Power(bits, _) => return Err(Self::exponent(bits)),
            Self::Sqrt => Unary::Sqrt,
            Self::Exp => Unary::Exp,
            Self::Log => Unary::Log,
            Self::Sin => Unary::Sin,
            Self::Cos => Unary::Cos,
            Self::Tan => Unary::Tan,
            Self::Tanh => Unary::Tanh,
            Self::Asin => Unary::Asin,
            Self::Atan => Unary::Atan,
        })
    }

    /// Not finite unless the function is defined on all of `x`.
    pub(crate) fn apply(self, x: Interval) -> Interval {
        match self.named() {
            Ok(function) => function.apply(x),
            Err(_) if self == Self::Reciprocal => ONE / x,
            Err(exponent) => x.pow(exponent),
        }
    }

    pub(crate) fn estimate(self, x: f64) -> f64 {
        match self.named() {
            Ok(function) => function.estimate(x),
            Err(_) if self == Self::Reciprocal => 1.0 / x,
            Err(exponent) => Binary::Pow.estimate(x, exponent.mid()),
        }
    }

    /// Entry k holds the k-th derivative over k!, for every member of `x`. There are `count`.
    pub(crate) fn coefficients(self, x: Interval, count: usize) -> Vec<Interval> {
        let value = self.apply(x);
        // What the derivatives are made of, besides the value.
        let partner = match self {
            Self::Sin => x.cos(),
            Self::Cos => -x.sin(),
            Self::Asin => ONE - x.sqr(),
            Self::Atan => ONE + x.sqr(),
            _ => x,
        };
        let mut terms = Vec::with_capacity(count);
        terms.push(value);
        // Each function's differential equation gives a coefficient from those before it.
        for order in 1..count {
            let last = terms[order - 1];
            let k = whole(order - 1);
            let times_order = match self {
                Self::Reciprocal => -last * whole(order) / x,
                Self::Sqrt => last * (Interval::point(0.5) - k) / x,
                Self::Power(bits, _) => last * (Self::exponent(bits) - k) / x,
                Self::Exp => last,
                Self::Log | Self::Atan if order == 1 => ONE / partner,
                Self::Log => -last * k / x,
                Self::Sin | Self::Cos if order == 1 => partner,
                Self::Sin | Self::Cos => -terms[order - 2] / k,
                Self::Tan => whole(usize::from(order == 1)) + last_of_square(&terms),
                Self::Tanh => whole(usize::from(order == 1)) - last_of_square(&terms),
                Self::Asin if order == 1 => ONE / partner.sqrt(),
                Self::Asin => {
                    let earlier = whole(order - 2).sqr() / k * terms[order - 2];
                    (whole(2 * order - 3) * x * last + earlier) / partner
                }
                Self::Atan => {
                    -(whole(2) * k * x * last + whole(order - 2) * terms[order - 2]) / partner
                }
            };
            terms.push(times_order / whole(order));
        }
        terms
    }
}

/// The coefficient of a series' square that is of the same order as its last term.
fn last_of_square(terms: &[Interval]) -> Interval {
    let half = terms.len() / 2;
    let pairs = terms[..half].iter().zip(terms.iter().rev());
    let twice = pairs.fold(whole(0), |sum, (&a, &b)| sum + a * b) * whole(2);
    if terms.len() % 2 == 1 { twice + terms[half].sqr() } else { twice }
}
