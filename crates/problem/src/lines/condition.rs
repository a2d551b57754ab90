//! Conditions as people write them, in the parser's spelling.

use super::cutting::split;
use super::equation::check_brackets;
use super::value::ends;
use crate::snippet::{Slip, Snippet};
use crate::words::words;

/// Commas mean `and`, `x = 0` is `x == 0`, and `x in [1, 2]` is `1 <= x <= 2`.
pub(super) fn conditions(text: &Snippet) -> Result<Vec<Snippet>, Slip> {
    let parts = split(text, &[","]);
    if let Some(missing) = parts.iter().find(|part| part.is_empty()) {
        return Err(missing.slip("expected a condition, such as `x > 1`"));
    }
    parts.iter().map(|part| Ok(with_double_equals(&without_ranges(part)?))).collect()
}

/// One condition that holds where all the parts of any of `sets` do.
pub(super) fn union(mut sets: Vec<Vec<Snippet>>) -> Result<Vec<Snippet>, Slip> {
    if sets.len() <= 1 {
        return Ok(sets.pop().unwrap_or_default());
    }
    let mut whole = sets[0][0].part(..0);
    for set in &sets {
        for (index, part) in set.iter().enumerate() {
            check_brackets(part)?;
            if !whole.is_empty() {
                whole.push_str(if index == 0 { " or " } else { " and " });
            }
            whole.push(&part.bracketed());
        }
    }
    Ok(vec![whole])
}

fn with_double_equals(text: &Snippet) -> Snippet {
    let mut plain = text.part(..0);
    let mut copied = 0;
    for (index, _) in text.match_indices('=') {
        let is_part_of_sign = text[..index].ends_with(['<', '>', '=', '!', ':'])
            || text[index + 1..].starts_with(['=', '<', '>']);
        if !is_part_of_sign {
            plain.push(&text.part(copied..=index));
            copied = index;
        }
    }
    plain.push(&text.part(copied..));
    plain
}

fn without_ranges(text: &Snippet) -> Result<Snippet, Slip> {
    let mut plain = text.part(..0);
    let mut copied = 0;
    for word in words(text).filter(|word| &text[word.clone()] == "in") {
        let is_range = text[word.end..].trim_start().starts_with('[');
        let Some(length) = text[word.end..].find(']').filter(|_| is_range && word.start >= copied)
        else {
            return Err(
                text.slip_at(word.start, "expected a range such as `[0.9, 1.1]` after `in`")
            );
        };
        let end = word.end + length + 1;
        let [lo, hi] = ends(&text.trimmed(word.end..end))?;
        let start = copied + operand_start(&text[copied..word.start]);
        plain.push(&text.part(copied..start));
        plain.push_str(" ");
        plain.push(&lo);
        plain.push_str(" <= ");
        plain.push(&text.trimmed(start..word.start));
        plain.push_str(" <= ");
        plain.push(&hi);
        copied = end;
    }
    plain.push(&text.part(copied..));
    Ok(plain)
}

/// Where the formula starts that `text` ends with.
fn operand_start(text: &str) -> usize {
    let mut open = Vec::new();
    for (index, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push(index + 1);
        } else {
            open.pop();
        }
    }
    let is_joiner =
        |word: &str| word.eq_ignore_ascii_case("and") || word.eq_ignore_ascii_case("or");
    let joiner = words(text).filter(|word| is_joiner(&text[word.clone()])).last();
    joiner.map(|word| word.end).max(open.pop()).unwrap_or(0)
}
