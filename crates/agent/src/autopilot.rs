//! Follows a route, with whichever controller the vehicle has.

use std::rc::Rc;

use kurbo::{Point, Vec2};
use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::vehicles::braking::Momentum;
use crate::vehicles::quadcopter::Pid;
use crate::vehicles::{Task, bicycle, robot};
use crate::{Driver, Model, SensorBound, Span, State, X, Y, position};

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
    /// Which way it faces at the start, if it has a heading.
    pub heading: f64,
    /// What it is, and the limits on its inputs.
    pub model: Rc<Model>,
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
}

/// The controller's memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autopilot {
    /// The index of the waypoint that it flies to.
    target: usize,
    /// Where it thinks it is. This steers only: no proof rests on it.
    pub(crate) estimate: Point,
    pub(crate) momentum: Momentum,
    /// The last tick's reading and input.
    last: Option<[State; 2]>,
    pid: Pid,
}

impl Autopilot {
    /// At rest at the mission's start.
    pub fn new(mission: &Mission) -> Self {
        Self {
            target: 0,
            estimate: mission.start,
            momentum: Momentum::default(),
            last: None,
            pid: Pid::default(),
        }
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
    pub fn steer(&mut self, mission: &Mission, reading: &State) -> State {
        let goal = self.next_goal(mission, reading);
        self.head_for(mission, reading, goal, mission.max_speed)
    }

    /// The input for the next period, which comes to rest.
    pub fn brake(&mut self, mission: &Mission, reading: &State) -> State {
        self.locate(mission, reading);
        self.go_on_braking(mission, reading)
    }

    /// Takes this tick's reading, and gives the waypoint to head for.
    pub(crate) fn next_goal(&mut self, mission: &Mission, reading: &State) -> Point {
        self.locate(mission, reading);
        if let [here, _, ..] = mission.waypoints.get(self.target..).unwrap_or_default()
            && mission.is_at(*here, self.estimate)
        {
            self.target += 1;
        }
        *mission.waypoints.get(self.target).unwrap_or(&mission.start)
    }

    /// For a reading already taken. A user's model is told that its goal is where it is.
    pub(crate) fn go_on_braking(&mut self, mission: &Mission, reading: &State) -> State {
        match self.momentum.braking(mission) {
            Some((input, _)) => self.apply(mission, reading, input),
            None => self.head_for(mission, reading, self.estimate, 0.0),
        }
    }

    /// Dead reckoning, pulled gently towards the noisy position reading.
    fn locate(&mut self, mission: &Mission, reading: &State) {
        let (model, period_s) = (&mission.model, mission.period.secs());
        let calm: State =
            model.disturbances.iter().map(|d| d.limits[0].midpoint(d.limits[1])).collect();
        let travel = self.last.map_or(Vec2::ZERO, |[last_reading, input]| {
            let velocity = |state: &State| position(&model.rates(state, &input, &calm)).to_vec2();
            (velocity(&last_reading) + velocity(reading)) * (period_s / 2.0)
        });
        let blend =
            (self.estimate + travel).lerp(position(reading), (period_s / FILTER_S).min(1.0));
        let possible = mission.sensor.enclose(model, reading);
        // This also turns NaN into a number.
        let within = |value: f64, bounds: Interval| value.max(bounds.lo()).min(bounds.hi());
        self.estimate = Point::new(within(blend.x, possible[X]), within(blend.y, possible[Y]));
    }

    /// For a reading already taken.
    pub(crate) fn head_for(
        &mut self,
        mission: &Mission,
        reading: &State,
        goal: Point,
        pace: f64,
    ) -> State {
        let task = Task {
            mission,
            reading,
            offset: goal - self.estimate,
            pace,
            is_near: mission.is_at(goal, self.estimate),
        };
        let input = match mission.model.driver {
            Driver::Quadcopter => self.pid.control(&task),
            Driver::Bicycle => bicycle::control(&task),
            Driver::Robot => robot::control(&task),
            Driver::Laws(_) => task.by_laws(),
        };
        self.apply(mission, reading, input)
    }

    fn apply(&mut self, mission: &Mission, reading: &State, mut input: State) -> State {
        // Every `bounded` set rests on this, whatever a controller asks for.
        for (value, limited) in input.iter_mut().zip(&mission.model.inputs) {
            *value = if value.is_nan() { 0.0 } else { *value }
                .clamp(limited.limits[0], limited.limits[1]);
        }
        self.last = Some([*reading, input]);
        self.momentum = self.momentum.after(mission, &input);
        input
    }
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
            let (estimate, momentum, last, pid) = Default::default();
            let mut autopilot = Autopilot { target: 2, estimate, momentum, last, pid };
            autopilot.reroute(&route(&[1, 2, 3, 4]), &route(new));
            assert_eq!(autopilot.target, expected, "{edit}");
        }
    }
}
