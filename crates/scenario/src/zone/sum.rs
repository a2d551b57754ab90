//! An expression as a sum of multiples of the things that a set can be made of.

use reachbox_reach::syntax::{Binary, Expression, Node, Unary};
use reachbox_reach::{Interval, ParseError, Variable};

pub(super) const ZERO: Interval = Interval::point(0.0);
pub(super) const ONE: Interval = Interval::point(1.0);

/// An expression, and what it is multiplied by.
#[derive(Clone, Copy)]
pub(super) struct Multiple<'a> {
    pub(super) factor: Interval,
    pub(super) of: &'a Expression,
}

/// The greater or the lesser of two things. `abs`, `min` and `max` are all such.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub(super) options: [Multiple<'a>; 2],
    pub(super) takes_the_greater: bool,
}

/// The sum of all its fields. The sign of the factor of each square and root is known.
#[derive(Clone, Default)]
pub(super) struct Sum<'a> {
    pub(super) constant: Interval,
    /// A name may come more than once.
    pub(super) variables: Vec<(&'a Variable, Interval)>,
    /// Multiples of the squares of expressions.
    pub(super) squares: Vec<Multiple<'a>>,
    /// Multiples of their square roots.
    pub(super) roots: Vec<Multiple<'a>>,
    pub(super) choices: Vec<Choice<'a>>,
}

impl<'a> Sum<'a> {
    /// `text` is what the expression was read from.
    pub(super) fn of(expression: &'a Expression, text: &str) -> Result<Self, ParseError> {
        let mut sum = Self::default();
        sum.add(ONE, expression, text)?;
        Ok(sum)
    }

    pub(super) fn is_linear(&self) -> bool {
        self.squares.is_empty() && self.roots.is_empty() && self.choices.is_empty()
    }

    pub(super) fn add(
        &mut self,
        factor: Interval,
        expression: &'a Expression,
        text: &str,
    ) -> Result<(), ParseError> {
        let times = |by| Binary::Mul.fold(factor, by);
        match &expression.node {
            &Node::Constant(value) => self.constant = Binary::Add.fold(self.constant, times(value)),
            Node::Variable(variable) => self.variables.push((variable, factor)),
            Node::Unary(Unary::Neg, x) => self.add(-factor, x, text)?,
            Node::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                self.add(factor, a, text)?;
                self.add(if *operator == Binary::Add { factor } else { -factor }, b, text)?;
            }
            Node::Binary(operator, a, b) => match (operator, &a.node, &b.node) {
                (Binary::Div, _, Node::Constant(divisor)) if divisor.contains(0.0) => {
                    return Err(fault(b, "this divides by zero"));
                }
                (Binary::Mul | Binary::Div, _, &Node::Constant(by)) => {
                    self.add(operator.fold(factor, by), a, text)?;
                }
                (Binary::Mul, &Node::Constant(by), _) => self.add(times(by), b, text)?,
                _ => self.add_curved(factor, expression, text)?,
            },
            Node::Unary(..) => self.add_curved(factor, expression, text)?,
        }
        Ok(())
    }

    fn add_curved(
        &mut self,
        factor: Interval,
        expression: &'a Expression,
        text: &str,
    ) -> Result<(), ParseError> {
        let multiple = |of| Multiple { factor, of };
        let is_number = |x: &Expression, number| match x.node {
            Node::Constant(value) => value == Interval::point(number),
            _ => false,
        };
        // Two numbers can differ and share an enclosure, so it is the text that must be the same.
        let are_same =
            |a: &Expression, b: &Expression| text[a.span.clone()] == text[b.span.clone()];
        // A negative factor turns the greater of two into the lesser.
        let is_positive = factor.lo() > 0.0;
        match &expression.node {
            Node::Unary(Unary::Sqr, x) => self.squares.push(multiple(x)),
            Node::Binary(Binary::Pow, x, n) if is_number(n, 2.0) => self.squares.push(multiple(x)),
            Node::Binary(Binary::Mul, a, b) if are_same(a, b) => self.squares.push(multiple(a)),
            Node::Unary(Unary::Sqrt, x) => self.roots.push(multiple(x)),
            Node::Binary(Binary::Pow, x, n) if is_number(n, 0.5) => self.roots.push(multiple(x)),
            Node::Unary(Unary::Abs, x) => self.choices.push(Choice {
                options: [multiple(x), Multiple { factor: -factor, of: x }],
                takes_the_greater: is_positive,
            }),
            Node::Binary(operator @ (Binary::Min | Binary::Max), a, b) => {
                self.choices.push(Choice {
                    options: [multiple(a), multiple(b)],
                    takes_the_greater: is_positive == (*operator == Binary::Max),
                });
            }
            _ => {
                let message = "this is not linear, or part of a circle: states can be added, scaled \
                    by numbers, put in `abs`, or make a circle such as `hypot(x - 10, y) <= 5`";
                return Err(fault(expression, message));
            }
        }
        if factor.contains(0.0) {
            return Err(fault(expression, "this is multiplied by zero, or by too nearly zero"));
        }
        Ok(())
    }
}

pub(super) fn fault(expression: &Expression, message: &str) -> ParseError {
    ParseError { span: expression.span.clone(), message: message.to_owned() }
}
