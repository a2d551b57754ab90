//! The functions and constants that can be named in a formula.

use super::operator::{Binary, Unary};
use crate::Interval;

/// How a call is turned into operations.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Unary(Unary),
    Binary(Binary),
    /// Takes two arguments or more, from the left.
    Repeated(Binary),
    Logarithm {
        base: f64,
    },
    Hypot,
    Clamp,
}

pub(super) const FUNCTIONS: [(&str, Function); 21] = [
    ("sin", Function::Unary(Unary::Sin)),
    ("cos", Function::Unary(Unary::Cos)),
    ("tan", Function::Unary(Unary::Tan)),
    ("asin", Function::Unary(Unary::Asin)),
    ("acos", Function::Unary(Unary::Acos)),
    ("atan", Function::Unary(Unary::Atan)),
    ("atan2", Function::Binary(Binary::Atan2)),
    ("sinh", Function::Unary(Unary::Sinh)),
    ("cosh", Function::Unary(Unary::Cosh)),
    ("tanh", Function::Unary(Unary::Tanh)),
    ("exp", Function::Unary(Unary::Exp)),
    ("log", Function::Unary(Unary::Log)),
    ("ln", Function::Unary(Unary::Log)),
    ("log2", Function::Logarithm { base: 2.0 }),
    ("log10", Function::Logarithm { base: 10.0 }),
    ("sqrt", Function::Unary(Unary::Sqrt)),
    ("hypot", Function::Hypot),
    ("abs", Function::Unary(Unary::Abs)),
    ("min", Function::Repeated(Binary::Min)),
    ("max", Function::Repeated(Binary::Max)),
    ("clamp", Function::Clamp),
];

impl Function {
    /// What it takes instead, if it does not take `count` arguments.
    pub(super) fn objection(self, count: usize) -> Option<&'static str> {
        let (is_right, takes) = match self {
            Self::Unary(_) | Self::Logarithm { .. } => (count == 1, "one argument"),
            Self::Binary(_) => (count == 2, "two arguments"),
            Self::Repeated(_) | Self::Hypot => (count >= 2, "two arguments or more"),
            Self::Clamp => (count == 3, "three arguments: a value, its least and its greatest"),
        };
        (!is_right).then_some(takes)
    }
}

/// The value of a constant whose name a user may take for something else, unlike `pi`.
pub fn built_in_constant(name: &str) -> Option<Interval> {
    match name {
        "π" => Some(Interval::PI),
        "e" => Some(Interval::E),
        _ => None,
    }
}
