//! A live run, without the browser: what the page and its workers tell each other, and what the
//! page makes of it.
//!
//! A [`Session`] takes wall-clock time and workers' [`Report`]s from its caller, and hands back
//! [`Action`]s. It hosts the referee, and keeps the [`History`] and the [`Log`] that the page shows.

mod agent_history;
mod entry;
mod governor;
mod history;
pub mod hosting;
mod lateness;
mod log;
mod page_clock;
mod preview;
mod protocol;
mod retuning;
mod revision;
mod session;
mod shortlist;
mod sleep;
mod study;
mod throttle;
mod timebase;
mod tuning;
mod wishes;
mod worker_slot;

pub use agent_history::{AgentHistory, Period};
pub use entry::{Entry, Grounds, Line, Tone};
pub use history::{History, Standing};
pub use log::Log;
pub use page_clock::PageClock;
pub use preview::Preview;
pub use protocol::{Command, Job, Order, Packet, Reading, Report, read};
pub use retuning::Retuning;
pub use revision::Revision;
pub use session::{Action, BEAT_MS, SPEEDS, Session};
pub use sleep::HEARTBEAT_MS;
pub use study::{Progress, Refinement, Study};
pub use throttle::Throttle;
pub use timebase::Timebase;
pub use tuning::{MAX_AGENTS, Tuning};
pub use wishes::Wishes;
pub use worker_slot::{Status, WorkerSlot};
