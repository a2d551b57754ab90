//! The grammar that constants, rates, constraints and conditions share. Each input is tried as all four.

use std::collections::BTreeSet;

use reachbox_reach::{Constraint, Formulas, Interval, ParseError, System};

use crate::conditions;

/// Says whether the input is any of the four.
pub fn check(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let is_constant = check_constant(&text);
    let is_rate = check_rate(&text);
    let is_constraint = check_constraint(&text);
    assert!(is_rate || !is_constant, "a constant is a rate");
    let condition = accepted(conditions::parse(&text), &text);
    assert!(!(is_rate && (is_constraint || condition.is_some())), "a rate has no inequality");
    if let Some(condition) = &condition {
        conditions::check_set(&text, condition);
    }
    is_rate || is_constraint || condition.is_some()
}

/// A constant is finite. A plain number holds what the standard library reads, and little else.
fn check_constant(text: &str) -> bool {
    let Some(value) = accepted(text.parse::<Interval>(), text) else { return false };
    assert!(value.is_finite());
    assert!(value.lo() <= value.hi());
    if let Ok(nearest) = text.parse::<f64>() {
        assert!(value.contains(nearest), "{value:?} misses {nearest:?}");
        assert!(nearest.next_down() <= value.lo() && value.hi() <= nearest.next_up());
    }
    true
}

/// Files are validated with [`Formulas`] and later compiled to a [`System`], so the two must agree.
fn check_rate(text: &str) -> bool {
    let rates = [text, "1"];
    let system = System::new(&["x", "y"], &["u"], &rates);
    let formulas = Formulas::new(&["x", "y", "u"], &rates);
    assert_eq!(system.as_ref().err(), formulas.as_ref().err());
    accepted(system.map_err(|fault| fault.error), text).is_some()
}

/// A constraint is well formed, and turning its signs round negates it.
fn check_constraint(text: &str) -> bool {
    let Some(chain) = accepted(Constraint::parse(text), text) else { return false };
    let opposites = Constraint::parse(&turned_round(text)).expect("either way is as good");
    assert!(!chain.is_empty());
    assert_eq!(chain.len(), opposites.len());
    for (constraint, opposite) in chain.iter().zip(&opposites) {
        check_terms(constraint, text);
        assert!(constraint.bound.is_finite());
        assert_eq!(constraint.bound, -opposite.bound);
        assert_eq!(constraint.strict, opposite.strict);
        assert!(factors(constraint).eq(factors(opposite).map(|factor| -factor)));
    }
    true
}

/// There is a term, and each has a finite factor and a variable of its own that the text shows.
fn check_terms(Constraint { terms, .. }: &Constraint, text: &str) {
    assert!(!terms.is_empty());
    for (variable, factor) in terms {
        assert!(factor.is_finite());
        assert_ne!(*factor, Interval::point(0.0));
        assert!(text[variable.span.clone()].ends_with(&variable.name));
    }
    let distinct = BTreeSet::from_iter(terms.iter().map(|(it, _)| (&it.owner, &it.name)));
    assert_eq!(distinct.len(), terms.len());
}

fn factors(constraint: &Constraint) -> impl Iterator<Item = Interval> {
    constraint.terms.iter().map(|&(_, factor)| factor)
}

fn turned_round(text: &str) -> String {
    let turned = |letter| match letter {
        '<' => '>',
        '>' => '<',
        '≤' => '≥',
        '≥' => '≤',
        _ => letter,
    };
    text.chars().map(turned).collect()
}

/// An error must have a cause, and cover whole characters of the text.
fn accepted<T>(outcome: Result<T, ParseError>, text: &str) -> Option<T> {
    if let Err(error) = &outcome {
        assert_ne!(error.message, "");
        assert!(text.get(error.span.clone()).is_some(), "{error:?}");
    }
    outcome.ok()
}
