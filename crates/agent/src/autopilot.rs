//! Follows a route, with whichever controller the vehicle has.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::planner::{Course, Motion};
use crate::route::{Goal, Progress};
use crate::vehicles::task::{ControllerMemory, Task};
use crate::{LocalTime, Mission, Model, State, Waypoint};

/// How long the position filter takes to follow a change in the readings.
const FILTER_S: f64 = 4.0;
/// A user's laws are held to this share of the speed limit, which allows for rounding in the momentum.
const SPEED_SHARE: f64 = 1.0 - 1e-7;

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
    /// What its guard has planned, if it has one.
    pub(crate) course: Option<Box<Course>>,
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
            course: None,
        }
    }

    /// That of a vehicle which is found in a true state, on its way to the waypoint `target`.
    pub fn under_way(mission: &Mission, state: &[f64], target: usize) -> Self {
        let mut autopilot = Self { estimate: mission.model.position(state), ..Self::new(mission) };
        autopilot.progress.target = target.min(mission.waypoints.len().saturating_sub(1));
        autopilot.resume_from(&mission.model, state);
        autopilot
    }

    /// The index of the waypoint that it flies to.
    pub fn target(&self) -> usize {
        self.progress.target
    }

    /// The corners of the way that its guard has planned, if that is not the route's own leg.
    pub fn detour(&self) -> &[DVec3] {
        self.course
            .as_ref()
            .filter(|course| course.is_a_detour())
            .map_or(&[], |course| course.corners())
    }

    /// Keeps its place on a route that was edited from `old` to `new`.
    pub fn reroute(&mut self, old: &[Waypoint], new: &[Waypoint]) {
        self.progress.reroute(old, new);
    }

    /// For a vehicle that did not move as its inputs say, and is now in this state.
    pub fn resume_from(&mut self, model: &Model, state: &[f64]) {
        let states = model.kind().map_or(Vec::new(), |kind| kind.momentum_states(self.momentum));
        for (axis, (index, _)) in states.into_iter().enumerate() {
            self.momentum[axis] = state[index];
        }
    }

    /// The input for the next period, which follows the route.
    pub fn steer(&mut self, mission: &Mission, now: LocalTime, reading: &State) -> State {
        self.course = None;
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

    /// For a vehicle that has left its route.
    pub(crate) fn leave_schedule(&mut self) {
        self.progress.leave_schedule();
    }

    /// How it moves, for a reading already taken.
    pub(crate) fn motion(&self, mission: &Mission, reading: &State) -> Motion {
        let model = &mission.model;
        let mut state = *reading;
        for (index, value) in
            model.kind().map_or(Vec::new(), |kind| kind.momentum_states(self.momentum))
        {
            state[index] = value;
        }
        Motion {
            here: self.estimate,
            velocity: self
                .last
                .map_or(DVec3::ZERO, |last| model.position(&model.rates(&state, &last.input, &[]))),
            heading: model.heading.map_or(0.0, |index| reading[index]),
        }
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

    /// By the user's laws if there are any, for a reading already taken.
    pub(crate) fn head_for(&mut self, mission: &Mission, reading: &State, goal: Goal) -> State {
        if mission.laws.is_none() && mission.model.kind().is_some() {
            return self.head_for_by_built_in(mission, reading, goal);
        }
        let asked = within_limits(mission, self.task(mission, reading, goal).by_laws());
        self.apply(mission, reading, self.within_speed(mission, asked))
    }

    /// By a built-in vehicle's own controller, for a reading already taken.
    pub(crate) fn head_for_by_built_in(
        &mut self,
        mission: &Mission,
        reading: &State,
        goal: Goal,
    ) -> State {
        let task = self.task(mission, reading, goal);
        let input = match mission.model.kind() {
            Some(kind) => kind.control(&task, &mut self.memory),
            None => task.by_laws(),
        };
        self.apply(mission, reading, input)
    }

    fn task<'a>(&self, mission: &'a Mission, reading: &'a State, goal: Goal) -> Task<'a> {
        Task {
            mission,
            reading,
            here: self.estimate,
            offset: goal.place - self.estimate,
            pace: goal.pace,
            pacer: goal.pacer,
            is_near: mission.is_at(goal.place, self.estimate),
            is_reverse: goal.is_reverse,
        }
    }

    /// Peers count on a built-in vehicle's speed limit, whoever steers it. Speed is convex in time
    /// under one input, and a velocity between two that keep the limit keeps it too.
    fn within_speed(&self, mission: &Mission, asked: State) -> State {
        let Some(kind) = mission.model.kind() else { return asked };
        let limit = SPEED_SHARE * mission.max_speed;
        let next = self.momentum_after(mission, &asked);
        if next.length() <= limit {
            return asked;
        }
        let acceleration = (next.clamp_length_max(limit) - self.momentum) / mission.period.secs();
        kind.input_for(&mission.model, acceleration, &asked)
    }

    fn apply(&mut self, mission: &Mission, reading: &State, input: State) -> State {
        let input = within_limits(mission, input);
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

/// Every `bounded` set rests on this, whatever a controller asks for.
fn within_limits(mission: &Mission, mut input: State) -> State {
    for (value, limited) in input.iter_mut().zip(&mission.model.inputs) {
        *value = if value.is_nan() { 0.0 } else { *value }.clamp(limited.least(), limited.most());
    }
    input
}
