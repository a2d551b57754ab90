//! A PID waypoint controller that keeps the tilt and speed limits.

use kurbo::{Point, Vec2};
use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::quadcopter::{GRAVITY, State, Tilt, VX, VY, X, Y, position, velocity};
use crate::{SensorBound, Span};

/// The default arrival radius, before sensor error is added.
const ARRIVAL_RADIUS: f64 = 5.0;
/// How long the position filter takes to follow a change in the readings.
const FILTER_S: f64 = 4.0;

/// Where a vehicle flies, and within what limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mission {
    /// Where it starts, and hovers if it has no waypoints.
    pub start: Point,
    /// Where it flies, in order.
    pub waypoints: Vec<Point>,
    /// How near a waypoint counts as there, unless the default.
    pub arrival_radius: Option<f64>,
    /// The limit on its true speed.
    pub max_speed: f64,
    /// The limit on pitch and on roll.
    pub max_tilt: f64,
    /// The time between control ticks.
    pub period: Span,
    /// How wrong a reading may be.
    pub sensor: SensorBound,
}

impl Mission {
    /// Whether `position` counts as being at `waypoint`.
    pub fn is_at(&self, waypoint: Point, position: Point) -> bool {
        let SensorBound { relative, absolute, .. } = self.sensor;
        let error = |coordinate: f64| absolute + relative * coordinate.abs();
        let worst_error = Vec2::new(error(waypoint.x), error(waypoint.y)).length();
        position.distance(waypoint) <= self.arrival_radius.unwrap_or(ARRIVAL_RADIUS + worst_error)
    }

    /// Any acceleration up to this size needs no more than the tilt limit on either axis.
    fn max_acceleration(&self) -> f64 {
        GRAVITY * libm::tan(self.max_tilt)
    }
}

/// The controller's memory. Its estimate steers only: no proof rests on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autopilot {
    /// The index of the waypoint that it flies to.
    target: usize,
    estimate: Point,
    last_velocity: Vec2,
    integral: Vec2,
}

impl Autopilot {
    /// At rest at the mission's start.
    pub fn new(mission: &Mission) -> Self {
        Self { target: 0, estimate: mission.start, last_velocity: Vec2::ZERO, integral: Vec2::ZERO }
    }

    /// The index of the waypoint that it flies to.
    pub fn target(&self) -> usize {
        self.target
    }

    /// Keeps its place on a route that was edited from `old` to `new`.
    pub fn reroute(&mut self, old: &[Point], new: &[Point]) {
        let unchanged = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        if self.target > unchanged {
            // The edit lies behind, so as many waypoints as before lie ahead.
            self.target = (self.target + new.len()).saturating_sub(old.len()).max(unchanged);
        }
        self.target = self.target.min(new.len().saturating_sub(1));
    }

    /// The input for the next period, which follows the route.
    pub fn steer(&mut self, mission: &Mission, reading: &State) -> Tilt {
        self.locate(mission, reading);
        if let [here, _, ..] = mission.waypoints.get(self.target..).unwrap_or_default()
            && mission.is_at(*here, self.estimate)
        {
            self.target += 1;
        }
        let goal = mission.waypoints.get(self.target).unwrap_or(&mission.start);
        self.track(mission, reading, approach_velocity(mission, *goal - self.estimate))
    }

    /// The input for the next period, which comes to a hover.
    pub fn brake(&mut self, mission: &Mission, reading: &State) -> Tilt {
        self.locate(mission, reading);
        self.track(mission, reading, Vec2::ZERO)
    }

    /// Dead reckoning, pulled gently towards the noisy position reading.
    fn locate(&mut self, mission: &Mission, reading: &State) {
        let period_s = mission.period.secs();
        let reckoned = self.estimate + (self.last_velocity + velocity(reading)) * (period_s / 2.0);
        let blend = reckoned.lerp(position(reading), (period_s / FILTER_S).min(1.0));
        let possible = mission.sensor.enclose(reading);
        let within = |value: f64, bounds: Interval| value.max(bounds.lo()).min(bounds.hi());
        self.estimate = Point::new(within(blend.x, possible[X]), within(blend.y, possible[Y]));
    }

    /// PID on the velocity error. The gains shrink with a long period, which keeps the loop stable.
    fn track(&mut self, mission: &Mission, reading: &State, wanted: Vec2) -> Tilt {
        let period_s = mission.period.secs();
        let gain = (0.6 / period_s).min(2.0);
        let error = wanted - velocity(reading);
        let change = velocity(reading) - self.last_velocity;
        let asked = gain * (error + 0.05 * gain * self.integral - 0.1 * change);

        let slow_enough = limit_speed(mission, reading, asked);
        // Shortening keeps the speed limit too: the new velocity lies between two that keep it.
        let allowed = shorten(slow_enough, mission.max_acceleration());
        if allowed == asked {
            self.integral += error * period_s;
        }
        self.last_velocity = velocity(reading);
        Tilt::giving(allowed, mission.max_tilt)
    }
}

/// The velocity from which half the braking power stops the vehicle `offset` away.
fn approach_velocity(mission: &Mission, offset: Vec2) -> Vec2 {
    let stoppable = (mission.max_acceleration() * offset.length()).sqrt();
    let gain = (0.2 / mission.period.secs()).min(0.6);
    shorten(gain * offset, stoppable.min(mission.max_speed))
}

/// The nearest acceleration that ends the period within the speed limit, whatever the true velocity.
/// Speed is convex in time under a constant acceleration, so the limit then holds throughout.
fn limit_speed(mission: &Mission, reading: &State, acceleration: Vec2) -> Vec2 {
    let possible = mission.sensor.enclose(reading);
    let middle = Vec2::new(possible[VX].mid(), possible[VY].mid());
    let doubt = Vec2::new(possible[VX].width(), possible[VY].width()).length() / 2.0;
    let room = mission.max_speed - doubt;
    let next = middle + acceleration * mission.period.secs();
    if next.length() <= room {
        acceleration
    } else if room > 0.0 {
        (shorten(next, room) - middle) / mission.period.secs()
    } else {
        // The reading is too vague to allow any velocity. Slow down by less than the speed can be.
        let least = |speed: Interval| 0f64.max(speed.lo()).min(speed.hi());
        -Vec2::new(least(possible[VX]), least(possible[VY])) / mission.period.secs()
    }
}

fn shorten(vector: Vec2, most: f64) -> Vec2 {
    if vector.length() > most { vector * (most / vector.length()) } else { vector }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edited_route_keeps_its_place() {
        let route = |xs: &[i32]| xs.iter().map(|&x| Point::new(x.into(), 0.0)).collect::<Vec<_>>();
        let cases: [(&str, &[i32], usize); 8] = [
            ("nothing changed", &[1, 2, 3, 4], 2),
            ("one appended", &[1, 2, 3, 4, 5], 2),
            ("the target moved", &[1, 2, 9, 4], 2),
            ("the target deleted", &[1, 2, 4], 2),
            ("one inserted just ahead", &[1, 2, 9, 3, 4], 2),
            ("one inserted behind", &[1, 9, 2, 3, 4], 3),
            ("one deleted behind", &[2, 3, 4], 1),
            ("all deleted", &[], 0),
        ];
        for (edit, new, expected) in cases {
            let (estimate, last_velocity, integral) = Default::default();
            let mut autopilot = Autopilot { target: 2, estimate, last_velocity, integral };
            autopilot.reroute(&route(&[1, 2, 3, 4]), &route(new));
            assert_eq!(autopilot.target, expected, "{edit}");
        }
    }
}
