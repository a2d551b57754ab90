//! A differential equation, solved for its highest derivative.

use std::ops::Range;

use super::cutting::find_all;
use super::spelling::unprimed;
use crate::snippet::{Slip, Snippet};
use crate::words::{is_name, words};

/// The highest order of a derivative.
const MAX_ORDER: usize = 9;

/// The `order`th derivative of `variable` is `formula`.
pub(super) struct Equation {
    pub(super) variable: Snippet,
    pub(super) order: usize,
    pub(super) formula: Snippet,
}

/// Reads `x' = v`, or `m*x'' + c*x' = F`. There is a derivative on the left.
pub(super) fn equation(left: &Snippet, right: &Snippet) -> Result<Equation, Slip> {
    let order_of = |word: &Range<usize>| unprimed(&left[word.clone()]).1;
    let order = words(left).map(|word| order_of(&word)).max().unwrap_or(0);
    let highest = Vec::from_iter(words(left).filter(|word| order_of(word) == order));
    let word = highest[0].clone();
    if let Some(second) = highest.get(1) {
        let cause = "an equation gives one derivative; move this one to the right of `=`";
        return Err(left.slip_at(second.start, cause));
    }
    if order > MAX_ORDER {
        return Err(left.slip_at(word.start, format!("the highest order is {MAX_ORDER}")));
    }
    if left[word.end..].starts_with('(') && !left[word.end..].starts_with("(t)") {
        return Err(left.slip_at(word.end, "only `(0)` or `(t)` may follow a derivative"));
    }
    let name = left.part(word.clone());
    let variable = name.part(..unprimed(&name).0.len());
    let left = without_time_after(left, word.end);
    let formula = if is_name(&left) { right.clone() } else { solved(&left, word, right)? };
    Ok(Equation { variable, order, formula })
}

fn without_time_after(text: &Snippet, end: usize) -> Snippet {
    let mut plain = text.part(..end);
    plain.push(&text.part(end + if text[end..].starts_with("(t)") { 3 } else { 0 }..));
    plain
}

/// What the `derivative` is, which must be a factor of one term on the left.
fn solved(left: &Snippet, derivative: Range<usize>, right: &Snippet) -> Result<Snippet, Slip> {
    let name = &left[derivative.clone()];
    let before = left[..derivative.start].trim_end();
    let after = left[derivative.end..].trim_start();
    if before.ends_with(|last: char| last.is_alphanumeric() || last == ')') {
        return Err(left.slip_at(derivative.start, format!("expected `*` before `{name}`")));
    }
    // Bars are not yet brackets, so a term cannot be told from part of one.
    let is_in_brackets = left.contains('|') || !find_all(left, &[name]).contains(&derivative);
    let operator = before.trim_end_matches(['+', '-', ' ']);
    let is_divisor_or_power = operator.ends_with(['/', '^']) || operator.ends_with("**");
    let is_base = after.starts_with(['^', '(']) || after.starts_with("**");
    if is_in_brackets || is_divisor_or_power || is_base {
        let cause = format!("write this as `{name} = …`, with `{name}` alone on the left");
        return Err(left.slip_at(derivative.start, cause));
    }
    // Each side is put in brackets, which must not pair with stray ones of its own.
    for side in [left, right] {
        check_brackets(side)?;
    }

    let follows_operand =
        |sign: &usize| !left[..*sign].trim_end().ends_with(['*', '/', '^', '+', '-']);
    let signs =
        find_all(left, &["+", "-"]).into_iter().map(|sign| sign.start).filter(follows_operand);
    let signs = Vec::from_iter(signs);
    let start = signs.iter().copied().rfind(|&sign| sign < derivative.start).unwrap_or(0);
    let end = signs.iter().copied().find(|&sign| sign > derivative.start).unwrap_or(left.len());

    let mut others = left.part(..start);
    others.push(&left.part(end..));
    let mut factor = left.part(start..derivative.start);
    factor.push_str("1");
    factor.push(&left.part(derivative.end..end));
    let mut formula = right.bracketed();
    if !others.trim().is_empty() {
        formula.push_str(" - ");
        formula.push(&others.bracketed());
        formula = formula.bracketed();
    }
    if factor.trim() != "1" {
        formula.push_str("/");
        formula.push(&factor.bracketed());
    }
    Ok(formula)
}

pub(super) fn check_brackets(text: &Snippet) -> Result<(), Slip> {
    let mut open = Vec::new();
    for (index, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push(index);
        } else if open.pop().is_none() {
            return Err(text.slip_at(index, "this `)` closes nothing"));
        }
    }
    if text.is_empty() {
        return Err(text.slip("something is missing here"));
    }
    open.pop().map_or(Ok(()), |index| Err(text.slip_at(index, "this `(` is never closed")))
}
