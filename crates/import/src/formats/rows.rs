//! Cuts delimited text into rows of cells.
//!
//! The csv crate would let a quote that is never closed swallow the rest of a route in silence.

use std::borrow::Cow;

use super::Body;
use crate::error::{Fault, Place};

/// Semicolons and tabs come first, as the cells between them may have decimal commas.
pub(super) const SEPARATORS: [char; 3] = ['\t', ';', ','];
/// As many as a spreadsheet has.
const MAX_CELLS: usize = 16_384;

pub(super) struct Row<'a> {
    pub(super) place: Place,
    /// Trimmed, and without blank ones at the end.
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// Blank past the end of the row.
    pub(super) fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell)
    }
}

/// The rows that are neither blank nor comments. A fault ends them.
pub(super) fn rows(
    mut body: Body<'_>,
    separator: char,
) -> impl Iterator<Item = Result<Row<'_>, Fault>> {
    let all = std::iter::from_fn(move || {
        (!body.text.is_empty()).then(|| {
            if body.text.starts_with("# ") {
                body.text = body.text.trim_start_matches(|letter| letter != '\n');
            }
            take_row(&mut body, separator).inspect_err(|_| body.text = "")
        })
    });
    all.filter(|row| !row.as_ref().is_ok_and(|row| row.cells.is_empty()))
}

/// One line as a row, if it is well formed.
pub(super) fn split(line: &str, separator: char) -> Option<Row<'_>> {
    take_row(&mut Body { text: line, line: 1 }, separator).ok()
}

/// Takes the first row off the body.
pub(super) fn take_row<'a>(body: &mut Body<'a>, separator: char) -> Result<Row<'a>, Fault> {
    let mut row = Row { place: Place::Line(body.line), cells: Vec::new() };
    loop {
        let (cell, rest) =
            take_cell(body.text, separator).map_err(|cause| row.place.fault(cause))?;
        body.line += body.text[..body.text.len() - rest.len()].matches('\n').count();
        row.cells.push(cell);
        body.text = rest.get(1..).unwrap_or_default();
        if !rest.starts_with(separator) {
            break;
        } else if row.cells.len() == MAX_CELLS {
            return Err(row.place.fault(format!("this row has more than {MAX_CELLS} cells")));
        }
    }
    body.line += 1;
    while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(row)
}

/// The first cell, and the text from the separator or line end after it.
fn take_cell(text: &str, separator: char) -> Result<(Cow<'_, str>, &str), &'static str> {
    let until_end = |text: &str| text.find([separator, '\n']).unwrap_or(text.len());
    let (bare, rest) = text.split_at(until_end(text));
    let Some(opening) = bare.find('"').filter(|&at| bare[..at].trim().is_empty()) else {
        return Ok((bare.trim().into(), rest));
    };
    let mut cell = String::new();
    let mut rest = &text[opening..];
    // A doubled quote closes one piece and opens the next.
    while let Some(opened) = rest.strip_prefix('"') {
        let (piece, after) = opened.split_once('"').ok_or("a quote is never closed")?;
        cell.extend([piece, if after.starts_with('"') { "\"" } else { "" }]);
        rest = after;
    }
    match rest.split_at(until_end(rest)) {
        (blank, rest) if blank.trim().is_empty() => Ok((cell.trim().to_owned().into(), rest)),
        _ => Err("a quote is not closed at the end of its cell"),
    }
}
