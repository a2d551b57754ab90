//! What a [`Session`](crate::Session) and the host of its room tell each other.
//!
//! The host keeps the guests, the seats and the time, and runs in a worker. The session keeps the
//! plan, the vehicles and the referee.

use reachbox_agent::{AgentId, Span};
use reachbox_sim::{Account, Brief, GlobalTime, Vehicle};
use serde::{Deserialize, Serialize};

use crate::{Revision, Timebase};

/// The most agents of a room, in which everyone hears every set.
pub const MAX_ROOM_AGENTS: usize = crate::tuning::MAX_PLAIN_AGENTS;
/// An agent that ticks more often than this is no seat: its guest would pass the limit on messages.
pub const LEAST_SEAT_PERIOD: Span = Span::from_ms(50.0);

/// Names one stay of one tab or program in one seat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tenancy(pub u32);

/// From the page to the worker that runs the host.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ToBridge {
    /// The page's `performance.now()` as it sent this.
    pub page_ms: f64,
    /// What it says.
    pub order: ToHost,
}

/// From that worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum FromBridge {
    /// The way into the room has changed.
    Door(Door),
    /// For the session.
    Host(FromHost),
}

/// The way into a room.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Door {
    /// What guests open.
    pub link: String,
    /// The same as the rows of a QR code, with `true` for dark.
    pub qr: Vec<Vec<bool>>,
    /// The broker's address.
    pub broker: String,
    /// Whether the host is on the broker.
    pub is_connected: bool,
    /// Why not, once a try has failed.
    pub trouble: Option<String>,
}

/// From a session to the host.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToHost {
    /// Start a new epoch, in which nothing from before counts.
    Begin {
        /// The name of the run's BroadcastChannel, which is also the run's.
        run: String,
        /// Where time stands.
        at: GlobalTime,
    },
    /// These are the agents now.
    Fleet(Vec<Berth>),
    /// Have time run until this moment, or halt as soon as it can.
    RunTo(GlobalTime),
    /// Hand a vehicle to a guest.
    Fly {
        /// To whom. Nobody gets it if they have gone.
        tenancy: Tenancy,
        /// Whose, and all about it.
        brief: Box<Brief>,
        /// The vehicle as it stands.
        vehicle: Box<Vehicle>,
    },
    /// Tell the guest who flies this agent of an edit.
    Replan(AgentId, Box<Revision>),
    /// Publish this for those who follow the room.
    State(State),
    /// Put the guest with this number out, and change the link.
    Remove(u32),
    /// Change the link. Those who are in the room stay.
    ChangeLink,
    /// Free the seat of the guest with this number, who may come again.
    Forget(u32),
    /// Whether guests may turn their guards on and off.
    AllowGuardSwitch(bool),
    /// Tell the guests that the room is over.
    Close,
}

/// An agent, as the host knows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Berth {
    /// Its id.
    pub id: AgentId,
    /// Its name, which names its seat.
    pub name: String,
    /// Whether a guest may fly it.
    pub is_a_seat: bool,
}

/// From the host to a session, about the run of this name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FromHost(pub String, pub Tidings);

/// What the host has to tell.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Tidings {
    /// How things stand. It comes several times a second.
    Roll {
        /// In the order in which they came.
        guests: Vec<GuestEntry>,
        /// The time, by the clock of whoever hands this to the session.
        timebase: Timebase,
    },
    /// What has happened to a guest's agent since its last report that came.
    Report {
        /// The agent.
        agent: AgentId,
        /// The events, in order.
        accounts: Vec<Account>,
        /// Every verdict made before this time has now been reported.
        until: GlobalTime,
        /// How many safe verdicts were in reports that did not come.
        lost_claims: u32,
    },
    /// The host's clock stood still, so the run cannot go on as it is.
    Slept,
}

/// One guest, as the host's page shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GuestEntry {
    /// Tells it from every other guest, and outlasts a reload.
    pub number: u32,
    /// What it calls itself.
    pub name: String,
    /// The name of its agent, unless it waits for a seat.
    pub seat: Option<(String, Tenancy)>,
    /// For how long it has not been heard, if that is long enough to matter.
    pub away_s: Option<f64>,
    /// How far its clock can be from the host's. `None` before its first exchange, and after a sleep.
    pub clock_bound_ms: Option<f64>,
    /// The time that a message takes there and back.
    pub round_trip_ms: Option<f64>,
    /// The share of its recent messages that did not come.
    pub loss: f64,
    /// Its agent's orders are too large to be sent.
    pub is_overloaded: bool,
    /// What it asks for.
    pub wish: Wish,
}

/// What a guest asks of its agent. Each part has a number, which grows each time that it is asked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wish {
    /// The places to fly to. `None` asks for the scenario's own.
    pub route: (u32, Option<Vec<[f64; 3]>>),
    /// Whether to be guarded.
    pub guard: (u32, bool),
}

/// How the run stands. Its JSON form is a public format: add to it, but change nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Global time, in seconds.
    pub t: f64,
    /// In the scenario's order.
    pub agents: Vec<AgentState>,
    /// The referee's counts.
    pub false_claims: u64,
    /// Likewise.
    pub violations: u64,
    /// Likewise.
    pub unjudged: u64,
}

/// How one agent stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AgentState {
    /// Its name.
    pub name: String,
    /// Where it truly is, if that is known.
    pub position: Option<[f64; 3]>,
    /// The global time until which it has proved all that it checks, if it has.
    pub safe_until: Option<f64>,
}
