//! Cuts a line at the signs and keywords that stand outside all brackets.

use std::ops::Range;

use crate::snippet::Snippet;
use crate::words::{name_length, number_length};

/// The bytes of each word, number and other character that is outside all brackets.
fn outer_tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            let start = next;
            let rest = &text[start..];
            let first = rest.chars().next()?;
            next += name_length(rest).max(number_length(rest)).max(first.len_utf8());
            match first {
                '(' | '[' => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ if depth == 0 => return Some(start..next),
                _ => {}
            }
        }
    })
}

/// Whether `text` starts with a sign, or with a whole keyword in any letter case.
fn starts_with_mark(text: &str, mark: &str) -> bool {
    let is_there = text.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    let last_word = mark.rfind(' ').map_or(0, |space| space + 1);
    is_there
        && (name_length(mark) == 0 || last_word + name_length(&text[last_word..]) == mark.len())
}

/// The bytes of each of `marks` outside all brackets. Of two that start together, the first wins.
pub(super) fn find_all(text: &str, marks: &[&str]) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for Range { start, .. } in outer_tokens(text) {
        if found.last().is_none_or(|last| last.end <= start) {
            let mark = marks.iter().find(|mark| starts_with_mark(&text[start..], mark));
            found.extend(mark.map(|mark| start..start + mark.len()));
        }
    }
    found
}

/// What stands before the first of `marks`, and after it.
pub(super) fn cut(text: &Snippet, marks: &[&str]) -> Option<(Snippet, Snippet)> {
    let mark = find_all(text, marks).into_iter().next()?;
    Some((text.trimmed(..mark.start), text.trimmed(mark.end..)))
}

/// Likewise at the first `=` or `:=` that is no part of a comparison.
pub(super) fn cut_at_equals(text: &Snippet) -> Option<(Snippet, Snippet)> {
    let signs = find_all(text, &["<=", ">=", "==", "!=", ":=", "="]);
    let sign = signs.into_iter().find(|sign| matches!(&text[sign.clone()], ":=" | "="))?;
    Some((text.trimmed(..sign.start), text.trimmed(sign.end..)))
}

/// All the parts between `marks`, empty ones included.
pub(super) fn split(text: &Snippet, marks: &[&str]) -> Vec<Snippet> {
    let mut parts = Vec::new();
    let mut start = 0;
    for mark in find_all(text, marks) {
        parts.push(text.trimmed(start..mark.start));
        start = mark.end;
    }
    parts.push(text.trimmed(start..));
    parts
}

/// What follows the one of `marks` that `text` starts with.
pub(super) fn after(text: &Snippet, marks: &[&str]) -> Option<Snippet> {
    let mark = marks.iter().find(|mark| starts_with_mark(text, mark))?;
    Some(text.trimmed(mark.len()..))
}

/// The text without any one of `marks` that it starts with.
pub(super) fn skip(text: &Snippet, marks: &[&str]) -> Snippet {
    after(text, marks).unwrap_or_else(|| text.clone())
}
