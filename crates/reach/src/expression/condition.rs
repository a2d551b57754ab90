//! Inequalities, joined by `and` and `or`.

use super::error::ParseError;
use super::lexer::{Comparison, Token};
use super::parser::{Constants, Parser};
use super::tree::Expression;

/// A statement about variables.
#[derive(Clone, Debug)]
pub enum Condition {
    /// One comparison.
    Inequality(Box<Inequality>),
    /// Holds if all of these do.
    All(Vec<Condition>),
    /// Holds if one of these does.
    Any(Vec<Condition>),
}

/// `lesser <= greater`, whichever way round it was written.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// The side that is to be the lesser.
    pub lesser: Expression,
    /// The other side.
    pub greater: Expression,
    /// Whether the two must not be equal.
    pub strict: bool,
}

impl Condition {
    /// Reads a condition. `and` binds more tightly than `or`, and `a == b` is two inequalities.
    pub fn parse(text: &str, constants: Constants) -> Result<Self, ParseError> {
        let mut parser = Parser::new(text, constants)?;
        let condition = parser.condition()?;
        parser.finish()?;
        Ok(condition)
    }
}

impl Inequality {
    /// The bytes of the text that it covers.
    pub fn span(&self) -> std::ops::Range<usize> {
        let [a, b] = [&self.lesser.span, &self.greater.span];
        a.start.min(b.start)..a.end.max(b.end)
    }
}

impl Parser<'_> {
    fn condition(&mut self) -> Result<Condition, ParseError> {
        self.joined("or", Condition::Any, |parser| {
            parser.joined("and", Condition::All, Self::clause)
        })
    }

    /// No name can follow a whole clause, so `word` is still free to name a variable.
    fn joined(
        &mut self,
        word: &str,
        join: fn(Vec<Condition>) -> Condition,
        part: fn(&mut Self) -> Result<Condition, ParseError>,
    ) -> Result<Condition, ParseError> {
        let mut parts = vec![part(self)?];
        while matches!(self.peek(), Token::Name(name) if name.eq_ignore_ascii_case(word)) {
            self.take();
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn clause(&mut self) -> Result<Condition, ParseError> {
        if !self.opens_a_condition() {
            let links = self.chain()?.into_iter().map(|link| Condition::Inequality(link.into()));
            return Ok(Condition::All(links.collect()));
        }
        let open = self.take();
        let inner = self.nested(Self::condition)?;
        self.close(open)?;
        Ok(inner)
    }

    /// Whether a bracket is next, with a comparison in it.
    fn opens_a_condition(&self) -> bool {
        let mut depth = 0;
        for token in self.ahead() {
            match token {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Comparison(_) | Token::Equals => return depth > 0,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }

    /// An equation, or a chain such as `0 < x <= 1`, which gives one inequality for each sign.
    pub(crate) fn chain(&mut self) -> Result<Vec<Inequality>, ParseError> {
        let link = |left: &Expression, Comparison { less, strict }, right: &Expression| {
            let (lesser, greater) = if less { (left, right) } else { (right, left) };
            Inequality { lesser: lesser.clone(), greater: greater.clone(), strict }
        };
        let mut left = self.expression()?;
        if self.peek() == Token::Equals {
            self.take();
            let right = self.expression()?;
            let signs = [true, false].map(|less| Comparison { less, strict: false });
            return Ok(signs.map(|sign| link(&left, sign, &right)).into());
        }
        let mut links = Vec::new();
        let mut rises = None;
        while let Token::Comparison(sign) = self.peek() {
            self.take();
            let right = self.expression()?;
            if *rises.get_or_insert(sign.less) != sign.less {
                let message = "the signs in a chain must all point the same way";
                return Err(ParseError::new(left.span.end..right.span.start, message));
            }
            links.push(link(&left, sign, &right));
            left = right;
        }
        if links.is_empty() {
            if !matches!(self.peek(), Token::Name("and" | "or")) {
                self.finish()?;
            }
            let message = "a constraint needs one of `<=`, `<`, `>=` and `>`, as in `x <= 10`";
            return Err(ParseError::new(left.span, message));
        }
        Ok(links)
    }
}
