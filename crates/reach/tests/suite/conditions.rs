//! Reading inequalities that are joined by `and` and `or`.

use reachbox_reach::syntax::{Condition, built_in_constant};
use reachbox_reach::{Constraint, ParseError};

use crate::support::test;

fn parse(text: &str) -> Result<Condition, ParseError> {
    Condition::parse(text, &built_in_constant)
}

/// Writes a condition back out with `<` and `≤` alone, and with brackets round each join.
fn written(condition: &Condition, text: &str) -> String {
    let (parts, word) = match condition {
        Condition::Inequality(inequality) => {
            let [lesser, greater] =
                [&inequality.lesser, &inequality.greater].map(|side| &text[side.span.clone()]);
            return format!("{lesser}{}{greater}", if inequality.strict { '<' } else { '≤' });
        }
        Condition::All(parts) => (parts, " & "),
        Condition::Any(parts) => (parts, " | "),
    };
    let joined = Vec::from_iter(parts.iter().map(|part| written(part, text))).join(word);
    if parts.len() == 1 { joined } else { format!("[{joined}]") }
}

#[test]
fn and_binds_more_tightly_than_or_and_brackets_more_tightly_still() {
    for (text, expected) in [
        ("a < 1 or b > 2 and c <= 3", "[a<1 | [2<b & c≤3]]"),
        ("a < 1 AND b > 2 Or c >= 3", "[[a<1 & 2<b] | 3≤c]"),
        ("(a < 1 or b > 2) and ((c <= 3))", "[[a<1 | 2<b] & c≤3]"),
        ("(a + 1)*2 < 3 or ((b) < 1)", "[(a + 1)*2<3 | (b)<1]"),
        ("((a + 1) < 3)", "(a + 1)<3"),
        ("3 > a >= 1 or a == b", "[[a<3 & 1≤a] | [a≤b & b≤a]]"),
        ("or < and or and < 1", "[or<and | and<1]"),
    ] {
        assert_eq!(written(&parse(text).unwrap(), text), expected);
    }
}

#[test]
fn a_fault_is_named_and_placed() {
    let deep = format!("{}x < 1{}", "(".repeat(100), ")".repeat(100));
    for (text, place, message) in [
        ("x < 1 or", "", "the text ends"),
        ("x or y < 1", "x", "needs one of"),
        ("x < 1 or 2", "2", "needs one of"),
        ("(x < 1 or y < 1", "(", "never closed"),
        ("x < 1)", ")", "closes nothing"),
        ("x < 1 xor y < 1", "xor", "expected an operator"),
        ("(x < 1) + 2 < 3", "+", "expected"),
        ("x == 1 == y", "==", "expected"),
        ("1 < x > 0 or y < 1", " > ", "the same way"),
        (&deep, "(", "nested too deeply"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(&text[error.span], place, "{text}");
    }
}

#[test]
fn a_linear_inequality_is_the_constraint_that_its_text_is() {
    for text in ["2*x - y <= 0.1", "3 > a.x/7 + y", "-x >= -(y + 1)"] {
        let Ok(Condition::All(links)) = parse(text) else { panic!("{text} is no chain") };
        let [Condition::Inequality(inequality)] = &links[..] else { panic!("{text} is not one") };
        assert_eq!(Constraint::of(inequality).map(|one| vec![one]), Constraint::parse(text));
    }
}
