//! An expression, once it is read.

use std::ops::Range;

use super::operator::{Binary, Unary};
use crate::Interval;

/// A name in an expression: `x`, `a.x` or `"drone 1".x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// What stands before the dot, without quotes.
    pub owner: Option<String>,
    /// What stands after the dot, or alone.
    pub name: String,
    /// The bytes of the text that it covers, owner included.
    pub span: Range<usize>,
}

/// A syntax tree whose constant parts are folded into finite intervals.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What it is.
    pub node: Node,
    /// The bytes of the text that it covers.
    pub span: Range<usize>,
    /// Levels in the tree. The parser limits this, so it is safe to walk a tree by recursion.
    pub(super) height: usize,
}

/// The top of a syntax tree.
#[derive(Clone, Debug)]
pub enum Node {
    /// Holds a number.
    Constant(Interval),
    /// A name.
    Variable(Variable),
    /// A function of one operand.
    Unary(Unary, Box<Expression>),
    /// A function of two.
    Binary(Binary, Box<Expression>, Box<Expression>),
}

impl Node {
    /// An operation on constants becomes its result.
    pub(super) fn folded(self) -> Self {
        match &self {
            Self::Unary(operator, x) => match x.node {
                Self::Constant(x) => Self::Constant(operator.apply(x)),
                _ => self,
            },
            Self::Binary(operator, a, b) => match (&a.node, &b.node) {
                (&Self::Constant(a), &Self::Constant(b)) => Self::Constant(operator.fold(a, b)),
                _ => self,
            },
            Self::Constant(_) | Self::Variable(_) => self,
        }
    }

    pub(super) fn height(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Variable(_) => 0,
            Self::Unary(_, x) => 1 + x.height,
            Self::Binary(_, a, b) => 1 + a.height.max(b.height),
        }
    }
}
