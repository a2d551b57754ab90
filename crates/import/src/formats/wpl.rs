//! `QGC WPL 110`: a line for each MAVLink item, the first of them home.

use super::Body;
use super::mavlink::{Flight, Item, code};
use super::numbers::number;
use super::rows::{SEPARATORS, split};
use crate::draft::Draft;
use crate::error::{Fault, Place};

const FIELDS: usize = 12;

pub(super) fn is_header(line: &str) -> bool {
    words(line).take(2).eq(["qgc", "wpl"])
}

pub(super) fn read(body: Body<'_>) -> Result<Draft, Fault> {
    if !words(body.first_line()).eq(["qgc", "wpl", "110"]) {
        return Err(Place::Line(body.line).fault("only version 110 of QGC WPL can be read"));
    }
    let mut flight = Flight::default();
    for (line, number) in body.text.lines().map(str::trim).zip(body.line..).skip(1) {
        if !line.starts_with('#') && words(line).next().is_some() {
            flight.follow(item(line, Place::Line(number))?)?;
        }
    }
    flight.finish()
}

fn item(line: &str, place: Place) -> Result<Item, Fault> {
    let separated =
        SEPARATORS.into_iter().filter_map(|separator| Some(split(line, separator)?.cells));
    let spaced = line.split_whitespace().map(Into::into).collect();
    let fields = separated.chain([spaced]).find(|fields| fields.len() == FIELDS);
    let fields = fields
        .ok_or_else(|| place.fault(format!("expected {FIELDS} fields, with tabs between them")))?;

    let whole = |index: usize, what| code(number(&fields[index], what, &place)?, what, &place);
    // MAVLink writes NaN for a value that is not set.
    let optional = |index: usize, what| match &fields[index] {
        unset if unset.eq_ignore_ascii_case("nan") => Ok(None),
        text => number(text, what, &place).map(Some),
    };
    Ok(Item {
        frame: whole(2, "the frame")?,
        command: whole(3, "the command")?,
        parameter: optional(4, "the first parameter")?,
        coordinates: [optional(8, "the latitude")?, optional(9, "the longitude")?],
        place,
    })
}

fn words(line: &str) -> impl Iterator<Item = String> {
    let words = line.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}
