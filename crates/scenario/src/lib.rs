//! The files that users write: scenarios, and what reach problems share with them.
//!
//! ```
//! let text = "[[agents]]\nname = 'a'\nstart = [0, 0]";
//! let scenario = reachbox_scenario::Scenario::parse(text)?;
//! assert_eq!(scenario.safe_distance, 100.0);
//! # Ok::<(), reachbox_scenario::Error>(())
//! ```

mod breach;
mod built_in;
mod challenge;
mod change;
mod compile;
mod control;
mod error;
mod fault;
mod feasibility;
mod format;
mod lesson;
pub mod link;
mod model;
mod print;
mod property;
mod reader;
mod rewrite;
mod text;
mod validate;
mod vehicle;
mod warning;
mod waypoint;
mod zone;

pub use built_in::{BUILT_IN, BuiltIn, Shelf};
pub use challenge::{Allowance, Challenge, Via};
pub use change::{Change, SettingName};
pub use compile::Compiled;
pub use error::{Error, Place};
pub use fault::{Amount, FaultKind, FaultSpec};
pub use format::{AgentSpec, ClockSpec, Network, Region, Scenario, TrafficSpec, Verifier};
pub use lesson::{Cue, Panel, Part, Pointer, Prediction, Step};
pub use model::ModelSpec;
pub use property::CompiledRegion;
pub use text::{MAX_ARCHIVE_BYTES, MAX_FILE_BYTES, check_size, decode_text};
pub use validate::{MAX_AGENTS, MAX_DURATION_S, MAX_REGIONS, MAX_WAYPOINTS};
pub use vehicle::{AgentField, BUILT_IN_MODELS};
pub use warning::Warning;
pub use waypoint::{Position, WaypointSpec};

/// What the reader of reach problems has in common with that of scenarios.
pub mod reading {
    pub use crate::error::hint;
    pub use crate::feasibility::contradict;
    pub use crate::reader::parse as parse_toml;
}
