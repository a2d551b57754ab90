//! What is wrong with a text, and where.

use std::ops::Range;

use super::spelling::{equivalent, jumps, likely_meant};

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

    /// Suggests what was likely meant, or else lists the `known` names.
    #[doc(hidden)]
    pub fn unknown(span: Range<usize>, kind: &str, name: &str, known: &[&str]) -> Self {
        if kind == "function" && jumps(name) {
            let message = format!(
                "`{name}` jumps, and a formula must not. In a reach problem, give each side of the \
                 jump a mode; or use a steep curve, such as `tanh(100*x)`"
            );
            return Self::new(span, message);
        }
        let equivalent = equivalent(name).filter(|_| kind == "function");
        let hint = match (equivalent, likely_meant(name, known.iter().copied())) {
            (Some(formula), _) => format!("for `{name}(x)`, write `{formula}`"),
            (None, Some(meant)) => format!("did you mean `{meant}`?"),
            (None, None) => format!("the {kind}s are {}", known.join(", ")),
        };
        Self::new(span, format!("unknown {kind} `{name}`; {hint}"))
    }
}
