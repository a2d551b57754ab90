//! What a safe verdict rests on.

use reachbox_agent::AgentId;

/// A premise that a scenario can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Premise {
    /// This agent's clock is within its declared bound.
    Clock(AgentId),
    /// This agent's sensors are within their bounds.
    Sensor(AgentId),
    /// Inputs are held for the whole horizon.
    HeldInputs,
}
