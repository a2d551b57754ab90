//! Linear inequalities as people write them.

use std::ops::Range;

use crate::expression::{Binary, Expression, Inequality, Node, Parser, Unary};
use crate::{Interval, ParseError, Variable};

/// A linear inequality over named variables: the sum of the terms is at most `bound`.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    /// Each variable once, with its finite coefficient. Never empty.
    pub terms: Vec<(Variable, Interval)>,
    /// Holds the finite right-hand side.
    pub bound: Interval,
    /// Whether the sum must be less than the bound, not equal to it.
    pub strict: bool,
}

impl Constraint {
    /// Reads an inequality, or a chain of them, which gives one constraint for each sign.
    ///
    /// ```
    /// use reachbox_reach::{Constraint, Interval};
    ///
    /// let chain = Constraint::parse("900 < a.x < 1200")?;
    /// assert_eq!(chain[0].terms[0].1, Interval::point(-1.0));
    /// assert_eq!(chain[0].bound, Interval::point(-900.0));
    /// assert_eq!(chain[1].bound, Interval::point(1200.0));
    /// # Ok::<(), reachbox_reach::ParseError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The text is not an inequality, is not linear, has no variable or has no finite value.
    pub fn parse(text: &str) -> Result<Vec<Self>, ParseError> {
        let mut parser = Parser::new(text, &|_| None)?;
        parser.refuse_equations()?;
        let chain = parser.chain()?;
        parser.finish()?;
        chain.iter().map(Self::of).collect()
    }

    /// The same inequality, if it is linear.
    #[doc(hidden)]
    pub fn of(inequality: &Inequality) -> Result<Self, ParseError> {
        let Inequality { lesser, greater, strict } = inequality;
        let fault = |message| Err(ParseError::new(inequality.span(), message));
        // Terms and faults come in the order of the text.
        let Affine { mut terms, constant } = if lesser.span.start < greater.span.start {
            Affine::of(lesser)?.plus(Affine::of(greater)?.negated())
        } else {
            Affine::of(greater)?.plus(Affine::of(lesser)?.negated()).negated()
        };
        terms.retain(|(_, coefficient)| *coefficient != Interval::ZERO);
        if terms.is_empty() {
            return fault("this inequality depends on no variable");
        }
        if !(constant.is_finite() && terms.iter().all(|(_, coefficient)| coefficient.is_finite())) {
            return fault("the numbers in this inequality are too large to stay finite");
        }
        Ok(Self { terms, bound: -constant, strict: *strict })
    }
}

/// A sum of multiples of distinct variables, and a constant.
struct Affine {
    terms: Vec<(Variable, Interval)>,
    constant: Interval,
}

impl Affine {
    fn of(expression: &Expression) -> Result<Self, ParseError> {
        Ok(match &expression.node {
            &Node::Constant(constant) => Self { terms: Vec::new(), constant },
            Node::Variable(variable) => {
                Self { terms: vec![(variable.clone(), Interval::ONE)], constant: Interval::ZERO }
            }
            Node::Unary(Unary::Neg, x) => Self::of(x)?.negated(),
            Node::Unary(..) => return Err(not_linear(&expression.span)),
            Node::Binary(operator, a, b) => match (operator, &a.node, &b.node) {
                (Binary::Add, ..) => Self::of(a)?.plus(Self::of(b)?),
                (Binary::Sub, ..) => Self::of(a)?.plus(Self::of(b)?.negated()),
                (Binary::Div, _, Node::Constant(divisor)) if divisor.contains(0.0) => {
                    return Err(ParseError::new(b.span.clone(), "this divides by zero"));
                }
                (Binary::Mul | Binary::Div, _, &Node::Constant(by)) => {
                    Self::of(a)?.map(|x| operator.fold(x, by))
                }
                (Binary::Mul, &Node::Constant(by), _) => Self::of(b)?.map(|x| operator.fold(x, by)),
                _ => return Err(not_linear(&expression.span)),
            },
        })
    }

    fn plus(mut self, other: Self) -> Self {
        for (variable, coefficient) in other.terms {
            let is_same =
                |known: &Variable| known.owner == variable.owner && known.name == variable.name;
            match self.terms.iter_mut().find(|(known, _)| is_same(known)) {
                Some((_, sum)) => *sum = Binary::Add.fold(*sum, coefficient),
                None => self.terms.push((variable, coefficient)),
            }
        }
        self.constant = Binary::Add.fold(self.constant, other.constant);
        self
    }

    fn negated(self) -> Self {
        self.map(|x| -x)
    }

    fn map(mut self, scale: impl Fn(Interval) -> Interval) -> Self {
        for (_, coefficient) in &mut self.terms {
            *coefficient = scale(*coefficient);
        }
        self.constant = scale(self.constant);
        self
    }
}

fn not_linear(span: &Range<usize>) -> ParseError {
    let message = "this is not linear: variables can only be added, and scaled by numbers";
    ParseError::new(span.clone(), message)
}
