//! The values that suit a mission's size.

use kurbo::{Point, Rect};

/// A quadcopter closes on its waypoint at this many metres a second for each metre left.
const APPROACH_RATE: f64 = 0.6;
/// The share of its top speed that it keeps up, at least, with an imperfect sensor.
const CRUISE: f64 = 0.9;
/// The size taken for one agent that only hovers.
const HOVERING_SIZE: f64 = 100.0;

/// The keys of the same names in a scenario.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) max_speed: f64,
    pub(crate) max_tilt_deg: f64,
    pub(crate) safe_distance: f64,
    pub(crate) arrival_radius: f64,
    /// Absolute: a relative error would depend on where the origin happens to be.
    pub(crate) sensor_error: f64,
    pub(crate) horizon_s: f64,
}

/// The greatest size, then [`Settings`] in order. A small mission also tilts less and looks less far
/// ahead, or its reach sets would fill the room.
#[rustfmt::skip]
const SCALES: [(f64, [f64; 6]); 6] = [
    (5.0,      [0.5,  5.0,  0.2,   0.05, 0.005, 0.5]),
    (30.0,     [2.0,  10.0, 1.0,   0.25, 0.05,  1.0]),
    (300.0,    [5.0,  15.0, 5.0,   1.5,  0.3,   1.5]),
    (2e3,      [15.0, 25.0, 20.0,  5.0,  1.0,   2.0]),
    (2e4,      [30.0, 35.0, 100.0, 10.0, 2.0,   2.0]),
    (f64::MAX, [60.0, 45.0, 200.0, 25.0, 5.0,   2.0]),
];

impl Settings {
    /// For routes, each of which is a start and then waypoints.
    pub(crate) fn suiting(routes: &[&[Point]]) -> Self {
        let widest = routes.iter().map(|route| diagonal(route)).fold(0.0, f64::max);
        let sizes = [widest, diagonal(&routes.concat())];
        let size = sizes.into_iter().find(|&size| size > 0.0).unwrap_or(HOVERING_SIZE);
        let scale = SCALES.partition_point(|&(greatest, _)| greatest < size);
        let [max_speed, max_tilt_deg, usual, arrival_radius, sensor_error, horizon_s] =
            SCALES[scale].1;

        // Agents that start close together are meant to fly so.
        let gap = least_gap(routes);
        let closer = [1.0, 2.0, 4.0, 10.0].map(|divisor| usual / divisor);
        let safe_distance = closer.into_iter().find(|&distance| 2.0 * distance <= gap);
        let safe_distance = safe_distance.unwrap_or(usual);
        Self { max_speed, max_tilt_deg, safe_distance, arrival_radius, sensor_error, horizon_s }
    }

    /// More than a quadcopter needs to fly the route, by up to about half.
    pub(crate) fn flight_time_s(&self, route: &[Point]) -> f64 {
        let acceleration = 9.81 * libm::tan(self.max_tilt_deg.to_radians());
        let leg_s = |leg: &[Point]| {
            let length = (leg[1] - leg[0]).length();
            let peak = self.max_speed.min(APPROACH_RATE * length);
            let closing = libm::log1p(peak / APPROACH_RATE / self.arrival_radius) / APPROACH_RATE;
            // The constant is a control period: an agent passes at most one waypoint in each.
            length / (CRUISE * self.max_speed) + peak / (2.0 * acceleration) + closing + 0.2
        };
        route.windows(2).map(leg_s).sum()
    }
}

/// The least distance between two starts.
pub(crate) fn least_gap(routes: &[&[Point]]) -> f64 {
    let gaps = routes.iter().enumerate().flat_map(|(index, route)| {
        routes[..index].iter().map(|other| route[0].distance_squared(other[0]))
    });
    gaps.fold(f64::INFINITY, f64::min).sqrt()
}

/// Of the box around some points.
fn diagonal(points: &[Point]) -> f64 {
    let first = Rect::from_points(points[0], points[0]);
    points.iter().fold(first, |bounds, &point| bounds.union_pt(point)).size().to_vec2().length()
}
