//! The numbers of a problem that a slider can rewrite.

use std::ops::Range;

use crate::draft::{Draft, Value};
use crate::lines::is_derivative;
use crate::scope::Scope;
use crate::snippet::Snippet;
use crate::words::variables;

/// A number in a problem's text that is a parameter's value, or part of its range.
#[derive(Clone, Debug, PartialEq)]
pub struct Slider {
    /// The parameter's name, with the part if it is a range. No two are the same.
    pub label: String,
    /// What the number is now.
    pub value: f64,
    /// Its bytes in the text.
    pub span: Range<usize>,
    /// What it may not go below, lest its range be reversed.
    pub least: Option<f64>,
    /// What it may not go above.
    pub most: Option<f64>,
}

/// A value that is worked out from other parameters follows their sliders, and has none.
pub(crate) fn sliders(draft: &Draft, scope: &Scope, text: &str) -> Vec<Slider> {
    let slider = |label: String, number: &Snippet, least, most| {
        let span = number.origin(0)..number.origin(number.len());
        let is_plain = variables(number).all(|word| matches!(&number[word], "pi" | "π"));
        let is_in_text = !span.is_empty() && text.get(span.clone()).is_some();
        let value = scope.nearest(number).ok().filter(|_| is_plain && is_in_text)?;
        Some(Slider { label, value, span, least, most })
    };
    let mut sliders = Vec::new();
    for parameter in &draft.parameters {
        let name = &parameter.name;
        if is_derivative(name) {
            continue;
        }
        match &parameter.value {
            Value::Single(number) => sliders.extend(slider(name.to_string(), number, None, None)),
            Value::Between { lo, hi, .. } => {
                sliders.extend(slider(format!("{name} from"), lo, None, scope.nearest(hi).ok()));
                sliders.extend(slider(format!("{name} to"), hi, scope.nearest(lo).ok(), None));
            }
            Value::Around { centre, radius, .. } => {
                sliders.extend(slider(name.to_string(), centre, None, None));
                sliders.extend(slider(format!("{name} ±"), radius, Some(0.0), None));
            }
        }
    }
    sliders
}
