//! One agent's verifier, with no I/O and no access to the truth.
//!
//! An [`Agent`] is a state machine. Its driver hands it local time, sensor readings and its peers'
//! reach sets, and takes back its own set and [`Finding`]s.
//!
//! # Two drones that check each other
//!
//! ```
//! use reachbox_agent::{Agent, AgentId, Config, LocalTime, Model, Peer, ReachSet, Roster, Tick};
//! use reachbox_reach::WorkBudget;
//!
//! let ids = [AgentId(0), AgentId(1)];
//! let fleet: Roster = ids.into_iter().map(|id| Peer::new(id, 4, 15.0)).collect();
//! let model = || Model::quadcopter(20f64.to_radians());
//! let mut drones = ids.map(|id| Agent::new(Config::new(id, model(), fleet.clone(), 50.0)));
//!
//! // They fly head-on at 10 m/s from 200 m apart, so after 7.5 s they are too close.
//! let mut proved_until = Vec::new();
//! for number in 0..50 {
//!     let now = LocalTime::from_secs(0.2 * f64::from(number));
//!
//!     // Each reads its sensors, and bounds where it can be in the next two seconds.
//!     let mut messages = Vec::new();
//!     for (drone, east) in drones.iter_mut().zip([1.0, -1.0]) {
//!         let x_y_vx_vy = [east * (10.0 * now.secs() - 100.0), 0.0, east * 10.0, 0.0];
//!         let tick = Tick::new(number, now, &x_y_vx_vy, &[0.0, 0.0]);
//!         let set = drone.compute_set(&tick, &mut WorkBudget::from_ms(10.0));
//!         messages.push(set.map(ReachSet::encode));
//!     }
//!
//!     // Each checks what the other sent. A message may be lost, late or repeated.
//!     for (drone, message) in drones.iter_mut().zip(messages.iter().rev()) {
//!         if let Some(bytes) = message {
//!             drone.handle_set(now, ReachSet::decode(bytes)?);
//!         }
//!         drone.handle_period(now);
//!         proved_until.extend(drone.poll_findings().filter_map(|found| found.verdict.until()));
//!     }
//! }
//!
//! // The first proof lasts the horizon, less both clock bounds. None reaches the violation.
//! assert_eq!(proved_until[0].secs(), 1.994);
//! let last = proved_until.iter().max().unwrap().secs();
//! assert!(7.0 < last && last < 7.5);
//! # Ok::<(), reachbox_agent::Malformed>(())
//! ```
//!
//! A verdict is true if the model is right, sensors and clocks keep the bounds in the [`Config`],
//! inputs keep the model's limits, and no tick comes sooner than [`Config::period`].
//!
//! The paper's three algorithms are in `check/local.rs`, `check/collision.rs` and `check/global.rs`,
//! and T_safe is computed in `check/t_safe.rs`.

mod agent;
mod autopilot;
mod cadence;
mod check;
mod checksum;
mod config;
mod contacts;
mod forecast;
mod guard;
mod ids;
mod laws;
mod mission;
mod model;
mod motion_bound;
mod news;
mod planner;
mod proof_tracker;
mod property;
mod reach_set;
mod roster;
mod route;
mod sensor;
mod separation;
mod time;
mod traffic;
mod vehicles;
mod verdict;
mod wire;
mod zone;

pub use agent::{Agent, Receipt};
pub use config::{Config, Exchange, Method, Spacing};
pub use forecast::Tick;
pub use ids::{AgentId, RuleId, SetId};
pub use model::{Bounded, Driver, Model, State, StateDef};
pub use property::{Property, Rule, Side, Term};
pub use reach_set::{Assume, ReachSet, Slice};
pub use roster::{Peer, Roster};
pub use sensor::SensorBound;
pub use time::{Instant, Local, LocalTime, Span};
pub use verdict::{Doubt, Finding, Gap, Limit, Subject, Verdict};
pub use wire::Malformed;

// These serve the sandbox's other crates, and may change in any release.
#[doc(hidden)]
pub use {
    autopilot::Autopilot,
    check::t_safe::{LONGEST_RANGE, RangeTerms, SetEnd, TSafeTerms},
    forecast::Forecast,
    guard::{Hazard, Intervention, Manoeuvre},
    laws::Laws,
    mission::Mission,
    model::{CONTROL_NAMES, GOAL_Z, MAX_STATES, X, Y, Z},
    motion_bound::MotionBound,
    property::Column,
    reach_set::{Owner, Usefulness},
    route::Waypoint,
    separation::{Extent, Separation},
    traffic::{Tier, Traffic},
    vehicles::{Silhouette, VEHICLE_KINDS, VehicleKey, VehicleKind, VehicleSpec, vehicle_kind},
    zone::{Boundary, Round, Square, Zone},
};
