//! What is wrong with a text, and where.

use std::ops::Range;

/// Why an expression or a constraint cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParseError {
    /// The bytes of the text at fault; empty where something is missing.
    pub span: Range<usize>,
    /// The cause, in plain words.
    pub message: String,
}

impl ParseError {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { span, message }
    }

    /// Suggests the nearest of the `known` names, or lists them if none is near.
    pub(crate) fn unknown(span: Range<usize>, kind: &str, name: &str, known: &[&str]) -> Self {
        let typed = name.to_ascii_lowercase();
        let typos = |other: &str| strsim::osa_distance(&typed, &other.to_ascii_lowercase());
        let nearest = known.iter().min_by_key(|other| typos(other));
        let hint = match nearest.filter(|other| typos(other) <= (name.chars().count() + 1) / 3) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("the {kind}s are {}", known.join(", ")),
        };
        Self::new(span, format!("unknown {kind} `{name}`; {hint}"))
    }
}
