//! Follows a route, with whichever controller the vehicle has.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::route::{Goal, Progress};
use crate::vehicles::task::{ControllerMemory, Task};
use crate::{LocalTime, Mission, State, Waypoint};

/// How long the position filter takes to follow a change in the readings.
const FILTER_S: f64 = 4.0;

/// Where a vehicle is on its route, and all else that steering it has to remember.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autopilot {
    progress: Progress,
    /// Where it thinks it is. This steers only: no proof rests on it.
    pub(crate) estimate: DVec3,
    /// What its inputs so far have given it: see `vehicles/braking.rs`.
    pub(crate) momentum: DVec3,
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
            progress: Progress::default(),
            estimate: mission.start,
            momentum: DVec3::ZERO,
            last: None,
            memory: ControllerMemory::default(),
        }
    }

    /// The index of the waypoint that it flies to.
    pub fn target(&self) -> usize {
        self.progress.target
    }

    /// Keeps its place on a route that was edited from `old` to `new`.
    pub fn reroute(&mut self, old: &[Waypoint], new: &[Waypoint]) {
        self.progress.reroute(old, new);
    }

    /// The input for the next period, which follows the route.
    pub fn steer(&mut self, mission: &Mission, now: LocalTime, reading: &State) -> State {
        let goal = self.next_goal(mission, now, reading);
        self.head_for(mission, reading, goal)
    }

    /// The input for the next period, which comes to rest.
    pub fn brake(&mut self, mission: &Mission, reading: &State) -> State {
        self.locate(mission, reading);
        self.go_on_braking(mission, reading)
    }

    /// Takes this tick's time and reading, and says where to head.
    pub(crate) fn next_goal(&mut self, mission: &Mission, now: LocalTime, reading: &State) -> Goal {
        self.locate(mission, reading);
        self.progress.next_goal(mission, now, self.estimate)
    }

    /// For a reading already taken. A user's model is told that its goal is where it is.
    pub(crate) fn go_on_braking(&mut self, mission: &Mission, reading: &State) -> State {
        match mission.model.kind() {
            Some(kind) => self.apply(mission, reading, kind.braking(self.momentum, mission).input),
            None => self.head_for(mission, reading, Goal::at(self.estimate, 0.0)),
        }
    }

    /// Dead reckoning, pulled gently towards the noisy position reading.
    fn locate(&mut self, mission: &Mission, reading: &State) {
        let model = &mission.model;
        let period_s = mission.period.secs();
        let calm: State = model.disturbances.iter().map(|d| d.least().midpoint(d.most())).collect();
        let travel = self.last.map_or(DVec3::ZERO, |last| {
            let velocity = |state: &State| model.position(&model.rates(state, &last.input, &calm));
            (velocity(&last.reading) + velocity(reading)) * (period_s / 2.0)
        });
        let reckoned = self.estimate + travel;
        let blend =
            reckoned + (model.position(reading) - reckoned) * (period_s / FILTER_S).min(1.0);
        let possible = model.extent(&mission.sensor.enclose(model, reading));
        // This also turns NaN into a number.
        let within = |axis: usize| blend[axis].max(possible[axis].lo()).min(possible[axis].hi());
        self.estimate = DVec3::from_array(std::array::from_fn(within));
    }

    /// For a reading already taken.
    pub(crate) fn head_for(&mut self, mission: &Mission, reading: &State, goal: Goal) -> State {
        let task = Task {
            mission,
            reading,
            here: self.estimate,
            offset: goal.place - self.estimate,
            pace: goal.pace,
            pacer: goal.pacer,
            is_near: mission.is_at(goal.place, self.estimate),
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
    pub(crate) fn momentum_after(&self, mission: &Mission, input: &[f64]) -> DVec3 {
        let acceleration =
            mission.model.kind().map_or(DVec3::ZERO, |kind| kind.acceleration(input));
        self.momentum + acceleration * mission.period.secs()
    }
}
