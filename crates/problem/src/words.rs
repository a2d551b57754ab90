//! Finds the names in a formula without parsing it.

use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};

/// The bytes of each name, keyword and function. The `e` of `1e3` is none of those.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            let start = next;
            let rest = &text[start..];
            let first = rest.chars().next()?;
            let length = name_length(rest);
            if length > 0 {
                next += length;
                return Some(start..next);
            }
            next += number_length(rest).max(first.len_utf8());
        }
    })
}

/// Those of the words that are neither called nor beside a dot.
pub(crate) fn variables(text: &str) -> impl Iterator<Item = Range<usize>> {
    words(text).filter(move |word| {
        let before = text[..word.start].trim_end();
        let after = text[word.end..].trim_start();
        !before.ends_with('.') && !after.starts_with(['(', '.'])
    })
}

/// The length of the name that `text` starts with, which is zero if there is none.
pub(crate) fn name_length(text: &str) -> usize {
    if !text.starts_with(|first| first == '_' || is_xid_start(first)) {
        return 0;
    }
    text.find(|letter| !is_xid_continue(letter)).unwrap_or(text.len())
}

pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

/// The length of the number that `text` starts with, which is zero if there is none.
pub(crate) fn number_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    if length == 0 {
        return 0;
    }
    if text[length..].starts_with('.') {
        length += 1 + digits(length + 1);
    }
    let Some(exponent) = text[length..].strip_prefix(['e', 'E']) else { return length };
    let start = length + 1 + usize::from(exponent.starts_with(['+', '-']));
    if digits(start) == 0 { length } else { start + digits(start) }
}
