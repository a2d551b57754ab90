//! A file's bytes as text.

use reachbox_scenario::decode_text;

use crate::error::{Fault, Place};

/// With `\n` at the end of lines.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let text = decode_text(bytes).map_err(|error| {
        error.place().map_or(Place::File, |place| Place::Line(place.line)).fault(error.cause())
    })?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
