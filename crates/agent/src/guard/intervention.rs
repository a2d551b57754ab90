//! What a guard says of what it does.

use serde::{Deserialize, Serialize};

use crate::{AgentId, RuleId};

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
    /// Stands while it looks for a way.
    Search,
    /// Follows a way of its own to its waypoint.
    Detour,
    /// Lets a peer go first.
    Wait,
    /// Gets out of a peer's way.
    MakeWay,
    /// Goes slower than it would like, as no more can be proved.
    Slow,
    /// Puts the built-in controller in the place of the user's.
    Overrule,
    /// Goes on with the braking that it proved last.
    Brake,
    /// Cannot get to its waypoint as things stand.
    Stuck,
}

/// What is in the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hazard {
    /// This peer.
    Peer(AgentId),
    /// A peer that has not been heard for so long that it could be anywhere near.
    Silent(AgentId),
    /// An unsafe set, or the edge of a keep-in region.
    Rule(RuleId),
    /// The agent's own rules, which leave no way that it can find.
    NoWay {
        /// The index of the waypoint that it cannot reach.
        waypoint: usize,
    },
    /// Its own way to rest could not be computed.
    Unprovable,
}
