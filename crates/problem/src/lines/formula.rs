//! The last touches to a formula, which need to know the problem's names.

use std::collections::BTreeSet;

use crate::snippet::{Slip, Snippet};
use crate::words::{name_length, number_length};

/// Drops the `(t)` after a name, reads `|x|` as `abs(x)`, and explains a missing `*`.
pub(super) fn plain(text: &Snippet, names: &BTreeSet<String>) -> Result<Snippet, Slip> {
    let mut plain = text.part(..0);
    let mut next = 0;
    let mut follows_operand = false;
    let mut open_bars = Vec::new();
    while let Some(first) = text[next..].chars().next() {
        let start = next;
        let rest = &text[start..];
        next += name_length(rest).max(number_length(rest)).max(first.len_utf8());
        let token = &text[start..next];
        let after = &text[next..];
        if first == '|' {
            if !follows_operand {
                open_bars.push(start);
            } else if open_bars.pop().is_none() {
                return Err(
                    text.slip_at(start, "this `|` closes nothing; for either of two, write `or`")
                );
            }
            plain.push(&Snippet::standing_for(
                if follows_operand { ")" } else { "abs(" },
                text.origin(start),
            ));
            continue;
        }
        plain.push(&text.part(start..next));
        if after.starts_with('(') && names.contains(token) && !is_function(token) {
            if !after.starts_with("(t)") {
                let cause =
                    format!("`{token}` is not a function; for a product, write `{token}*(…)`");
                return Err(text.slip_at(next, cause));
            }
            next += "(t)".len();
        }
        let is_uncalled = first.is_alphabetic() && !after.trim_start().starts_with('(');
        if is_uncalled && !names.contains(token) && is_function(token) {
            return Err(
                text.slip_at(next, format!("a function needs brackets, as in `{token}(x)`"))
            );
        }
        let factor = &after[..name_length(after)];
        if first.is_ascii_digit() && !factor.is_empty() && !is_joiner(factor) {
            return Err(
                text.slip_at(next, format!("a product needs its `*`: write `{token}*{factor}`"))
            );
        }
        if !first.is_whitespace() {
            follows_operand =
                (first.is_alphanumeric() && !is_joiner(token)) || matches!(first, ')' | '_');
        }
    }
    plain.push(&text.part(next..));
    open_bars.pop().map_or(Ok(plain), |bar| Err(text.slip_at(bar, "this `|` is never closed")))
}

fn is_joiner(word: &str) -> bool {
    word.eq_ignore_ascii_case("and") || word.eq_ignore_ascii_case("or")
}

/// A name may be that of a function too, as the parser tells them apart by the bracket.
fn is_function(name: &str) -> bool {
    let parses = |arguments| {
        reachbox_reach::syntax::Expression::parse(&format!("{name}({arguments})"), &|_| None)
            .is_ok()
    };
    ["x", "x, x", "x, x, x"].into_iter().any(parses)
}
