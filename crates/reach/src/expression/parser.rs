//! Builds a syntax tree from tokens, by precedence climbing.

use std::ops::Range;

use super::error::ParseError;
use super::function::{FUNCTIONS, Function};
use super::lexer::{Token, complaint, tokens};
use super::operator::{Binary, Unary};
use super::tree::{Expression, Node, Variable};
use crate::Interval;

const MAX_BYTES: usize = 10_000;
/// Limits the parser's own recursion.
const MAX_NESTING: usize = 64;
/// Limits the recursion of whatever walks the tree. A sum of n terms is n levels high.
const MAX_HEIGHT: usize = 256;

type Parsed = Result<Expression, ParseError>;

/// Gives the value of each name that stands for a constant.
pub type Constants<'a> = &'a dyn Fn(&str) -> Option<Interval>;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    Product,
    Power,
}

pub(crate) struct Parser<'a> {
    text: &'a str,
    constants: Constants<'a>,
    tokens: Vec<(Token<'a>, Range<usize>)>,
    /// Index of the next token. It never passes [`Token::End`].
    next: usize,
    nesting: usize,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, constants: Constants<'a>) -> Result<Self, ParseError> {
        if text.len() > MAX_BYTES {
            let message = format!("too long: the limit is {MAX_BYTES} bytes");
            return Err(ParseError::new(0..text.len(), message));
        }
        Ok(Self { text, constants, tokens: tokens(text)?, next: 0, nesting: 0 })
    }

    pub(crate) fn expression(&mut self) -> Parsed {
        self.binding_at_least(Precedence::Sum)
    }

    /// Fails unless the whole text has been read.
    pub(crate) fn finish(&self) -> Result<(), ParseError> {
        match self.peek() {
            Token::End => Ok(()),
            Token::Close => Err(ParseError::new(self.span(), "this `)` closes nothing")),
            _ => Err(self.expected_operator_or("the end")),
        }
    }

    /// Fails if the text has `==` in it.
    pub(crate) fn refuse_equations(&self) -> Result<(), ParseError> {
        match self.tokens.iter().find(|(token, _)| *token == Token::Equals) {
            Some((_, span)) => Err(ParseError::new(span.start..span.start + 1, complaint('='))),
            None => Ok(()),
        }
    }

    fn binding_at_least(&mut self, least: Precedence) -> Parsed {
        self.nested(|parser| parser.operations(least))
    }

    /// Reads something one level deeper.
    pub(super) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, ParseError>,
    ) -> Result<T, ParseError> {
        if self.nesting == MAX_NESTING {
            let message = format!("nested too deeply: the limit is {MAX_NESTING} levels");
            return Err(ParseError::new(self.span(), message));
        }
        self.nesting += 1;
        let read = read(self);
        self.nesting -= 1;
        read
    }

    fn operations(&mut self, least: Precedence) -> Parsed {
        let mut left = self.operand()?;
        while let Token::Operator(operator) = self.peek() {
            let (own, of_right_side) = match operator {
                Binary::Add | Binary::Sub => (Precedence::Sum, Precedence::Product),
                Binary::Mul | Binary::Div => (Precedence::Product, Precedence::Power),
                // A power takes further powers into its exponent: it groups to the right.
                _ => (Precedence::Power, Precedence::Power),
            };
            if own < least {
                break;
            }
            self.next += 1;
            let start = left.span.start;
            let right = self.binding_at_least(of_right_side)?;
            left = self.built(start, Node::Binary(operator, left.into(), right.into()))?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed {
        let start = self.span().start;
        let node = match self.peek() {
            Token::Number(value) => {
                self.next += 1;
                Node::Constant(value)
            }
            Token::Operator(sign @ (Binary::Add | Binary::Sub)) => {
                self.next += 1;
                let signed = self.binding_at_least(Precedence::Power)?;
                match sign {
                    Binary::Sub => Node::Unary(Unary::Neg, signed.into()),
                    _ => signed.node,
                }
            }
            Token::Open => {
                let open = self.take();
                let inner = self.expression()?;
                self.close(open)?;
                inner.node
            }
            Token::Name(name) | Token::Quoted(name) => self.named(name)?,
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        self.built(start, node)
    }

    /// A variable, a call or a constant, whose first token is next.
    fn named(&mut self, first: &str) -> Result<Node, ParseError> {
        let is_quoted = matches!(self.peek(), Token::Quoted(_));
        let span = self.take();
        let variable = |owner: Option<&str>, name: &str, end| {
            Node::Variable(Variable {
                owner: owner.map(str::to_owned),
                name: name.to_owned(),
                span: span.start..end,
            })
        };
        match self.peek() {
            Token::Dot => {
                self.next += 1;
                let Token::Name(name) = self.peek() else {
                    return Err(self.expected("a state's name after the dot"));
                };
                Ok(variable(Some(first), name, self.take().end))
            }
            _ if is_quoted => Err(self.expected("a dot and a state after the quoted name")),
            Token::Open => self.call(first, span),
            _ if first == "pi" => Ok(Node::Constant(Interval::PI)),
            _ => Ok((self.constants)(first)
                .map_or_else(|| variable(None, first, span.end), Node::Constant)),
        }
    }

    /// The arguments of the function `name`, whose `(` is next.
    fn call(&mut self, name: &str, span: Range<usize>) -> Result<Node, ParseError> {
        let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) else {
            let known = FUNCTIONS.map(|(known, _)| known);
            return Err(ParseError::unknown(span, "function", name, &known));
        };
        let open = self.take();
        let mut arguments = vec![self.expression()?];
        while self.peek() == Token::Comma {
            self.next += 1;
            arguments.push(self.expression()?);
        }
        self.close(open)?;
        if let Some(takes) = function.objection(arguments.len()) {
            return Err(ParseError::new(span, format!("`{name}` takes {takes}")));
        }
        Ok(self.applied(function, arguments, span.start)?.node)
    }

    /// A call as operations. It has the right number of arguments, and starts at `start`.
    fn applied(&self, function: Function, mut arguments: Vec<Expression>, start: usize) -> Parsed {
        let unary = |operator, x: Expression| self.built(start, Node::Unary(operator, x.into()));
        let binary = |operator, a: Expression, b: Expression| {
            self.built(start, Node::Binary(operator, a.into(), b.into()))
        };
        let first = arguments.remove(0);
        let mut rest = arguments.into_iter();
        match function {
            Function::Unary(operator) => unary(operator, first),
            Function::Binary(operator) | Function::Repeated(operator) => {
                rest.try_fold(first, |a, b| binary(operator, a, b))
            }
            Function::Logarithm { base } => {
                let scale = self.built(start, Node::Constant(Interval::point(base).log()))?;
                binary(Binary::Div, unary(Unary::Log, first)?, scale)
            }
            Function::Hypot => {
                let add_square = |sum, x| binary(Binary::Add, sum, unary(Unary::Sqr, x)?);
                unary(Unary::Sqrt, rest.try_fold(unary(Unary::Sqr, first)?, add_square)?)
            }
            Function::Clamp => rest
                .zip([Binary::Max, Binary::Min])
                .try_fold(first, |x, (limit, operator)| binary(operator, x, limit)),
        }
    }

    pub(super) fn close(&mut self, open: Range<usize>) -> Result<(), ParseError> {
        match self.peek() {
            Token::Close => {
                self.next += 1;
                Ok(())
            }
            Token::End => Err(ParseError::new(open, "this `(` is never closed")),
            _ => Err(self.expected_operator_or("`)`")),
        }
    }

    /// The expression for `node`, which covers the text from `start` to the last token taken.
    fn built(&self, start: usize, node: Node) -> Parsed {
        let span = start..self.tokens[self.next - 1].1.end;
        let node = node.folded();
        let height = node.height();
        let message = match node {
            Node::Constant(value) if !value.is_finite() => {
                format!("`{}` is not a finite number", &self.text[span.clone()])
            }
            _ if height > MAX_HEIGHT => {
                format!("too many operations in a row: the limit is {MAX_HEIGHT}")
            }
            _ => return Ok(Expression { node, span, height }),
        };
        Err(ParseError::new(span, message))
    }

    /// The tokens that are yet to be taken.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<'a>> {
        self.tokens[self.next..].iter().map(|(token, _)| *token)
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.next].1.clone()
    }

    /// Steps over the next token, and gives its span.
    pub(super) fn take(&mut self) -> Range<usize> {
        let span = self.span();
        self.next += 1;
        span
    }

    fn expected_operator_or(&self, closer: &str) -> ParseError {
        match self.peek() {
            Token::Number(_) | Token::Name(_) | Token::Quoted(_) | Token::Open => {
                self.expected("an operator such as `*`")
            }
            _ => self.expected(&format!("an operator or {closer}")),
        }
    }

    fn expected(&self, what: &str) -> ParseError {
        let message = match self.peek() {
            Token::End => format!("expected {what}, but the text ends"),
            _ => format!("expected {what}, but found `{}`", &self.text[self.span()]),
        };
        ParseError::new(self.span(), message)
    }
}
