//! Cuts a text into tokens.

use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_till, take_while};
use winnow::{Parser, Result};

use super::{Binary, ParseError};
use crate::Interval;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Interval),
    Name(&'a str),
    Quoted(&'a str),
    Operator(Binary),
    Comparison(Comparison),
    Equals,
    Open,
    Close,
    Comma,
    Dot,
    End,
}

/// One of `<`, `<=`, `>` and `>=`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Comparison {
    pub(super) less: bool,
    pub(super) strict: bool,
}

/// The tokens of `text` with the bytes that each covers. The last is always [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Range<usize>)>, ParseError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let token = alt((number, name, quoted, symbol))
            .parse_next(&mut rest)
            .map_err(|_| ParseError::new(start..start + first.len_utf8(), complaint(first)))?;
        tokens.push((token, start..text.len() - rest.len()));
        rest = rest.trim_start();
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

fn number<'a>(input: &mut &'a str) -> Result<Token<'a>, EmptyError> {
    let mantissa = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (mantissa, opt(exponent))
        .take()
        .map(Interval::from_decimal)
        .map(Token::Number)
        .parse_next(input)
}

fn name<'a>(input: &mut &'a str) -> Result<Token<'a>, EmptyError> {
    let first = one_of(|c| c == '_' || is_xid_start(c));
    (first, take_while(0.., is_xid_continue)).take().map(Token::Name).parse_next(input)
}

fn quoted<'a>(input: &mut &'a str) -> Result<Token<'a>, EmptyError> {
    let between = |quote: char| delimited(quote, take_till(0.., quote), quote);
    alt((between('"'), between('\''))).map(Token::Quoted).parse_next(input)
}

fn symbol<'a>(input: &mut &'a str) -> Result<Token<'a>, EmptyError> {
    let comparison = |less, strict| Token::Comparison(Comparison { less, strict });
    dispatch! {any;
        '+' => empty.value(Token::Operator(Binary::Add)),
        '-' | '−' => empty.value(Token::Operator(Binary::Sub)),
        '*' => opt('*').map(|twice| Token::Operator(twice.map_or(Binary::Mul, |_| Binary::Pow))),
        '/' => empty.value(Token::Operator(Binary::Div)),
        '^' => empty.value(Token::Operator(Binary::Pow)),
        '<' => opt('=').map(|equal| comparison(true, equal.is_none())),
        '>' => opt('=').map(|equal| comparison(false, equal.is_none())),
        '=' => '='.value(Token::Equals),
        '≤' => empty.value(comparison(true, false)),
        '≥' => empty.value(comparison(false, false)),
        '(' => empty.value(Token::Open),
        ')' => empty.value(Token::Close),
        ',' => empty.value(Token::Comma),
        '.' => empty.value(Token::Dot),
        _ => fail,
    }
    .parse_next(input)
}

/// Why no token starts with this character.
pub(super) fn complaint(character: char) -> String {
    match character {
        '"' | '\'' => "this quote is never closed".into(),
        '=' => "`=` is not supported; an inequality uses `<=`, `<`, `>=` or `>`".into(),
        '×' | '·' => format!("write `*` for `{character}`"),
        '²' | '³' => "write a power with `^`, as in `x^2`".into(),
        _ => format!("unexpected character `{}`", character.escape_debug()),
    }
}
