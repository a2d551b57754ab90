//! Follows a route, with whichever controller the vehicle has.

use kurbo::{Point, Vec2};
use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::vehicles::task::{ControllerMemory, Task};
use crate::{Mission, State, X, Y, position};

/// How long the position filter takes to follow a change in the readings.
const FILTER_S: f64 = 4.0;

/// Where a vehicle is on its route, and all else that steering it has to remember.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autopilot {
    /// The index of the waypoint that it flies to.
    target: usize,
    /// Where it thinks it is. This steers only: no proof rests on it.
    pub(crate) estimate: Point,
    /// What its inputs so far have given it: see `vehicles/braking.rs`.
    pub(crate) momentum: Vec2,
    last: Option<LastTick>,
    memory: ControllerMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct LastTick {
    reading: State,
    input: State,
}

impl Autopilot {
    /// At rest at the mission's start.
    pub fn new(mission: &Mission) -> Self {
        Self {
            target: 0,
            estimate: mission.start,
            momentum: Vec2::ZERO,
            last: None,
            memory: ControllerMemory::default(),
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
        match mission.model.kind() {
            Some(kind) => self.apply(mission, reading, kind.braking(self.momentum, mission).input),
            None => self.head_for(mission, reading, self.estimate, 0.0),
        }
    }

    /// Dead reckoning, pulled gently towards the noisy position reading.
    fn locate(&mut self, mission: &Mission, reading: &State) {
        let model = &mission.model;
        let period_s = mission.period.secs();
        let calm: State = model.disturbances.iter().map(|d| d.least().midpoint(d.most())).collect();
        let travel = self.last.map_or(Vec2::ZERO, |last| {
            let velocity =
                |state: &State| position(&model.rates(state, &last.input, &calm)).to_vec2();
            (velocity(&last.reading) + velocity(reading)) * (period_s / 2.0)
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
        let input = match mission.model.kind() {
            Some(kind) => kind.control(&task, &mut self.memory),
            None => task.by_laws(),
        };
        self.apply(mission, reading, input)
    }

    fn apply(&mut self, mission: &Mission, reading: &State, mut input: State) -> State {
        // Every `bounded` set rests on this, whatever a controller asks for.
        for (value, limited) in input.iter_mut().zip(&mission.model.inputs) {
            *value =
                if value.is_nan() { 0.0 } else { *value }.clamp(limited.least(), limited.most());
        }
        self.last = Some(LastTick { reading: *reading, input });
        self.momentum = self.momentum_after(mission, &input);
        input
    }

    /// Its momentum after one more period of an input. A user's model has none.
    pub(crate) fn momentum_after(&self, mission: &Mission, input: &[f64]) -> Vec2 {
        let acceleration = mission.model.kind().map_or(Vec2::ZERO, |kind| kind.acceleration(input));
        self.momentum + acceleration * mission.period.secs()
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
            let (estimate, momentum, last, memory) = Default::default();
            let mut autopilot = Autopilot { target: 2, estimate, momentum, last, memory };
            autopilot.reroute(&route(&[1, 2, 3, 4]), &route(new));
            assert_eq!(autopilot.target, expected, "{edit}");
        }
    }
}
