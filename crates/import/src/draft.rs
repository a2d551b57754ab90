//! What one file says, in its own coordinates.

use std::collections::BTreeSet;

use kurbo::Point;

use crate::error::{Fault, Place};

/// More kinds of thing than this are counted, not listed.
const MAX_LISTED: usize = 20;

pub(crate) const ALTITUDES: &str = "altitudes";
pub(crate) const TIMES: &str = "times";
pub(crate) const SPEEDS: &str = "speeds";
pub(crate) const NO_POSITION: &str = "items without a position, or at latitude and longitude 0";

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) routes: Vec<Route>,
    pub(crate) fences: Vec<Fence>,
    /// StarL's robots, each with only its start. Their routes are in another file.
    pub(crate) robots: Vec<Route>,
    /// Whether the routes are StarL's, which such robots may take.
    pub(crate) awaits_robots: bool,
    left_out: BTreeSet<String>,
    remarks: BTreeSet<String>,
}

pub(crate) struct Route {
    /// Blank if the file gives none.
    pub(crate) name: String,
    /// The start, then the waypoints. Never empty.
    pub(crate) spots: Vec<Spot>,
}

pub(crate) struct Fence {
    pub(crate) place: Place,
    /// Whether vehicles must stay inside it, and not outside.
    pub(crate) keeps_in: bool,
    pub(crate) shape: Shape,
}

pub(crate) enum Shape {
    Polygon(Vec<Spot>),
    Circle { centre: Spot, radius: f64 },
}

/// A position, and where the file gives it.
#[derive(Clone)]
pub(crate) struct Spot {
    pub(crate) position: Position,
    pub(crate) place: Place,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    /// In metres.
    Plane(Point),
    /// In degrees, on WGS 84.
    Globe { latitude: f64, longitude: f64 },
}

impl Spot {
    pub(crate) fn on_plane(x: f64, y: f64, place: Place) -> Self {
        Self { position: Position::Plane(Point::new(x, y)), place }
    }

    /// Nothing at latitude and longitude 0, which is how programs write "no position".
    pub(crate) fn on_globe(
        latitude: f64,
        longitude: f64,
        place: Place,
    ) -> Result<Option<Self>, Fault> {
        for (what, degrees, most) in [("latitude", latitude, 90.0), ("longitude", longitude, 180.0)]
        {
            if degrees.abs() > most {
                let cause = format!("a {what} is from -{most} to {most} degrees, not {degrees:?}");
                return Err(place.fault(cause));
            }
        }
        let position = Position::Globe { latitude, longitude };
        Ok(([latitude, longitude] != [0.0; 2]).then_some(Self { position, place }))
    }
}

impl Draft {
    /// Adds a route, unless it is empty.
    pub(crate) fn add_route(&mut self, name: &str, spots: Vec<Spot>) {
        if !spots.is_empty() {
            self.routes.push(Route { name: name.to_owned(), spots });
        }
    }

    /// Lists a kind of thing that the file has and the scenario will not.
    pub(crate) fn leave_out(&mut self, what: &str) {
        self.left_out.insert(what.to_owned());
    }

    /// Tells the user of a choice made in reading the file.
    pub(crate) fn remark(&mut self, what: impl Into<String>) {
        self.remarks.insert(what.into());
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let mut listed: Vec<_> = self.left_out.iter().take(MAX_LISTED).cloned().collect();
        if self.left_out.len() > MAX_LISTED {
            listed.push(format!("and {} more", self.left_out.len() - MAX_LISTED));
        }
        let left_out = (!listed.is_empty()).then(|| format!("left out: {}", listed.join("; ")));
        left_out.into_iter().chain(self.remarks.iter().cloned())
    }
}
