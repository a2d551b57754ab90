//! Reading linear inequalities.

use reachbox_reach::{Constraint, Interval};

use crate::support::{assert_encloses, test};

/// Writes exact constraints back out.
fn normal_form(text: &str) -> String {
    let number = |range: Interval| {
        assert_eq!(range.width(), 0.0, "{text}");
        range.lo() + 0.0
    };
    let write = |Constraint { terms, bound, strict }| {
        let terms = terms.into_iter().map(|(variable, factor)| {
            format!("{} {}:{} ", number(factor), variable.owner.unwrap_or_default(), variable.name)
        });
        format!("{}{} {}", String::from_iter(terms), if strict { "<" } else { "<=" }, number(bound))
    };
    Vec::from_iter(Constraint::parse(text).unwrap().into_iter().map(write)).join("; ")
}

#[test]
fn inequalities_are_normalised() {
    for (text, expected) in [
        ("2*a.x - b.y <= 10", "2 a:x -1 b:y <= 10"),
        ("x ≥ 0.5", "-1 :x <= -0.5"),
        ("3 > x*0.25", "0.25 :x < 3"),
        ("900 < a.x < 1200", "-1 a:x < -900; 1 a:x < 1200"),
        ("3*(x + 1) ≤ x - (y - 2^3)", "2 :x 1 :y <= 5"),
        ("2*y + 1 >= x + y >= 0", "-1 :y 1 :x <= 1; -1 :x -1 :y <= 0"),
        ("e + π <= or", "1 :e 1 :π -1 :or <= 0"),
        ("a.x + b.x - a.x < 0", "1 b:x < 0"),
        ("\"drone 1\".x <= 'l\"a'.x", "1 drone 1:x -1 l\"a:x <= 0"),
        ("无人机.θ_1 <= -sqrt(0)", "1 无人机:θ_1 <= 0"),
    ] {
        assert_eq!(normal_form(text), expected);
    }
}

#[test]
fn inexact_numbers_are_enclosed_and_variables_are_placed() {
    let text = "1 + 'é 1'.vx/4 <= 0.1";
    let Constraint { terms, bound, .. } = Constraint::parse(text).unwrap().remove(0);
    assert_eq!(&text[terms[0].0.span.clone()], "'é 1'.vx");
    assert_encloses(terms[0].1, [0.25; 2], 1e-15);
    assert_encloses(bound, [(-0.9_f64).next_down(), (-0.9_f64).next_up()], 1e-15);
}

#[test]
fn a_fault_is_named_and_placed() {
    for (text, place, message) in [
        ("1 + x*y <= 1", "x*y", "not linear"),
        ("1/x <= 1", "1/x", "not linear"),
        ("0 < abs(x)", "abs(x)", "not linear"),
        ("x^2 < 1", "x^2", "not linear"),
        ("x = 1", "=", "`=` is not supported"),
        ("x == 1", "=", "`=` is not supported"),
        ("x*y >= sin(x)", "x*y", "not linear"),
        ("(x < 1)", "<", "expected an operator"),
        ("x < 1 or y < 1", "or", "expected an operator"),
        ("x => 1", "=", "`=` is not supported"),
        ("x + 1", "x + 1", "needs one of"),
        ("x < 1 < 2", "1 < 2", "no variable"),
        ("x < x + 1", "x < x + 1", "no variable"),
        ("1 < x > 0", " > ", "the same way"),
        ("x/0 < 1", "0", "divides by zero"),
        ("x < 1e400", "1e400", "not a finite number"),
        ("x*1e200*1e200 < 1", "x*1e200*1e200 < 1", "too large"),
        ("x <", "", "the text ends"),
        ("a. < 1", "<", "a state's name"),
        ("'a' < 1", "<", "a dot and a state"),
        ("'a.x < 1", "'", "never closed"),
        ("x < 1 and y < 1", "and", "expected an operator"),
    ] {
        let error = Constraint::parse(text).unwrap_err();
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(&text[error.span], place);
    }
}
