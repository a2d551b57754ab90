//! The grammar that rates, constraints and constants share.

mod error;
mod lexer;
mod operator;
mod parser;
mod spelling;

use std::ops::Range;
use std::str::FromStr;

pub use error::ParseError;
pub(crate) use lexer::Comparison;
pub(crate) use operator::{Binary, Unary};
pub(crate) use parser::Parser;
pub use spelling::likely_meant;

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
#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) node: Node,
    pub(crate) span: Range<usize>,
    /// Levels in the tree. The parser limits this, so it is safe to walk a tree by recursion.
    height: usize,
}

#[derive(Debug)]
pub(crate) enum Node {
    Constant(Interval),
    Variable(Variable),
    Unary(Unary, Box<Expression>),
    Binary(Binary, Box<Expression>, Box<Expression>),
}

impl Expression {
    pub(crate) fn parse(text: &str) -> Result<Self, ParseError> {
        let mut parser = Parser::new(text)?;
        let expression = parser.expression()?;
        parser.finish()?;
        Ok(expression)
    }
}

impl Node {
    /// An operation on constants becomes its result.
    fn folded(self) -> Self {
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

    fn height(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Variable(_) => 0,
            Self::Unary(_, x) => 1 + x.height,
            Self::Binary(_, a, b) => 1 + a.height.max(b.height),
        }
    }
}

/// Encloses the value of a constant expression.
///
/// ```
/// use reachbox_reach::Interval;
///
/// assert_eq!("-0.25".parse(), Ok(Interval::point(-0.25)));
/// assert!("0.1".parse::<Interval>()?.width() > 0.0);
/// assert!("sin(pi/6)".parse::<Interval>()?.contains(0.5));
/// # Ok::<(), reachbox_reach::ParseError>(())
/// ```
impl FromStr for Interval {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let expression = Expression::parse(text)?;
        match expression.node {
            Node::Constant(value) => Ok(value),
            _ => Err(ParseError::new(
                expression.span,
                "expected a number, or arithmetic on numbers and `pi`",
            )),
        }
    }
}
