//! GPX: each route and each track is an agent. Without those, the waypoints are one.
//!
//! It is read as a stream, whose time grows only with the file's length, whatever its shape.

mod recording;

use std::mem::take;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use reachbox_scenario::MAX_WAYPOINTS;

use super::Body;
use super::instants::{duration_s, instant_s};
use super::numbers::number;
use super::xml::{Events, MAX_DEPTH, not_xml};
use crate::Options;
use crate::draft::{ALTITUDES, Draft, Height, NO_POSITION, Spot, TIMES};
use crate::error::{Fault, Place};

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
    /// Within a route's point: a Garmin's place on the way to the next, and its wait.
    Shaping,
    Stop,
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
    /// Of the elevation, time or wait that is open.
    value: String,
    /// The index of the point or waypoint that is open, if it has a position.
    point: Option<usize>,
    /// For each of the draft's routes, whether it is a track.
    are_tracks: Vec<bool>,
    is_flat: bool,
}

pub(super) fn read(body: Body<'_>, options: &Options) -> Result<Draft, Fault> {
    let mut gpx = Gpx { is_flat: options.flat, ..Gpx::default() };
    let mut events = Events::new(body);
    loop {
        let (event, line) = events.read()?;
        let place = Place::Line(line);
        match event {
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
        let is_in_route_point =
            !self.is_flat && self.open.starts_with(&[Tag::Gpx, Tag::Route, Tag::Point]);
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
            (_, "rpt") if is_in_route_point => Tag::Shaping,
            (_, "stopduration") if is_in_route_point => Tag::Stop,
            (parent, "wpt" | "rtept" | "trkpt") if parent != Some(&Tag::Other) => {
                return Err(place.fault(format!("`<{name}>` does not belong here")));
            }
            _ => Tag::Other,
        };
        self.open.push(tag);
        match tag {
            Tag::Waypoint | Tag::Point => {
                let spot = spot(element, place)?;
                let spots = if tag == Tag::Waypoint { &self.waypoints } else { &self.spots };
                self.point = spot.is_some().then_some(spots.len());
                match spot {
                    None => self.draft.leave_out(NO_POSITION),
                    Some(spot) if tag == Tag::Waypoint => self.waypoints.push(spot),
                    Some(spot) => self.add_point(spot),
                }
            }
            Tag::Shaping => match spot(element, place) {
                Ok(Some(spot)) => self.spots.push(spot),
                _ => self.draft.caveat("shaping points without a position are left out"),
            },
            Tag::Elevation if self.is_flat => self.draft.leave_out(ALTITUDES),
            Tag::Time if self.is_flat => self.draft.leave_out(TIMES),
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
        match self.open.last() {
            Some(Tag::Name) => self.name.push_str(text),
            Some(Tag::Elevation | Tag::Time | Tag::Stop) => self.value.push_str(text),
            _ => {}
        }
    }

    /// Gives the open point the value that has just ended.
    fn add_value(&mut self, tag: Tag) {
        let value = take(&mut self.value);
        let value = value.trim();
        let is_waypoint = self.open.last() == Some(&Tag::Waypoint);
        let spots = if is_waypoint { &mut self.waypoints } else { &mut self.spots };
        let spot = self.point.and_then(|index| spots.get_mut(index));
        let Some(spot) = spot.filter(|_| !self.is_flat && !value.is_empty()) else { return };
        let read = match tag {
            Tag::Elevation => {
                let metres = number(value, "", &spot.place).ok();
                metres.map(|metres| spot.height = Some(Height::AboveSea(metres)))
            }
            Tag::Time => instant_s(value).map(|time_s| spot.time_s = Some(time_s)),
            _ => duration_s(value).map(|hold_s| spot.hold_s = hold_s),
        };
        if read.is_none() {
            self.draft.caveat("elevations, times or waits that cannot be read are left out");
        }
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(Tag::Segment) => self.is_after_gap = !self.spots.is_empty(),
            Some(tag @ (Tag::Route | Tag::Track)) => {
                // A route with heights or times is thinned later, by its shape.
                let is_plain = |spot: &Spot| spot.height.is_none() && spot.time_s.is_none();
                if tag == Tag::Track && self.spots.iter().all(is_plain) {
                    self.thin();
                }
                self.draft.add_route(&take(&mut self.name), take(&mut self.spots));
                self.are_tracks.resize(self.draft.routes.len(), tag == Tag::Track);
                self.is_after_gap = false;
            }
            Some(tag @ (Tag::Elevation | Tag::Time | Tag::Stop)) => self.add_value(tag),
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
        if !self.is_flat {
            recording::leave_out_recordings(&mut self.draft, &self.are_tracks);
        }
        if self.draft.routes.is_empty() {
            if self.waypoints.iter_mut().filter_map(|spot| spot.time_s.take()).count() > 0 {
                self.draft.caveat(
                    "the times of waypoints are left out, as they tell when each was marked",
                );
            }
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
