//! A vehicle with its sensors and autopilot. It flies with or without a verifier.

use reachbox_agent::{Agent, Autopilot, Intervention, LocalTime, Mission, State, Tick, X};
use reachbox_reach::{Budget, WorkBudget};
use reachbox_scenario::FaultKind;
use serde::{Deserialize, Serialize};

use crate::random::KeyedRng;
use crate::{GlobalTime, Leg, Member};

/// All that changes in a vehicle. Whoever holds a copy can carry it on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vehicle {
    /// How many ticks it has flown.
    pub ticks: u32,
    /// Its motion since the last of them.
    pub leg: Leg,
    /// Its controller.
    pub autopilot: Autopilot,
    /// What its guard did at that tick, if anything.
    pub intervention: Option<Intervention>,
}

/// What a vehicle is trying to do.
pub enum Duty<'a> {
    /// Follow its route.
    Route,
    /// Follow it as far as this guard allows.
    Guarded(&'a mut dyn Guardian),
    /// Come to rest.
    Brake,
}

/// What chooses a guarded vehicle's inputs. The page flies vehicles too, and through this it need not
/// load a planner to do so.
pub trait Guardian {
    /// The input for the next period, and how that departs from the route.
    fn choose(
        &mut self,
        stamp: LocalTime,
        reading: &State,
        mission: &Mission,
        autopilot: &mut Autopilot,
    ) -> (State, Option<Intervention>);
}

impl Guardian for Agent {
    fn choose(
        &mut self,
        stamp: LocalTime,
        reading: &State,
        mission: &Mission,
        autopilot: &mut Autopilot,
    ) -> (State, Option<Intervention>) {
        self.guard(stamp, reading, mission, autopilot)
    }
}

impl Vehicle {
    /// At rest at its start, with its first tick due at `at`.
    pub fn new(member: &Member, at: GlobalTime) -> Self {
        let Mission { model, start, heading, .. } = &member.mission;
        let leg = Leg::parked(at, &model.initial_state(*start, *heading));
        Self { ticks: 0, leg, autopilot: Autopilot::new(&member.mission), intervention: None }
    }

    /// Another vehicle, which takes over its route at `at`, at rest where this one was last known.
    pub fn successor(&self, member: &Member, at: GlobalTime) -> Self {
        let mission = &member.mission;
        let last = self.leg.state_at(at);
        let heading = mission.model.heading.map_or(mission.heading, |index| last[index]);
        let state = mission.model.initial_state(mission.model.position(&last), heading);
        let autopilot = Autopilot::under_way(mission, &state, self.autopilot.target());
        Self { ticks: 0, leg: Leg::parked(at, &state), autopilot, intervention: None }
    }

    /// Reads the sensors, chooses an input and flies the next leg. Returns what the agent may know.
    ///
    /// Ticks come from a steady timer: clock error moves a tick's stamp, never the tick.
    pub fn tick(&mut self, member: &Member, seed: u64, duty: Duty<'_>) -> Tick {
        self.tick_within(&mut WorkBudget::from_ms(f64::INFINITY), member, seed, duty)
    }

    /// The same, but the leg stalls if working it out takes more than `budget`.
    pub fn tick_within(
        &mut self,
        budget: &mut dyn Budget,
        member: &Member,
        seed: u64,
        duty: Duty<'_>,
    ) -> Tick {
        let at = self.leg.end;
        let mission = &member.mission;
        let number = self.ticks;
        let mut rng = KeyedRng::new(seed, &[member.id.0, number]);
        let mut reading = sense(self.leg.state_at(at), mission, &mut rng);
        reading[X] +=
            member.faults_at(FaultKind::Sensor, at).map(|fault| fault.amount).sum::<f64>();
        let stamp = member.clock_at(at).read(at);
        let autopilot = &mut self.autopilot;
        let (input, intervention) = match duty {
            Duty::Route => (autopilot.steer(mission, stamp, &reading), None),
            Duty::Guarded(guardian) => guardian.choose(stamp, &reading, mission, autopilot),
            Duty::Brake => (autopilot.brake(mission, &reading), None),
        };
        self.intervention = intervention;
        // A disturbance takes a new value in each period.
        let ranges = mission.model.disturbances.iter().map(|disturbance| disturbance.limits);
        let disturbance: State = ranges.map(|[least, most]| rng.between(least, most)).collect();
        self.leg = self.leg.then(&mission.model, &input, &disturbance, mission.period, budget);
        if self.leg.has_stalled() {
            self.autopilot.resume_from(&mission.model, &self.leg.state_at(self.leg.end));
        }
        self.ticks += 1;
        Tick::new(number, stamp, &reading, &input)
    }

    /// Lets a period pass in a stalled leg, which costs nothing whatever its model.
    pub fn stall(&mut self, member: &Member) -> Tick {
        let at = self.leg.end;
        let mission = &member.mission;
        let number = self.ticks;
        self.leg = self.leg.then_stall(mission.period);
        self.intervention = None;
        self.ticks += 1;
        let input: State = mission.model.inputs.iter().map(|input| input.least()).collect();
        Tick::new(number, member.clock_at(at).read(at), &self.leg.state_at(at), &input)
    }
}

/// A reading whose error is uniform within the bound.
fn sense(mut state: State, mission: &Mission, rng: &mut KeyedRng) -> State {
    for (index, value) in state.iter_mut().enumerate() {
        let [absolute, relative] = mission.sensor.parts(&mission.model, index);
        let worst = absolute + relative * value.abs();
        *value += rng.between(-worst, worst);
    }
    state
}
