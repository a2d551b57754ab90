//! The formats, and telling them apart by content.

mod columns;
mod details;
mod gpx;
mod instants;
mod json;
mod mavlink;
mod numbers;
mod plan;
mod rows;
pub(crate) mod starl;
mod table;
mod wpl;

use crate::Options;
use crate::draft::Draft;
use crate::error::{Fault, Place};

/// How many lines, not counting blank ones, may stand above the first that shows the format.
const MAX_TITLE_LINES: usize = 200;

type Reader = fn(Body<'_>, &Options) -> Result<Draft, Fault>;

/// A file from the start of some line on.
#[derive(Clone, Copy)]
struct Body<'a> {
    text: &'a str,
    /// The number of its first line.
    line: usize,
}

impl<'a> Body<'a> {
    fn first_line(self) -> &'a str {
        self.text.lines().next().unwrap_or_default().trim()
    }
}

pub(crate) fn read(text: &str, options: &Options) -> Result<Draft, Fault> {
    let (reader, body) = detect(text)?;
    let draft = reader(body, options)?;
    let is_empty = draft.routes.is_empty() && draft.robots.is_empty() && draft.fences.is_empty();
    if is_empty && !draft.may_be_empty {
        return Err(Place::Line(body.line).fault("no waypoint with a position follows"));
    }
    Ok(draft)
}

/// The reader for a text, and the text without its title.
fn detect(text: &str) -> Result<(Reader, Body<'_>), Fault> {
    let lowered = text.to_ascii_lowercase();
    if lowered.lines().any(|line| line.split('#').next().map(str::trim) == Some("[[agents]]")) {
        return Err(Place::File.fault("this is a scenario already, not a waypoint file"));
    }
    let has_gpx = lowered.contains("<gpx");
    let has_plan = plan::is_marked(&lowered);
    let reader_of = |body: Body<'_>| -> Option<Reader> {
        match body.first_line() {
            line if has_gpx && line.starts_with('<') => Some(gpx::read),
            line if has_plan && line.starts_with('{') => Some(plan::read),
            line if wpl::is_header(line) => Some(wpl::read),
            line if starl::separator(line).is_some() => Some(starl::read),
            line => table::header(line).map(|_| table::read as Reader),
        }
    };
    let mut bodies = bodies(text).take(MAX_TITLE_LINES + 1).peekable();
    let first = bodies.peek().ok_or_else(|| Place::File.fault("the file is empty"))?.line;
    bodies.find_map(|body| Some((reader_of(body)?, body))).ok_or_else(|| {
        Place::Line(first).fault(
            "expected a header that names the columns `x` and `y`, or `latitude` and `longitude`; \
             or else a QGroundControl plan, QGC WPL 110, GPX or StarL waypoints",
        )
    })
}

/// The text from each line on that is not blank.
fn bodies(text: &str) -> impl Iterator<Item = Body<'_>> {
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1));
    let all = starts.zip(1..).map(|(start, line)| Body { text: &text[start..], line });
    all.filter(|body| !body.first_line().is_empty())
}
