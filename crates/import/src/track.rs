//! An agent's route, in the scenario's frame.

use kurbo::{Point, Vec2};
use reachbox_scenario::{MAX_DURATION_S, MAX_WAYPOINTS};

use crate::draft::{Draft, Height, Route};
use crate::error::Fault;
use crate::frame::Frame;
use crate::levels::Levels;
use crate::schedule;

/// In metres a second. What a file gives beyond these is not a vehicle's speed.
pub(crate) const SPEEDS: std::ops::RangeInclusive<f64> = 0.01..=340.0;

pub(crate) struct Track {
    pub(crate) name: String,
    /// The start, which has no hold and no time but 0, and then the waypoints.
    pub(crate) points: Vec<Waypoint>,
    pub(crate) has_heights: bool,
    /// Whether its file has more than positions on the map. Only such a track is ever thinned.
    pub(crate) is_detailed: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Waypoint {
    pub(crate) at: Point,
    pub(crate) z: f64,
    pub(crate) speed: Option<f64>,
    pub(crate) hold_s: f64,
    pub(crate) time_s: Option<f64>,
}

impl Waypoint {
    /// The way to another, across and up.
    pub(crate) fn way_to(&self, other: &Self) -> (Vec2, f64) {
        (other.at - self.at, other.z - self.z)
    }

    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let (across, up) = self.way_to(other);
        (across.length_squared() + up * up).sqrt()
    }
}

impl Track {
    /// What makes no sense is left out, and the draft is told.
    pub(crate) fn new(
        name: String,
        route: &Route,
        is_detailed: bool,
        (frame, levels): (&Frame, &Levels),
        draft: &mut Draft,
    ) -> Result<Self, Fault> {
        let z_of = |height: Height| levels.z(height, route.home_altitude);
        let mut heights = route.spots.iter().filter_map(|spot| spot.height);
        let mut z = heights.clone().next().map(z_of);
        if heights.clone().any(|height| !Levels::is_in_reach(z_of(height))) {
            draft
                .caveat("heights beyond 100 km make no sense, so the route's heights are left out");
            z = None;
        } else if heights.any(|height| matches!(height, Height::AboveGround(_))) {
            draft
                .caveat("heights above the ground are flown as if the ground were level with home");
        }
        let has_heights = z.is_some();

        let mut points: Vec<Waypoint> = Vec::with_capacity(route.spots.len());
        for spot in &route.spots {
            let Point { x, y } = frame.locate(spot)?;
            z = z.map(|z| spot.height.map_or(z, z_of));
            let speed = spot.speed.filter(|speed| SPEEDS.contains(speed));
            if speed.is_none() && spot.speed.is_some() {
                draft.caveat("speeds that no vehicle could keep are left out");
            }
            let point = Waypoint {
                at: Point::new(thousandths(x), thousandths(y)),
                z: thousandths(z.unwrap_or_default()),
                speed: speed.map(|speed| (speed * 100.0).round() / 100.0),
                hold_s: thousandths(spot.hold_s.clamp(0.0, MAX_DURATION_S)),
                time_s: spot.time_s.map(thousandths),
            };
            match points.last_mut() {
                // Staying in one place is no leg.
                Some(last)
                    if last.distance(&point) == 0.0
                        && (point.time_s.is_none() || point.time_s == last.time_s) =>
                {
                    last.hold_s = thousandths(last.hold_s + point.hold_s).min(MAX_DURATION_S);
                }
                _ => points.push(point),
            }
            if points.len() > 1 + MAX_WAYPOINTS && !is_detailed {
                return Err(spot
                    .place
                    .fault(format!("`{name}` has more than {MAX_WAYPOINTS} waypoints")));
            }
        }
        schedule::settle(&mut points, draft);

        let start = &mut points[0];
        start.speed = None;
        if start.hold_s > 0.0 || start.time_s.is_some_and(|time_s| time_s > 0.0) {
            let start = Waypoint { hold_s: 0.0, time_s: start.time_s.and(Some(0.0)), ..*start };
            points[0].time_s = points[0].time_s.filter(|&time_s| time_s > 0.0);
            points.insert(0, start);
        }
        Ok(Self { name, points, has_heights, is_detailed })
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.points[1..].iter().any(|point| point.time_s.is_some())
    }

    /// Whether its file leaves the pace of some leg open.
    pub(crate) fn has_free_leg(&self) -> bool {
        self.points.windows(2).any(|leg| is_free(&leg[0], &leg[1]))
    }
}

/// Whether a leg has a length, but neither a speed nor a time.
pub(crate) fn is_free(from: &Waypoint, to: &Waypoint) -> bool {
    to.speed.is_none() && to.time_s.is_none() && from.distance(to) > 0.0
}

/// To the millimetre or the millisecond. Adding zero turns -0 into 0.
pub(crate) fn thousandths(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}
