//! What the page and a worker tell each other.
//! Reach sets for peers go from worker to worker, in [`Packet`]s.
//!
//! A worker says [`Report::Loaded`], is told to [`Command::Join`], says [`Report::Joined`], and is
//! told to [`Command::Fly`].

use std::rc::Rc;

use reachbox_scenario::{Compiled, Scenario};
use reachbox_sim::timing::Timings;
use reachbox_sim::{Brief, Envelope, Event, GlobalTime, Vehicle};
use serde::{Deserialize, Serialize};

use crate::{Revision, Study, Timebase};

/// A command, stamped so that the worker can set its clock by the page's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Order {
    /// The page's `performance.now()` as it sent this.
    pub page_ms: f64,
    /// The worker's part of what the machine can give to the fleet.
    pub portion: f64,
    /// What to do.
    pub command: Command,
}

/// From the page to a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Command {
    /// Open the BroadcastChannel with this name.
    Join(String),
    /// Take over a vehicle.
    Fly {
        /// Whose, and all about it.
        brief: Box<Brief>,
        /// The vehicle as it stands.
        vehicle: Box<Vehicle>,
        /// Messages to take as if they had just come off the channel.
        backlog: Vec<Envelope>,
        /// The time.
        timebase: Timebase,
    },
    /// Follow an edited plan.
    Replan(Box<Revision>),
    /// Time was paused, resumed or sped up.
    Retime(Timebase),
    /// Report all that is left, and fly no more, as a guest takes the vehicle over.
    Land,
    /// Show a sign of life.
    Ping,
}

/// From a worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Report {
    /// Its wasm runs.
    Loaded,
    /// It has heard itself on the channel, so it will hear its peers.
    Joined,
    /// It has flown and reported its last tick.
    Landed,
    /// What has happened since its last report.
    Progress {
        /// The events, in order.
        events: Vec<Event>,
        /// Every verdict made before this time has now been reported.
        until: GlobalTime,
        /// How long each stage has taken so far.
        timings: Timings,
        /// The size of its wasm memory, which never shrinks.
        memory_bytes: u32,
        /// The share of recent time that it was at work.
        load: f64,
    },
}

/// What travels on a run's BroadcastChannel.
#[derive(Debug, Serialize, Deserialize)]
pub enum Packet {
    /// Shows whoever hears it that they have joined.
    Probe,
    /// A reach set, and the page time at which it was posted.
    Set(Envelope, f64),
}

/// From the page to a laboratory, which is a worker that computes and flies no agent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// Solve this, and answer with its [`Progress`](crate::Progress).
    Study(Box<Study>),
    /// Fly one run of a sweep in virtual time, and answer with its outcome.
    Simulate(Box<Scenario>),
    /// Answer with this scenario's [`Preview`](crate::Preview).
    Preview(Rc<Scenario>),
    /// Answer with its vehicles shortly before this moment.
    RunUp(Rc<Scenario>, GlobalTime),
    /// Read this scenario file, and answer with its [`Reading`].
    Read(String),
    /// Carry a scenario into the file of an earlier version, and answer with the new file.
    Rewrite {
        /// The scenario.
        new: Rc<Scenario>,
        /// The earlier version.
        old: Rc<Scenario>,
        /// Its file.
        text: Rc<str>,
    },
    /// Fly this challenge on each of its seeds, and answer with its [`Goal`](reachbox_sim::Goal)s.
    Mark(Rc<Scenario>),
}

/// A scenario file as it was read, or its fault in words.
pub type Reading = Result<(Scenario, Compiled), String>;

/// Reads a scenario file, and compiles what `earlier` lacks.
pub fn read(text: &str, earlier: &Compiled) -> Reading {
    Scenario::parse_and_compile(text, earlier).map_err(|error| error.to_string())
}
