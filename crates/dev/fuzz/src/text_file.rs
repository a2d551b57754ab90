//! What every reader of a text file promises of its errors.

use reachbox_scenario::{Error, Place, decode_text};

/// What a file parses to. An error must have a cause, and lie within the text.
pub(crate) fn parsed<T>(bytes: &[u8], parse: fn(&str) -> Result<T, Error>) -> Option<T> {
    let text = decode_text(bytes).inspect_err(|error| assert_ne!(error.cause(), "")).ok()?;
    parse(&text).inspect_err(|error| check_error(error, &text)).ok()
}

fn check_error(error: &Error, text: &str) {
    assert_ne!(error.cause(), "");
    if let Some(Place { line, column }) = error.place() {
        let blamed = text.split('\n').nth(line - 1).expect("the line is in the text");
        assert!((1..=blamed.chars().count() + 1).contains(&column), "{error}");
    }
}
