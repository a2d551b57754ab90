//! What one file says, in its own coordinates.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use kurbo::{Point, Rect};

use crate::error::{Fault, Place};
use crate::formats::{Area, Benchmark};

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
    /// Whether the file is understood even if it has no route and no fence, as one of rally points is.
    pub(crate) may_be_empty: bool,
    /// Whether its route is only a home, which is no agent if another file has one.
    pub(crate) is_standby: bool,
    /// Settings that the format prescribes.
    pub(crate) fixed: Option<Fixed>,
    /// A map's polygons, which become fences once every agent's start is known.
    pub(crate) areas: Vec<Area>,
    /// MovingAI's map or tasks, until they meet.
    pub(crate) benchmark: Benchmark,
    left_out: BTreeSet<String>,
    remarks: BTreeSet<String>,
    caveats: BTreeSet<String>,
}

/// These replace the values that would suit the mission's size.
#[derive(Clone, Copy)]
pub(crate) struct Fixed {
    pub(crate) max_speed: f64,
    pub(crate) sensor_error: f64,
    pub(crate) arrival_radius: f64,
    pub(crate) safe_distance: f64,
}

pub(crate) struct Route {
    /// Blank if the file gives none.
    pub(crate) name: String,
    /// The start, then the waypoints. Never empty.
    pub(crate) spots: Vec<Spot>,
    /// Of its home, in metres above the sea, if the file tells.
    pub(crate) home_altitude: Option<f64>,
}

pub(crate) struct Fence {
    pub(crate) place: Place,
    /// Whether vehicles must stay inside it, and not outside.
    pub(crate) keeps_in: bool,
    pub(crate) shape: Shape,
    /// Where it begins and ends in height. Without them it has no end.
    pub(crate) floor: Option<Height>,
    pub(crate) ceiling: Option<Height>,
    /// Vehicles must be inside all the inclusion fences of some one group in their file.
    pub(crate) group: u32,
}

pub(crate) enum Shape {
    Polygon(Vec<Spot>),
    Circle {
        centre: Spot,
        radius: f64,
    },
    /// In metres, on the plane.
    Block(Rect),
    /// For a fence that is only a floor or a ceiling.
    Everywhere,
}

impl Shape {
    /// In metres, the radii that a circle may have.
    pub(crate) const RADII: RangeInclusive<f64> = 0.1..=1e6;
}

/// A position, and where the file gives it.
#[derive(Clone)]
pub(crate) struct Spot {
    pub(crate) position: Position,
    pub(crate) place: Place,
    /// In a route that has heights, a spot without one is as high as the spot before it.
    pub(crate) height: Option<Height>,
    /// In metres a second, for the leg that ends here.
    pub(crate) speed: Option<f64>,
    /// How long to wait after arriving.
    pub(crate) hold_s: f64,
    /// When to arrive, from the start of the run. At a route's first spot, when to leave. A route
    /// whose times begin after a day is by the clock, and runs from when the first such one leaves.
    pub(crate) time_s: Option<f64>,
}

/// In metres, upward.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Height {
    AboveHome(f64),
    AboveSea(f64),
    AboveGround(f64),
    /// A table's own z.
    Local(f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    /// In metres.
    Plane(Point),
    /// In degrees, on WGS 84.
    Globe { latitude: f64, longitude: f64 },
}

impl Height {
    /// How far it is over a level, which is at `altitude` above the sea and `home` below home.
    /// The ground is taken to be level with home.
    pub(crate) fn over(self, home: f64, altitude: f64) -> f64 {
        match self {
            Self::AboveHome(metres) | Self::AboveGround(metres) => metres + home,
            Self::AboveSea(metres) => metres - altitude,
            Self::Local(metres) => metres,
        }
    }
}

impl Fence {
    /// A fence of unlimited height.
    pub(crate) fn new(place: Place, keeps_in: bool, shape: Shape) -> Self {
        Self { place, keeps_in, shape, floor: None, ceiling: None, group: 0 }
    }
}

impl Spot {
    pub(crate) fn new(position: Position, place: Place) -> Self {
        Self { position, place, height: None, speed: None, hold_s: 0.0, time_s: None }
    }

    pub(crate) fn on_plane(x: f64, y: f64, place: Place) -> Self {
        Self::new(Position::Plane(Point::new(x, y)), place)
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
        Ok(([latitude, longitude] != [0.0; 2]).then(|| Self::new(position, place)))
    }
}

impl Draft {
    /// Adds a route, unless it is empty.
    pub(crate) fn add_route(&mut self, name: &str, spots: Vec<Spot>) {
        self.add_route_from(None, name, spots);
    }

    /// Adds a route whose home is at an altitude above the sea, unless it is empty.
    pub(crate) fn add_route_from(
        &mut self,
        home_altitude: Option<f64>,
        name: &str,
        spots: Vec<Spot>,
    ) {
        if !spots.is_empty() {
            self.routes.push(Route { name: name.to_owned(), spots, home_altitude });
        }
    }

    /// Whether any route has more than positions on the map.
    pub(crate) fn is_detailed(&self) -> bool {
        let mut spots = self.routes.iter().flat_map(|route| &route.spots);
        spots.any(|spot| {
            spot.height.is_some()
                || spot.speed.is_some()
                || spot.time_s.is_some()
                || spot.hold_s > 0.0
        })
    }

    /// Leaves out all but positions on the map.
    pub(crate) fn flatten(&mut self) {
        let mut kinds = BTreeSet::new();
        for route in &mut self.routes {
            route.home_altitude = None;
            for spot in &mut route.spots {
                kinds.extend(spot.height.take().and(Some(ALTITUDES)));
                kinds.extend(spot.speed.take().and(Some(SPEEDS)));
                kinds.extend(spot.time_s.take().and(Some(TIMES)));
                kinds.extend((std::mem::take(&mut spot.hold_s) > 0.0).then_some("delays"));
            }
        }
        for fence in &mut self.fences {
            kinds.extend(fence.floor.take().and(Some(ALTITUDES)));
            kinds.extend(fence.ceiling.take().and(Some(ALTITUDES)));
        }
        kinds.into_iter().for_each(|kind| self.leave_out(kind));
    }

    /// Takes in another entry of the same archive, whose robots and benchmark have been assigned.
    pub(crate) fn absorb(&mut self, other: Self) {
        let Self {
            routes,
            fences,
            areas,
            fixed,
            left_out,
            remarks,
            caveats,
            may_be_empty,
            is_standby,
            robots: _,
            awaits_robots: _,
            benchmark: _,
        } = other;
        self.routes.extend(routes.into_iter().filter(|_| !is_standby));
        self.fences.extend(fences);
        self.areas.extend(areas);
        self.may_be_empty |= may_be_empty;
        self.fixed = self.fixed.or(fixed);
        self.left_out.extend(left_out);
        self.remarks.extend(remarks);
        self.caveats.extend(caveats);
    }

    /// Lists a kind of thing that the file has and the scenario will not.
    pub(crate) fn leave_out(&mut self, what: &str) {
        self.left_out.insert(what.to_owned());
    }

    /// Tells the user of a choice made in reading the file.
    pub(crate) fn remark(&mut self, what: impl Into<String>) {
        self.remarks.insert(what.into());
    }

    /// Tells the user, now and in every run's report, of something that could change a safety
    /// answer and is not flown, or was guessed. Like a remark, it has no capital and no full stop.
    pub(crate) fn caveat(&mut self, what: impl Into<String>) {
        self.caveats.insert(what.into());
    }

    /// What was left out, and the remarks.
    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let mut listed: Vec<_> = self.left_out.iter().take(MAX_LISTED).cloned().collect();
        if self.left_out.len() > MAX_LISTED {
            listed.push(format!("and {} more", self.left_out.len() - MAX_LISTED));
        }
        let left_out = (!listed.is_empty()).then(|| format!("left out: {}", listed.join("; ")));
        left_out.into_iter().chain(self.remarks.iter().cloned())
    }

    pub(crate) fn caveats(&self) -> impl Iterator<Item = &str> {
        self.caveats.iter().map(String::as_str)
    }
}
