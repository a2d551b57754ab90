//! The lines, points and polygons of a map, and what they mean for a flight.

use super::areas::Area;
use super::instants::instant_s;
use crate::draft::{Draft, Spot};

/// Of a feature's name, this much is kept, as each of its polygons has a copy.
pub(super) const MAX_NAME_CHARS: usize = 100;
pub(super) const UNREAD_TIMES: &str =
    "times that are not written like `2025-06-01T12:00:00Z` are not flown";

/// What KML and GeoJSON both hold.
#[derive(Default)]
pub(super) struct Drawing {
    pub(super) draft: Draft,
    pub(super) points: Vec<Spot>,
}

impl Drawing {
    /// Adds the lines of one feature, which one agent flies.
    pub(super) fn add_lines(&mut self, name: &str, mut lines: Vec<Vec<Spot>>) {
        lines.retain(|line| !line.is_empty());
        if lines.windows(2).any(|pair| pair[0][pair[0].len() - 1].position != pair[1][0].position) {
            self.draft.caveat("the parts of a line are joined by straight legs");
        }
        self.draft.add_route(name, lines.into_iter().flatten().collect());
    }

    /// Gives a spot the time that is written with it.
    pub(super) fn stamp(&mut self, spot: &mut Spot, time: &str) {
        spot.time_s = instant_s(time);
        if spot.time_s.is_none() {
            self.draft.caveat(UNREAD_TIMES);
        }
    }

    pub(super) fn add_area(&mut self, area: Area) {
        self.draft.areas.push(area);
    }

    pub(super) fn finish(self) -> Draft {
        let Self { mut draft, points } = self;
        // One point beside polygons is a label.
        let fewest = if draft.areas.is_empty() { 1 } else { 2 };
        if draft.routes.is_empty() && points.len() >= fewest {
            draft.caveat("there is no line, so one agent visits the points in the file's order");
            draft.add_route("", points);
        } else if !points.is_empty() {
            draft.caveat("points beside the lines and polygons are neither visited nor avoided");
        }
        draft
    }
}
