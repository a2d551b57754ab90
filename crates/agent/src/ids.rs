//! The ids of agents, rules and reach sets.

use serde::{Deserialize, Serialize};

/// Names one vehicle for as long as it flies. A replaced vehicle gets a new id.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct AgentId(pub u32);

/// Names one property, or one value of the safe distance. An edited rule gets a new id, so a
/// verdict on the old rule is never taken for one on the new.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RuleId(pub u32);

/// Names one reach set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SetId {
    /// Whose it is.
    pub agent: AgentId,
    /// The control tick at which it starts. This orders sets: time stamps may step back.
    pub tick: u32,
}
