//! A vehicle with its sensors and autopilot. It flies with or without a verifier.

use reachbox_agent::quadcopter::State;
use reachbox_agent::{Autopilot, SensorBound, Tick};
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
        let leg = Leg::parked(at, member.mission.start);
        Self { ticks: 0, leg, autopilot: Autopilot::new(&member.mission) }
    }

    /// Reads the sensors, chooses an input and flies the next leg. Returns what the agent may know.
    ///
    /// Ticks come from a steady timer: clock error moves a tick's stamp, never the tick.
    pub fn tick(&mut self, member: &Member, seed: u64, duty: Duty) -> Tick {
        let (at, mission, number) = (self.leg.end, &member.mission, self.ticks);
        let dice = Dice::new(seed, &[member.id.0, number]);
        let reading = sense(self.leg.state_at(at), &mission.sensor, dice);
        let input = match duty {
            Duty::Route => self.autopilot.steer(mission, &reading),
            Duty::Brake => self.autopilot.brake(mission, &reading),
        };
        self.leg = self.leg.then(input, at + mission.period);
        self.ticks += 1;
        Tick { number, stamp: member.clock.read(at), reading, input }
    }

    /// The report of its last tick.
    pub fn report(&self, member: &Member, tick: Tick) -> Event {
        let clock_kept = member.clock.keeps_bound(self.leg.start);
        Event::Flew { vehicle: self.clone(), tick, clock_kept }
    }
}

/// A reading whose error is uniform within the bound.
fn sense(truth: State, bound: &SensorBound, mut dice: Dice) -> State {
    std::array::from_fn(|state| {
        let worst = bound.absolute_for(state) + bound.relative * truth[state].abs();
        truth[state] + dice.between(-worst, worst)
    })
}
