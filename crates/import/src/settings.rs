//! The values that suit a mission's size and pace.

use kurbo::{Rect, Vec2};

use crate::draft::Fixed;
use crate::track::{Track, Waypoint};

/// A quadcopter closes on its waypoint at this many metres a second for each metre left.
const APPROACH_RATE: f64 = 0.6;
/// The share of its top speed that it keeps up, at least, with an imperfect sensor.
const CRUISE: f64 = 0.9;
/// The size taken for one agent that only hovers.
const HOVERING_SIZE: f64 = 100.0;
/// The top speed, over this, is the sensor's error in speed.
const SPEED_ERROR_DIVISOR: f64 = 50.0;
const GRAVITY: f64 = 9.81;

/// How much faster than its schedule a vehicle can be, to catch up.
const RESERVE: f64 = 1.5;
const MAX_TILT_DEG: f64 = 60.0;
/// In m/s², a quadcopter's usual and greatest acceleration in height.
const USUAL_ACCEL: f64 = 3.0;
const MAX_ACCEL: f64 = 8.0;
/// A schedule that accelerates more than this, in m/s², needs quick control.
const AGILE: f64 = 0.5;
/// The drones of a show are meant to pass within a few metres of each other.
const SHOW_SAFE_DISTANCE: f64 = 2.0;
/// An autopilot comes this close to its waypoints, however large its mission.
const AUTOPILOT_RADIUS: f64 = 2.0;

/// The keys of the same names in a scenario.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) safe_distance: f64,
    pub(crate) horizon_s: f64,
    /// For an agent whose file has no speeds and no times.
    pub(crate) usual: Vehicle,
    /// Whether a format prescribes the values.
    pub(crate) is_fixed: bool,
}

/// The keys of the same names in an agent.
#[derive(Clone, Copy)]
pub(crate) struct Vehicle {
    pub(crate) max_speed: f64,
    pub(crate) max_tilt_deg: f64,
    pub(crate) max_accel: Option<f64>,
    pub(crate) control_period_ms: Option<u32>,
    pub(crate) arrival_radius: f64,
    /// Absolute: a relative error would depend on where the origin happens to be.
    pub(crate) sensor_error: f64,
    pub(crate) speed_error: f64,
}

/// The greatest size, then the top speed, tilt, safe distance, arrival radius, sensor error and
/// horizon. A small mission also tilts less and looks less far ahead, or its reach sets would fill
/// the room.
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
    pub(crate) fn suiting(tracks: &[Track], fixed: Option<Fixed>) -> Self {
        let widest = tracks.iter().map(|track| diagonal(&track.points)).fold(0.0, f64::max);
        let sizes = [widest, diagonal(tracks.iter().flat_map(|track| &track.points))];
        let size = sizes.into_iter().find(|&size| size > 0.0).unwrap_or(HOVERING_SIZE);
        let scale = match fixed {
            Some(fixed) => scale_for(fixed.max_speed),
            None => SCALES[SCALES.partition_point(|&(greatest, _)| greatest < size)].1,
        };
        let [max_speed, max_tilt_deg, mut apart, arrival_radius, sensor_error, horizon_s] = scale;
        let usual = Vehicle {
            max_speed,
            max_tilt_deg,
            max_accel: None,
            control_period_ms: None,
            arrival_radius,
            sensor_error,
            speed_error: max_speed / SPEED_ERROR_DIVISOR,
        };
        if let Some(Fixed { max_speed, sensor_error, arrival_radius, safe_distance }) = fixed {
            let speed_error = max_speed / SPEED_ERROR_DIVISOR;
            let usual = Vehicle { max_speed, sensor_error, speed_error, arrival_radius, ..usual };
            return Self { safe_distance, horizon_s, usual, is_fixed: true };
        }

        if tracks.iter().filter(|track| track.is_timed()).count() > 2 && size <= 2e3 {
            apart = apart.min(SHOW_SAFE_DISTANCE);
        }
        // Agents that start close together are meant to fly so.
        let gap = least_gap(tracks);
        let closer = [1.0, 2.0, 4.0, 10.0].map(|divisor| apart / divisor);
        let safe_distance = closer.into_iter().find(|&distance| 2.0 * distance <= gap);
        Self { safe_distance: safe_distance.unwrap_or(apart), horizon_s, usual, is_fixed: false }
    }

    /// A vehicle that can keep the track's speeds and times.
    pub(crate) fn vehicle_for(&self, track: &Track) -> Vehicle {
        let mut vehicle = self.usual;
        let stated = track.points.iter().filter_map(|point| point.speed).reduce(f64::max);
        if stated.is_none() && !track.is_timed() {
            return vehicle;
        }
        let demand = Demand::of(&track.points);
        let free = if track.has_free_leg() { self.usual.max_speed } else { 0.0 };
        let timed =
            if track.is_timed() { rounded_up(RESERVE * demand.speed).max(0.5) } else { 0.0 };
        vehicle.max_speed = stated.unwrap_or_default().max(free).max(timed);

        let turning = libm::atan(RESERVE * demand.across / GRAVITY).to_degrees().ceil();
        let cruising = scale_for(vehicle.max_speed)[1];
        vehicle.max_tilt_deg = vehicle.max_tilt_deg.max(cruising).max(turning).min(MAX_TILT_DEG);
        let climbing = (RESERVE * demand.up).ceil();
        vehicle.max_accel = (climbing > USUAL_ACCEL).then_some(climbing.min(MAX_ACCEL));
        vehicle.control_period_ms = (demand.across.max(demand.up) > AGILE).then_some(100);

        let radius = if track.is_timed() { self.safe_distance / 4.0 } else { f64::MAX };
        let radius = radius.min(AUTOPILOT_RADIUS.max(vehicle.max_speed / 10.0));
        vehicle.arrival_radius = vehicle.arrival_radius.min(rounded_up(radius));
        // A real autopilot filters its sensors, and holds still where this one would wander.
        vehicle.sensor_error = vehicle.sensor_error.min(rounded_up(vehicle.arrival_radius / 15.0));
        vehicle.speed_error = rounded_up(vehicle.max_speed / SPEED_ERROR_DIVISOR / 4.0);
        vehicle
    }
}

impl Vehicle {
    /// More than it needs to fly the route, by up to about half.
    pub(crate) fn flight_time_s(&self, points: &[Waypoint]) -> f64 {
        let acceleration = GRAVITY * libm::tan(self.max_tilt_deg.to_radians());
        let leg_s = |leg: &[Waypoint]| {
            let (across, up) = leg[0].way_to(&leg[1]);
            let length = if up == 0.0 { across.length() } else { leg[0].distance(&leg[1]) };
            let speed = leg[1].speed.unwrap_or(self.max_speed);
            let peak = speed.min(APPROACH_RATE * length);
            let closing = libm::log1p(peak / APPROACH_RATE / self.arrival_radius) / APPROACH_RATE;
            // The constant is a control period: an agent passes at most one waypoint in each.
            length / (CRUISE * speed) + peak / (2.0 * acceleration) + closing + 0.2
        };
        let after = |now: f64, leg: &[Waypoint]| {
            leg[1].time_s.unwrap_or_else(|| now + leg_s(leg)) + leg[1].hold_s
        };
        // A vehicle may end a little behind its schedule.
        let lateness_s =
            if points[1..].iter().any(|point| point.time_s.is_some()) { 5.0 } else { 0.0 };
        points.windows(2).fold(0.0, after) + lateness_s
    }
}

/// The most that a schedule asks for.
#[derive(Default)]
struct Demand {
    speed: f64,
    /// Accelerations.
    across: f64,
    up: f64,
}

impl Demand {
    fn of(points: &[Waypoint]) -> Self {
        /// A corner between long legs is turned in about this time.
        const TURN_S: f64 = 1.0;
        let mut demand = Self::default();
        // The velocity and the duration of the leg before, which at first is a long rest.
        let (mut across, mut up, mut before_s) = (Vec2::ZERO, 0.0, TURN_S);
        // When the last timed point was left, with the holds since, and how far back it is.
        let mut left_s = 0.0;
        let mut length = 0.0;
        for leg in points.windows(2) {
            length += leg[0].distance(&leg[1]);
            let Some(time_s) = leg[1].time_s else {
                left_s += leg[1].hold_s;
                continue;
            };
            let seconds = time_s - left_s;
            left_s = time_s + leg[1].hold_s;
            let (way, rise) = leg[0].way_to(&leg[1]);
            let turn_s = ((before_s + seconds) / 2.0).min(TURN_S);
            demand.speed = demand.speed.max(std::mem::take(&mut length) / seconds);
            demand.across = demand.across.max((way / seconds - across).length() / turn_s);
            demand.up = demand.up.max((rise / seconds - up).abs() / turn_s);
            across = way / seconds;
            up = rise / seconds;
            before_s = seconds;
        }
        demand.speed = demand.speed.min(*crate::track::SPEEDS.end());
        demand
    }
}

/// The values of the least scale that is as fast as this.
fn scale_for(speed: f64) -> [f64; 6] {
    SCALES[SCALES.partition_point(|(_, values)| values[0] < speed).min(SCALES.len() - 1)].1
}

/// To the thousandth if it is small, and else to the tenth.
fn rounded_up(value: f64) -> f64 {
    let steps = if value < 0.5 { 1e3 } else { 10.0 };
    (value * steps - 1e-9).ceil() / steps
}

/// The least distance between two starts.
pub(crate) fn least_gap(tracks: &[Track]) -> f64 {
    let gaps = tracks.iter().enumerate().flat_map(|(index, track)| {
        tracks[..index].iter().map(|other| track.points[0].distance(&other.points[0]))
    });
    gaps.fold(f64::INFINITY, f64::min)
}

/// Of the box around some points.
fn diagonal<'a>(points: impl IntoIterator<Item = &'a Waypoint>) -> f64 {
    let boxes =
        points.into_iter().map(|point| (Rect::from_points(point.at, point.at), point.z, point.z));
    let bounds = boxes.reduce(|a, b| (a.0.union(b.0), a.1.min(b.1), a.2.max(b.2)));
    let (ground, low, high) = bounds.unwrap_or_default();
    libm::hypot(ground.size().to_vec2().length(), high - low)
}
