//! The grammar that rates, constraints and constants share.

mod error;
mod lexer;
mod operator;
mod parser;
mod spelling;
mod tree;

use std::str::FromStr;

pub use error::ParseError;
pub(crate) use lexer::Comparison;
pub(crate) use operator::{Binary, Unary};
pub(crate) use parser::Parser;
pub use spelling::likely_meant;
pub use tree::Variable;
pub(crate) use tree::{Expression, Node};

use crate::Interval;

impl Expression {
    pub(crate) fn parse(text: &str) -> Result<Self, ParseError> {
        let mut parser = Parser::new(text)?;
        let expression = parser.expression()?;
        parser.finish()?;
        Ok(expression)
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
