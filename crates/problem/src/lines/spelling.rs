//! Rewrites the many spellings of mathematics in the one that the parser reads.

use crate::snippet::Snippet;
use crate::words::{name_length, number_length};

/// A prime that counts as a letter, so that a derivative is a name like any other.
const PRIME: char = 'ʹ';

/// Each spelling, and what it becomes. Of two that start alike, the longer is first.
const SIGNS: [(&str, &str); 31] = [
    ("+/-", "±"),
    ("&&", " and "),
    ("&", " and "),
    ("||", " or "),
    ("∧", " and "),
    ("∨", " or "),
    ("∈", " in "),
    ("×", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("−", "-"),
    ("–", "-"),
    ("²", "^2"),
    ("³", "^3"),
    ("≤", "<="),
    ("⩽", "<="),
    ("≥", ">="),
    ("⩾", ">="),
    ("→", "->"),
    ("←", ":="),
    ("≔", ":="),
    ("√(", "sqrt("),
    ("ẋ", "xʹ"),
    ("ẏ", "yʹ"),
    ("ż", "zʹ"),
    ("ẍ", "xʹʹ"),
    ("ÿ", "yʹʹ"),
    ("\u{200b}", ""),
    ("\u{feff}", ""),
];

/// A name or a message with the primes that a keyboard has.
pub(crate) fn as_written(text: &str) -> String {
    text.replace(PRIME, "'")
}

pub(crate) fn is_derivative(name: &str) -> bool {
    name.ends_with(PRIME)
}

/// A name without its primes, and how many it had.
pub(super) fn unprimed(name: &str) -> (&str, usize) {
    let stem = name.trim_end_matches(PRIME);
    (stem, (name.len() - stem.len()) / PRIME.len_utf8())
}

pub(super) fn primed(stem: &str, order: usize) -> String {
    stem.chars().chain(std::iter::repeat_n(PRIME, order)).collect()
}

/// Where `dt` is the user's own name, `dx/dt` is a derivative only on the left of an equation.
pub(super) fn respelt(line: &Snippet, dt_is_declared: bool) -> Snippet {
    let signs = with_plain_signs(line);
    let mut plain = signs.part(..0);
    let mut next = 0;
    let mut may_be_derivative = true;
    while let Some(first) = signs[next..].chars().next() {
        let rest = &signs[next..];
        if let Some((name, length)) = leibniz(rest).filter(|_| may_be_derivative) {
            plain.push(&Snippet::standing_for(&name, signs.origin(next)));
            next += length;
            continue;
        }
        let length = name_length(rest).max(number_length(rest)).max(first.len_utf8());
        plain.push(&signs.part(next..next + length));
        next += length;
        may_be_derivative &= !(dt_is_declared && first == '=');
    }
    plain.push(&signs.part(next..));
    plain
}

fn with_plain_signs(line: &Snippet) -> Snippet {
    let mut plain = line.part(..0);
    let mut next = 0;
    while let Some(first) = line[next..].chars().next() {
        let follows_name = plain.ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let stands_alone = !follows_name && name_length(&line[next..]) <= first.len_utf8();
        let sign = SIGNS.iter().find(|(spelling, _)| line[next..].starts_with(spelling));
        let (length, replacement) = match (first, sign) {
            ('\'' | '’' | '‘' | '′' | '´', _) if follows_name => {
                (first.len_utf8(), Some("ʹ"))
            }
            ('"' | '”' | '″', _) if follows_name => (first.len_utf8(), Some("ʹʹ")),
            ('₀'..='₉', _) if follows_name => {
                let digit = first as usize - '₀' as usize;
                (first.len_utf8(), Some(&"0123456789"[digit..=digit]))
            }
            (_, Some((spelling, sign))) if !first.is_alphabetic() || stands_alone => {
                (spelling.len(), Some(*sign))
            }
            _ => (first.len_utf8(), None),
        };
        match replacement {
            Some(sign) => plain.push(&Snippet::standing_for(sign, line.origin(next))),
            None => plain.push(&line.part(next..next + length)),
        }
        next += length;
    }
    plain.push(&line.part(next..));
    plain
}

/// The primed name for the `dx/dt`, `d^2x/dt^2` or `d/dt x` that `text` starts with, and its length.
fn leibniz(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix('d')?;
    if let Some(rest) = rest.strip_prefix("/dt ") {
        let (name, rest) = rest.split_at(name_length(rest));
        return (!name.is_empty()).then(|| (primed(name, 1), text.len() - rest.len()));
    }
    let (order, rest) = order_of(rest);
    let rest = if order > 1 { rest.trim_start() } else { rest };
    let (name, rest) = rest.split_at(name_length(rest));
    let rest = rest.strip_prefix("(t)").unwrap_or(rest);
    let rest = rest.trim_start().strip_prefix('/')?.trim_start().strip_prefix("dt")?;
    let (order_below, rest) = order_of(rest);
    let goes_on = rest.starts_with(unicode_ident::is_xid_continue);
    let is_derivative = !name.is_empty() && order == order_below && !goes_on;
    is_derivative.then(|| (primed(name, order), text.len() - rest.len()))
}

/// The `2` or `^2` that `text` starts with, or else one, and what follows.
fn order_of(text: &str) -> (usize, &str) {
    let digits = text.strip_prefix('^').unwrap_or(text);
    match digits.bytes().next() {
        Some(digit @ b'2'..=b'9') => (usize::from(digit - b'0'), &digits[1..]),
        _ => (1, text),
    }
}
