//! The guard: apply an input only if the vehicle can still stop safely after it.
//!
//! `proof.rs` decides that, and is all that safety rests on. `detour.rs` only proposes inputs.
//! `docs/guard.md` gives the argument.

mod detour;
mod proof;

use reachbox_reach::System;
use serde::{Deserialize, Serialize};

use crate::news::News;
use crate::{AgentId, Autopilot, Config, LocalTime, Mission, RuleId, State};

/// How and why the guard changed what the vehicle would have done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Intervention {
    /// How.
    pub manoeuvre: Manoeuvre,
    /// Why.
    pub hazard: Hazard,
}

/// What a guard does in place of following the route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Manoeuvre {
    /// Goes round, or slower.
    Aside,
    /// Goes on with the braking that it proved last.
    Brake,
}

/// What is in the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hazard {
    /// Where this peer may be by then.
    Peer(AgentId),
    /// A peer that could be anywhere, as there is no bound on it for long enough.
    Unbounded(AgentId),
    /// One of its own unsafe sets, or the edge of a keep-in region.
    Rule(RuleId),
    /// Its own way to rest could not be computed.
    Unprovable,
}

/// All that the guard knows at one tick.
pub(crate) struct Guard<'a> {
    pub(crate) config: &'a Config,
    pub(crate) system: Option<&'a System>,
    pub(crate) mission: &'a Mission,
    pub(crate) stamp: LocalTime,
    pub(crate) reading: &'a State,
    /// The newest trusted news of each peer.
    pub(crate) peers: Vec<(AgentId, Option<&'a News>)>,
}

impl Guard<'_> {
    /// The first proposal that is proved, or else the braking that was proved before.
    pub(crate) fn steer(&self, autopilot: &mut Autopilot) -> (State, Option<Intervention>) {
        let goal = autopilot.next_goal(self.mission, self.stamp, self.reading);
        let (proposals, mut obstacle) = detour::proposals(self, autopilot, goal);
        for goal in proposals {
            let mut tried = autopilot.clone();
            let input = tried.head_for(self.mission, self.reading, goal);
            match proof::can_stop_after(self, autopilot, &input) {
                Ok(()) => {
                    *autopilot = tried;
                    return (
                        input,
                        obstacle.map(|hazard| Intervention { manoeuvre: Manoeuvre::Aside, hazard }),
                    );
                }
                Err(hazard @ (Hazard::Unbounded(_) | Hazard::Unprovable)) => {
                    obstacle = Some(hazard)
                }
                Err(hazard) => obstacle = obstacle.or(Some(hazard)),
            }
        }
        let braking = obstacle.map(|hazard| Intervention { manoeuvre: Manoeuvre::Brake, hazard });
        (autopilot.go_on_braking(self.mission, self.reading), braking)
    }

    /// The rules that speak of this agent alone.
    fn own_rules(&self) -> impl Iterator<Item = &crate::Rule> {
        self.config.rules.iter().filter(|rule| rule.property.cast.len() <= 1)
    }
}
