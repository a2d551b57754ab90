//! The truth that agents cannot see: motion, sensors, clocks and links, and a referee.
//!
//! A [`Node`] is one vehicle with its agent. A Web Worker drives one in real time, and a [`Run`]
//! drives a whole fleet in virtual time.
//!
//! ```
//! use reachbox_scenario::{BuiltIn, Scenario};
//! use reachbox_sim::{Plan, Run};
//!
//! let scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text())?;
//! let mut run = Run::new(&Plan::new(&scenario)?);
//! run.by_ref().for_each(drop);
//! assert_eq!(run.summary().referee.false_claims, 0);
//! # Ok::<(), reachbox_scenario::Error>(())
//! ```

mod account;
mod agenda;
mod brief;
mod clock;
pub mod csv;
mod event;
mod fault;
mod fleets;
mod link;
pub mod marking;
mod member;
mod motion;
mod node;
mod plan;
mod premise;
mod random;
mod referee;
mod run;
mod summary;
pub mod sweep;
pub mod timing;
pub mod trace;
mod vehicle;
pub mod words;

pub use account::Account;
pub use brief::Brief;
pub use clock::{Clock, FRAME, Global, GlobalTime};
pub use event::{Claim, Delivery, Event, Fate};
pub use fault::Fault;
pub use fleets::Layout;
pub use link::{Envelope, Payload};
pub use marking::Goal;
pub use member::Member;
pub use motion::{Leg, integrate};
pub use node::{Host, Node};
pub use plan::Plan;
pub use premise::Premise;
pub use random::KeyedRng;
pub use referee::{
    Approach, Bookmark, Delay, FalseClaim, Highlights, Incident, Miss, Obscurity, Referee, Topic,
};
pub use run::{Frame, Run};
pub use summary::{Findings, Periods, Stuck, Summary, SummaryWithWarnings, Tally, Verdicts};
pub use vehicle::{Duty, Guardian, Vehicle};
