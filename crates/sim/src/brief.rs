//! The part of a plan that one node needs. In a large fleet, it is a small part.

use reachbox_agent::Config;
use reachbox_scenario::Network;
use serde::{Deserialize, Serialize};

use crate::{Fault, Member, Plan};

/// What one node is told.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Brief {
    /// Whose node it is.
    pub member: Member,
    /// All that its agent may know.
    pub config: Config,
    /// How many agents the fleet has.
    pub agents: usize,
    pub(crate) seed: u64,
    pub(crate) network: Network,
    /// Its peers' faults too, as they strike the links into it.
    pub(crate) faults: Vec<Fault>,
}

impl Brief {
    /// Fixes all chance.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

impl Plan {
    /// What one member's node is told.
    pub fn brief(&self, member: &Member) -> Brief {
        let mission = &member.mission;
        let fleet = self.roster.clone();
        let mut config =
            Config::new(member.id, mission.model.clone(), fleet, self.spacing.distance);
        config.traffic = self.traffic;
        config.clock_bound = member.clock.bound;
        config.period = mission.period;
        config.horizon = member.horizon;
        config.assume = self.verifier.assume;
        config.exchange = self.verifier.exchange;
        config.sensor = mission.sensor;
        config.max_speed = mission.max_speed;
        config.guard = member.guard;
        config.method = self.verifier.method;
        config.spacing = self.spacing;
        config.vertical_separation = self.vertical_separation;
        config.rules = self.rules(member).collect();
        if member.guard {
            config.sectors = self.sectors().cloned().collect();
        }
        let member = member.clone();
        let faults = self.faults.clone();
        Brief {
            member,
            config,
            agents: self.members.len(),
            seed: self.seed,
            network: self.network,
            faults,
        }
    }
}
