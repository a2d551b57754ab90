//! `QGC WPL`: a line for each MAVLink item. In version 110, but not in 120, the first is home.

use super::Body;
use super::mavlink::{Item, Program, WAYPOINT, code};
use super::numbers::number;
use super::rows::{SEPARATORS, split};
use crate::Options;
use crate::draft::Draft;
use crate::error::{Fault, Place};

const FIELDS: usize = 12;

pub(super) fn is_header(line: &str) -> bool {
    words(line).take(2).eq(["qgc", "wpl"])
}

pub(super) fn read(body: Body<'_>, options: &Options) -> Result<Draft, Fault> {
    let is_version = |version| words(body.first_line()).eq(["qgc", "wpl", version]);
    let has_home = is_version("110");
    if !has_home && !is_version("120") {
        return Err(
            Place::Line(body.line).fault("only versions 110 and 120 of QGC WPL can be read")
        );
    }
    let mut program = Program::default();
    let lines = body.text.lines().map(str::trim).zip(body.line..).skip(1);
    let lines = lines.filter(|(line, _)| !line.starts_with('#') && words(line).next().is_some());
    // Ground stations number the items by their order, whatever the first field says.
    for ((line, line_number), number) in lines.zip(0..) {
        let (item, is_legible) = item(line, number, Place::Line(line_number))?;
        if !is_legible && !options.flat {
            program.draft.caveat("parameters that are not numbers are taken as not set");
        }
        if has_home && number == 0 && item.command == WAYPOINT {
            program.home = Some(item);
        } else {
            program.items.push(item);
        }
    }
    program.into_draft(options)
}

/// The item, and whether all its parameters could be read.
fn item(line: &str, count: u32, place: Place) -> Result<(Item, bool), Fault> {
    let separated =
        SEPARATORS.into_iter().filter_map(|separator| Some(split(line, separator)?.cells));
    let spaced = line.split_whitespace().map(Into::into).collect();
    let fields = separated.chain([spaced]).find(|fields| fields.len() == FIELDS);
    let fields = fields
        .ok_or_else(|| place.fault(format!("expected {FIELDS} fields, with tabs between them")))?;

    let whole = |index: usize, what| code(number(&fields[index], what, &place)?, what, &place);
    // MAVLink writes NaN for a value that is not set.
    let parameter = |index: usize, what| match &fields[index] {
        unset if unset.eq_ignore_ascii_case("nan") => Ok(f64::NAN),
        text => number(text, what, &place),
    };
    let frame = whole(2, "the frame")?;
    let command = whole(3, "the command")?;
    let first = parameter(4, "the first parameter")?;
    let latitude = parameter(8, "the latitude")?;
    let longitude = parameter(9, "the longitude")?;
    let others = [5, 6, 7, 10].map(|index| parameter(index, "a parameter").ok());
    let [second, third, fourth, altitude] = others.map(|value| value.unwrap_or(f64::NAN));
    let parameters = [first, second, third, fourth, latitude, longitude, altitude];
    let item = Item { place, number: Some(count), command, frame, parameters };
    Ok((item, others.iter().all(Option::is_some)))
}

fn words(line: &str) -> impl Iterator<Item = String> {
    let words = line.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}
