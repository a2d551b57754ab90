//! The formats, and telling them apart by content.

mod archive;
mod areas;
mod bundle;
mod columns;
mod curve;
mod details;
mod drawing;
mod geojson;
mod gpx;
mod grid;
mod instants;
mod json;
mod kml;
mod mavlink;
mod movingai;
mod node;
mod numbers;
mod plan;
mod polynomial;
mod ring;
mod rows;
mod skyc;
pub(crate) mod starl;
mod table;
mod wpl;
mod wpml;
mod xml;

pub(crate) use areas::Area;
pub(crate) use movingai::Benchmark;

use crate::draft::Draft;
use crate::error::{Error, Fault, Place};
use crate::{File, Options, text};

/// Of all routes, before they are thinned. A small archive or curve may stand for very many.
const MAX_POINTS: usize = 2_000_000;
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

/// A draft of each file, with what the files owe each other settled.
pub(crate) fn read_all<'a>(
    files: &'a [File],
    options: &Options,
) -> Result<Vec<(&'a File, Draft)>, Error> {
    let mut drafts = Vec::new();
    let mut points = 0;
    for file in files {
        let draft = read(&file.bytes, options).map_err(|fault| fault.of(file))?;
        points += count_points(&draft);
        check_points(points).map_err(|fault| fault.of(file))?;
        drafts.push((file, draft));
    }
    movingai::assign_maps(&mut drafts, options)?;
    areas::make_fences(&mut drafts)?;
    Ok(drafts)
}

fn read(bytes: &[u8], options: &Options) -> Result<Draft, Fault> {
    let (draft, lack) = if archive::is_archive(bytes) {
        (
            bundle::read(bytes, options)?,
            Place::File.fault("the archive has no waypoint with a position"),
        )
    } else {
        let text = text::decode(bytes)?;
        let (reader, body) = detect(&text)?;
        (
            reader(body, options)?,
            Place::Line(body.line).fault("no waypoint with a position follows"),
        )
    };
    if is_blank(&draft) { Err(lack) } else { Ok(draft) }
}

fn is_blank(draft: &Draft) -> bool {
    let has_agents = !draft.routes.is_empty() || !draft.robots.is_empty();
    let has_fences = !draft.fences.is_empty() || !draft.areas.is_empty();
    !has_agents && !has_fences && draft.benchmark.is_empty() && !draft.may_be_empty
}

fn count_points(draft: &Draft) -> usize {
    let corners = draft.areas.iter().flat_map(Area::rings);
    draft.routes.iter().map(|route| &route.spots).chain(corners).map(Vec::len).sum()
}

fn check_points(count: usize) -> Result<(), Fault> {
    if count > MAX_POINTS {
        return Err(Place::File.fault(format!("with this there are more than {MAX_POINTS} points")));
    }
    Ok(())
}

/// The reader for a text, and the text without its title.
fn detect(text: &str) -> Result<(Reader, Body<'_>), Fault> {
    let lowered = text.to_ascii_lowercase();
    if lowered.lines().any(|line| line.split('#').next().map(str::trim) == Some("[[agents]]")) {
        return Err(Place::File.fault("this is a scenario already, not a waypoint file"));
    }
    let has_gpx = lowered.contains("<gpx");
    let has_plan = plan::is_marked(&lowered);
    let has_kml = ["<kml", ":kml", "<placemark"].iter().any(|tag| lowered.contains(tag));
    let has_geojson = geojson::is_marked(&lowered);
    let reader_of = |body: Body<'_>| -> Option<Reader> {
        match body.first_line() {
            line if has_kml && line.starts_with('<') && kml::is_document(body.text) => {
                Some(kml::read)
            }
            _ if has_geojson && geojson::is_document(body) => Some(geojson::read),
            _ if movingai::is_map(body) => Some(movingai::read_map),
            _ if movingai::is_scenario(body) => Some(movingai::read_scenario),
            line if polynomial::is_header(line) => Some(polynomial::read),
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
             or else a QGroundControl plan, QGC WPL, GPX, KML, GeoJSON, DJI WPML, a polynomial \
             trajectory, a MovingAI map or scenario, StarL waypoints, or a zip of those",
        )
    })
}

/// The text from each line on that is not blank.
fn bodies(text: &str) -> impl Iterator<Item = Body<'_>> {
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1));
    let all = starts.zip(1..).map(|(start, line)| Body { text: &text[start..], line });
    all.filter(|body| !body.first_line().is_empty())
}
