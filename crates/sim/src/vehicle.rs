//! A vehicle with its sensors and autopilot. It flies with or without a verifier.

use reachbox_agent::{Autopilot, Mission, State, Tick};
use serde::{Deserialize, Serialize};

use crate::random::Dice;
use crate::{Event, GlobalTime, Leg, Member};

/// All that changes in a vehicle. Whoever holds a copy can carry it on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vehicle {
    /// How many ticks it has flown.
    pub ticks: u32,
    /// Its motion since the last of them.
    pub leg: Leg,
    /// Its controller.
    pub autopilot: Autopilot,
}

/// What a vehicle is trying to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// Follow its route.
    Route,
    /// Come to a hover.
    Brake,
}

impl Vehicle {
    /// At rest at its start, with its first tick due at `at`.
    pub fn new(member: &Member, at: GlobalTime) -> Self {
        let Mission { model, start, heading, .. } = &member.mission;
        let leg = Leg::parked(at, &model.initial_state(*start, *heading));
        Self { ticks: 0, leg, autopilot: Autopilot::new(&member.mission) }
    }

    /// Reads the sensors, chooses an input and flies the next leg. Returns what the agent may know.
    ///
    /// Ticks come from a steady timer: clock error moves a tick's stamp, never the tick.
    pub fn tick(&mut self, member: &Member, seed: u64, duty: Duty) -> Tick {
        let (at, mission, number) = (self.leg.end, &member.mission, self.ticks);
        let mut dice = Dice::new(seed, &[member.id.0, number]);
        let reading = sense(self.leg.state_at(at), mission, &mut dice);
        let input = match duty {
            Duty::Route => self.autopilot.steer(mission, &reading),
            Duty::Brake => self.autopilot.brake(mission, &reading),
        };
        // A disturbance takes a new value in each period.
        let ranges = mission.model.disturbances.iter().map(|disturbance| disturbance.limits);
        let disturbance: State = ranges.map(|[least, most]| dice.between(least, most)).collect();
        self.leg = self.leg.then(&mission.model, &input, &disturbance, mission.period);
        self.ticks += 1;
        Tick { number, stamp: member.clock.read(at), reading, input }
    }

    /// The report of its last tick.
    pub fn report(&self, member: &Member, tick: Tick) -> Event {
        let clock_kept = member.clock.keeps_bound(self.leg.start);
        Event::Flew { vehicle: self.clone().into(), tick: tick.into(), clock_kept }
    }
}

/// A reading whose error is uniform within the bound.
fn sense(mut state: State, mission: &Mission, dice: &mut Dice) -> State {
    for (index, value) in state.iter_mut().enumerate() {
        let [absolute, relative] = mission.sensor.parts(&mission.model, index);
        let worst = absolute + relative * value.abs();
        *value += dice.between(-worst, worst);
    }
    state
}
