//! GPX: each route and each track is an agent. Without those, the waypoints are one.
//!
//! It is read as a stream, whose time grows only with the file's length, whatever its shape.

use std::mem::take;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use reachbox_scenario::MAX_WAYPOINTS;

use super::Body;
use super::numbers::number;
use crate::draft::{ALTITUDES, Draft, NO_POSITION, Spot, TIMES};
use crate::error::{Fault, Place};

const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    Gpx,
    Waypoint,
    Route,
    Track,
    Segment,
    /// Of a route or a track.
    Point,
    /// Likewise.
    Name,
    Elevation,
    Time,
    Other,
}

#[derive(Default)]
struct Gpx {
    draft: Draft,
    /// The elements that have begun and not ended.
    open: Vec<Tag>,
    waypoints: Vec<Spot>,
    /// Of the route or track that is open.
    name: String,
    spots: Vec<Spot>,
    is_after_gap: bool,
}

pub(super) fn read(body: Body<'_>) -> Result<Draft, Fault> {
    let mut reader = Reader::from_str(body.text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut gpx = Gpx::default();
    let mut line = body.line;
    let mut counted = 0;
    loop {
        let position = reader.buffer_position() as usize;
        let passed = body.text.as_bytes().get(counted..position).unwrap_or_default();
        line += passed.iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let place = Place::Line(line);
        match reader.read_event().map_err(|fault| not_xml(&place, fault))? {
            Event::Start(element) => gpx.begin(&element, place)?,
            Event::End(_) => gpx.end(),
            Event::Text(text) => gpx.add_text(&text),
            Event::CData(text) => gpx.add_text(&text),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                gpx.add_text(unescape(&written).as_deref().unwrap_or(&written));
            }
            Event::Eof if gpx.open.is_empty() => return Ok(gpx.finish()),
            Event::Eof => {
                return Err(place.fault("the file ends before `</gpx>`; it may be cut short"));
            }
            _ => {}
        }
    }
}

impl Gpx {
    fn begin(&mut self, element: &BytesStart<'_>, place: Place) -> Result<(), Fault> {
        let name = element.local_name().into_inner().to_ascii_lowercase();
        let tag = match (self.open.last(), name.as_str()) {
            _ if self.open.len() == MAX_DEPTH => {
                return Err(place.fault(format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            (None, "gpx") => Tag::Gpx,
            (Some(Tag::Gpx), "wpt") => Tag::Waypoint,
            (Some(Tag::Gpx), "rte") => Tag::Route,
            (Some(Tag::Gpx), "trk") => Tag::Track,
            (Some(Tag::Track), "trkseg") => Tag::Segment,
            (Some(Tag::Route), "rtept") | (Some(Tag::Track | Tag::Segment), "trkpt") => Tag::Point,
            (Some(Tag::Route | Tag::Track), "name") => Tag::Name,
            (Some(Tag::Waypoint | Tag::Point), "ele") => Tag::Elevation,
            (Some(Tag::Waypoint | Tag::Point), "time") => Tag::Time,
            (parent, "wpt" | "rtept" | "trkpt") if parent != Some(&Tag::Other) => {
                return Err(place.fault(format!("`<{name}>` does not belong here")));
            }
            _ => Tag::Other,
        };
        self.open.push(tag);
        match tag {
            Tag::Waypoint | Tag::Point => match spot(element, place)? {
                None => self.draft.leave_out(NO_POSITION),
                Some(spot) if tag == Tag::Waypoint => self.waypoints.push(spot),
                Some(spot) => self.add_point(spot),
            },
            Tag::Elevation => self.draft.leave_out(ALTITUDES),
            Tag::Time => self.draft.leave_out(TIMES),
            _ => {}
        }
        Ok(())
    }

    fn add_point(&mut self, spot: Spot) {
        if self.is_after_gap {
            self.draft.remark("the segments of a track are joined by straight legs");
        }
        self.spots.push(spot);
    }

    fn add_text(&mut self, text: &str) {
        if self.open.last() == Some(&Tag::Name) {
            self.name.push_str(text);
        }
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Tag::Segment) => self.is_after_gap = !self.spots.is_empty(),
            Some(tag @ (Tag::Route | Tag::Track)) => {
                if tag == Tag::Track {
                    self.thin();
                }
                self.draft.add_route(&take(&mut self.name), take(&mut self.spots));
                self.is_after_gap = false;
            }
            _ => {}
        }
    }

    /// A few hours' recording has more points than an agent may have, and needs far fewer.
    fn thin(&mut self) {
        let last = self.spots.len().saturating_sub(1);
        let step = last.div_ceil(MAX_WAYPOINTS);
        if step > 1 {
            let kept = (0..last).step_by(step).chain([last]);
            self.spots = kept.map(|index| self.spots[index].clone()).collect();
            self.draft.remark(format!("a long track keeps one point in {step}"));
        }
    }

    fn finish(mut self) -> Draft {
        if self.draft.routes.is_empty() {
            self.draft.add_route("", self.waypoints);
        } else if !self.waypoints.is_empty() {
            self.draft.leave_out("waypoints outside the routes and tracks");
        }
        self.draft
    }
}

fn spot(element: &BytesStart<'_>, place: Place) -> Result<Option<Spot>, Fault> {
    let [latitude, longitude] = ["lat", "lon"].map(|key| {
        let mut found = None;
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute.map_err(|fault| not_xml(&place, fault))?;
            if !attribute.key.into_inner().eq_ignore_ascii_case(key) {
                continue;
            }
            if found.is_some() {
                return Err(place.fault(format!("`{key}` is given twice")));
            }
            found = Some(attribute.value);
        }
        number(&found.unwrap_or_default(), &format!("`{key}`"), &place)
    });
    Spot::on_globe(latitude?, longitude?, place)
}

fn not_xml(place: &Place, fault: impl std::fmt::Display) -> Fault {
    place.fault(format!("this is not valid XML: {fault}"))
}
