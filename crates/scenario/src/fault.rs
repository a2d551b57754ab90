//! Faults that a scenario schedules.

use serde::{Deserialize, Serialize};

/// Something that goes wrong for a while.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a fault")]
#[non_exhaustive]
pub struct FaultSpec {
    /// What goes wrong.
    pub kind: FaultKind,
    /// When it starts.
    pub at_s: f64,
    /// How long it lasts, if not for ever.
    pub for_s: Option<f64>,
    /// Whom it strikes. With none, everyone.
    #[serde(default)]
    pub agents: Vec<String>,
    /// How hard, in the unit that [`FaultKind::amount`] gives.
    pub amount: Option<f64>,
}

/// What goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FaultKind {
    /// The agents do not hear each other.
    Cut,
    /// The agents and the rest of the fleet do not hear each other.
    Partition,
    /// Messages to or from the agents are lost with some probability.
    Loss,
    /// Messages to or from the agents arrive a second time, later.
    Repeat,
    /// Messages to or from the agents are each held back, so that they overtake each other.
    Reorder,
    /// The agents send nothing.
    Silence,
    /// The agents' verifiers are dead, and then start again knowing nothing.
    Crash,
    /// The agents' clocks step, and step back at the end.
    ClockStep,
    /// The agents read their position as further east than their sensor bound allows for.
    Sensor,
}

/// The meaning of a fault's `amount`.
#[derive(Clone, Debug, PartialEq)]
pub struct Amount {
    /// Its unit, or nothing for a probability.
    pub unit: &'static str,
    /// What it is when not given.
    pub default: f64,
    /// What it may be.
    pub range: std::ops::RangeInclusive<f64>,
}

impl FaultKind {
    /// `None` for a fault that has no amount.
    pub fn amount(self) -> Option<Amount> {
        let (unit, default, range) = match self {
            Self::Cut | Self::Partition | Self::Silence | Self::Crash => return None,
            Self::Loss => ("", 0.9, 0.0..=1.0),
            Self::Repeat | Self::Reorder => ("ms", 1_000.0, 0.0..=60_000.0),
            Self::ClockStep => ("ms", 500.0, -60_000.0..=60_000.0),
            Self::Sensor => ("m", 50.0, -1e6..=1e6),
        };
        Some(Amount { unit, default, range })
    }

    /// How many agents it must name.
    pub fn least_agents(self) -> usize {
        match self {
            Self::Cut => 2,
            Self::Partition => 1,
            _ => 0,
        }
    }
}

impl FaultSpec {
    /// A fault of the default amount.
    pub fn new(kind: FaultKind, at_s: f64, for_s: Option<f64>, agents: Vec<String>) -> Self {
        Self { kind, at_s, for_s, agents, amount: None }
    }
}
