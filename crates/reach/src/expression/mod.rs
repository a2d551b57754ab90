//! The grammar that rates, constraints and constants share.

mod condition;
mod error;
mod function;
mod lexer;
mod operator;
mod parser;
mod spelling;
mod tree;

use std::str::FromStr;

pub use condition::{Condition, Inequality};
pub use error::ParseError;
pub use function::built_in_constant;
pub use operator::{Binary, Unary};
pub use parser::Constants;
pub(crate) use parser::Parser;
pub use spelling::likely_meant;
pub use tree::{Expression, Node, Variable};

use crate::Interval;

impl Expression {
    /// Reads a formula, in which each of the `constants` stands for its value.
    pub fn parse(text: &str, constants: Constants) -> Result<Self, ParseError> {
        let mut parser = Parser::new(text, constants)?;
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
        let expression = Expression::parse(text, &built_in_constant)?;
        match expression.node {
            Node::Constant(value) => Ok(value),
            _ => Err(ParseError::new(
                expression.span,
                "expected a number, or arithmetic on numbers and `pi`",
            )),
        }
    }
}
