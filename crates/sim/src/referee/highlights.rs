//! The moments that a pilot asks for first: the closest approach, fences crossed, times missed, and
//! who is stuck.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Hazard};

use super::incident::Topic;
use crate::GlobalTime;

/// No more crossings or delays are kept.
const MAX_KEPT: usize = 100;

/// What stands out in a run so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Highlights {
    /// Where two agents were nearest each other.
    pub closest: Option<Approach>,
    /// When each property was first broken by each agent, in order of time.
    pub crossings: IndexMap<Topic, GlobalTime>,
    /// The agents that fell behind their schedules.
    pub delays: IndexMap<AgentId, Delay>,
    /// The guarded agents that cannot arrive as things stand, and why.
    pub stuck: BTreeMap<AgentId, Hazard>,
}

/// Two agents at their nearest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Approach {
    /// When.
    pub at: GlobalTime,
    /// Who.
    pub agents: [AgentId; 2],
    /// How far apart, in a straight line.
    pub distance: f64,
}

/// How one agent fell behind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay {
    /// The first waypoint that it was not at in time.
    pub first: Miss,
    /// The one that it was furthest from.
    pub worst: Miss,
}

/// An agent that is outside a waypoint's arrival radius when it is due there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Miss {
    /// When it was due.
    pub at: GlobalTime,
    /// The waypoint's index.
    pub waypoint: usize,
    /// How far from it the agent was.
    pub distance: f64,
}

impl Highlights {
    pub(super) fn note_violation(&mut self, topic: Topic, at: GlobalTime) {
        if !matches!(topic, Topic::Pair(..)) && self.crossings.len() < MAX_KEPT {
            self.crossings.entry(topic).or_insert(at);
        }
    }

    pub(super) fn note_stuck(&mut self, agent: AgentId, hazard: Option<Hazard>) {
        match hazard {
            Some(hazard) => self.stuck.insert(agent, hazard),
            None => self.stuck.remove(&agent),
        };
    }

    pub(super) fn note_miss(&mut self, agent: AgentId, miss: Miss) {
        if self.delays.len() < MAX_KEPT {
            self.delays.entry(agent).or_insert(Delay { first: miss, worst: miss });
        }
        if let Some(delay) =
            self.delays.get_mut(&agent).filter(|delay| delay.worst.distance < miss.distance)
        {
            delay.worst = miss;
        }
    }
}
