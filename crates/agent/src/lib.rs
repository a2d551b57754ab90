//! One agent's verifier and controller, with no I/O and no access to the truth.
//!
//! An [`Agent`] is a state machine. Its driver hands it local time, sensor readings and its peers'
//! reach sets, and takes back its own set and [`Finding`]s. The paper's three algorithms are in
//! `check/local.rs`, `check/collision.rs` and `check/global.rs`.

mod agenda;
mod agent;
mod autopilot;
mod check;
mod config;
mod contacts;
mod forecast;
mod guard;
mod model;
mod news;
mod property;
mod reach_set;
mod roaming;
mod roster;
mod sensor;
mod tiers;
mod time;
mod vehicles;
mod verdict;
mod wire;

pub use agent::{Agent, Receipt};
pub use autopilot::{Autopilot, Mission};
pub use check::range::LONGEST_RANGE;
pub use config::{AgentId, Assume, Config, Exchange, Method, RuleId, Spacing, Traffic};
pub use forecast::{Forecast, Tick};
pub use guard::{Hazard, Intervention, Manoeuvre};
pub use model::{Bounded, Driver, MAX_STATES, Model, State, StateDef, X, Y, position};
pub use property::{Column, Property, Rule, Side, Term};
pub use reach_set::{ReachSet, SetId, Slice, Usefulness};
pub use roaming::Roaming;
pub use roster::{Peer, Roster};
pub use sensor::SensorBound;
pub use tiers::{Tier, introductions};
pub use time::{Instant, Local, LocalTime, Span};
pub use vehicles::{CONTROL_NAMES, GRAVITY};
pub use verdict::{Doubt, Finding, Gap, Limit, Subject, Verdict};
pub use wire::Malformed;
