//! What each topic carries. The JSON forms are public: add to them, or raise [`VERSION`](crate::VERSION).

use reachbox_agent::{AgentId, Span};
use reachbox_live::Timebase;
use reachbox_live::hosting::{State, Wish};
use reachbox_sim::{Account, Brief, Envelope, GlobalTime, Vehicle};
use reachbox_topics::Topic;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::keys::WrappedSecret;
use crate::letter::Address;
use crate::{Bytes, Key, Sender};

/// The longest name of a guest.
pub const MAX_NAME_CHARS: usize = 24;
/// The longest route that a guest may ask for.
pub const MAX_WAYPOINTS: usize = 64;
/// A set that says it left further in the future than this would only fill an inbox.
const MAX_LEAD: Span = Span::from_secs(5.0);

/// The contents of a letter.
#[derive(Clone, Debug)]
pub enum Message {
    /// On [`Topic::Beat`].
    Beat(Beat),
    /// On [`Topic::Seats`].
    Seats(Seats),
    /// On [`Topic::Keys`].
    Keys(Keys),
    /// On [`Topic::State`].
    State(State),
    /// On [`Topic::Orders`].
    Orders(Box<Orders>),
    /// On [`Topic::Hello`].
    Hello(Hello),
    /// On [`Topic::Report`].
    Report(Report),
    /// On [`Topic::HostSets`] or [`Topic::GuestSets`].
    Set(PostedSet),
    /// Anything in a frame of this other version.
    Foreign(u8),
}

/// The host's time, and a lease on it. Times in milliseconds are by the host's steady clock.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Beat {
    /// The host's [`RELEASE`](crate::RELEASE).
    pub release: String,
    /// Counts the runs. Nothing from one holds in another.
    pub epoch: u32,
    /// No later than the beat left.
    pub sent_ms: f64,
    /// How global time follows from that clock.
    pub timebase: Timebase,
    /// The host keeps to the time base until then, for the guests that it answers.
    pub lease_ms: f64,
    /// The host waits for an answer to this beat, to pause or to go on.
    pub is_urgent: bool,
    /// The version of the list of seats.
    pub seats: u32,
    /// One for each guest that is present.
    pub answers: Vec<Answer>,
    /// The room is over.
    pub is_closed: bool,
}

/// What a beat says to one guest.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Answer {
    /// The guest.
    pub to: Address,
    /// The sequence number of its last hello.
    pub hello: u32,
    /// No sooner than that came.
    pub heard_ms: f64,
    /// The version of its orders.
    pub orders: u32,
}

/// Who flies which agent.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Seats {
    /// Grows with each change.
    pub version: u32,
    /// That of the agents' ids.
    pub epoch: u32,
    /// The fleet.
    pub agents: Vec<Seat>,
    /// The keys of the last few who were put out for passing a limit.
    pub dropped: Vec<Key>,
    /// The last few streams whose guests came again on another.
    pub replaced: Vec<Address>,
    /// The room has no place for another guest, even to wait.
    pub is_full: bool,
    /// Whether guests may turn their guards on and off.
    pub may_switch_guard: bool,
}

/// One agent, and who may speak for it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Seat {
    /// Its id.
    pub id: AgentId,
    /// Its name.
    pub name: String,
    /// `None` if the host flies it.
    pub sender: Option<Sender>,
    /// That guest's name.
    pub guest: Option<String>,
}

/// A room's new secret. It alone is not encrypted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Keys {
    /// The fingerprint of the secret.
    pub current: Bytes<8>,
    /// Those of the secrets before it.
    pub retired: Vec<Bytes<8>>,
    /// The secret, once for each guest who was in the room as it changed.
    pub wrapped: Vec<WrappedSecret>,
}

/// What one guest is to do. Each stands in for all before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Orders {
    /// The guest.
    pub to: Address,
    /// Grows with each change.
    pub version: u32,
    /// `None` while it has no seat.
    pub flight: Option<Flight>,
}

/// One vehicle in one guest's hands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flight {
    /// Tells it from every other flight of the room.
    pub number: u32,
    /// The run that it is part of.
    pub epoch: u32,
    /// As last edited.
    pub brief: Brief,
    /// As it was handed over.
    pub vehicle: Vehicle,
}

/// A guest's answer to a beat. The first one asks for a seat.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Hello {
    /// What it calls itself.
    pub name: String,
    /// The sequence number of the last beat that it heard.
    pub last_beat: u32,
    /// The version of the list of seats that it has.
    pub seats: u32,
    /// That of its orders.
    pub orders: u32,
    /// How far its clock can be from the host's.
    pub clock_bound_ms: Option<f64>,
    /// The time that a message takes there and back.
    pub round_trip_ms: Option<f64>,
    /// What it asks of its agent.
    pub wish: Wish,
    /// It gives its seat up.
    pub is_leaving: bool,
}

/// What has happened to a guest's agent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The flight's number.
    pub flight: u32,
    /// The events, in order.
    pub accounts: Vec<Account>,
    /// Every verdict made before this time has now been reported.
    pub until: GlobalTime,
    /// How many safe verdicts the flight's earlier reports had. So a lost one is counted.
    pub earlier_claims: u32,
}

/// A reach set on its way.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PostedSet {
    /// The run that it is part of.
    pub epoch: u32,
    /// The set.
    pub envelope: Envelope,
}

impl Message {
    pub(crate) fn encode(&self) -> Vec<u8> {
        match self {
            Self::Beat(beat) => json(beat),
            Self::Seats(seats) => json(seats),
            Self::Keys(keys) => json(keys),
            Self::State(state) => json(state),
            Self::Hello(hello) => json(hello),
            Self::Orders(orders) => binary(orders),
            Self::Report(report) => binary(report),
            Self::Set(set) => binary(set),
            Self::Foreign(_) => Vec::new(),
        }
    }

    pub(crate) fn decode(topic: Topic, bytes: &[u8]) -> Option<Self> {
        match topic {
            Topic::Beat => from_json(bytes).map(Self::Beat),
            Topic::Seats => from_json(bytes).map(Self::Seats),
            Topic::Keys => from_json(bytes).map(Self::Keys),
            Topic::State => from_json(bytes).map(Self::State),
            Topic::Hello => from_json(bytes).map(Self::Hello),
            Topic::Orders(_) => postcard::from_bytes(bytes).ok().map(Self::Orders),
            Topic::Report => postcard::from_bytes(bytes).ok().map(Self::Report),
            Topic::HostSets | Topic::GuestSets => postcard::from_bytes(bytes).ok().map(Self::Set),
        }
    }
}

impl PostedSet {
    /// Whether it is, inside and out, a set that `agent` can have sent by `now`.
    pub(crate) fn is_of(&self, agent: AgentId, now: GlobalTime) -> bool {
        let Envelope { set: id, sent, ref bytes } = self.envelope;
        id.agent == agent
            && (GlobalTime::ZERO..=now + MAX_LEAD).contains(&sent)
            && bytes.decode().is_ok_and(|set| set.id == id)
    }
}

/// A name as it is shown: short, on one line, and with nothing that a terminal would obey or that
/// turns the text around it.
pub(crate) fn tidy_name(name: &str) -> String {
    let is_hidden = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    let shown: String =
        name.trim().chars().filter(|&letter| !is_hidden(letter)).take(MAX_NAME_CHARS).collect();
    shown.trim().to_owned()
}

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("a message has only strings as keys")
}

fn binary(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("writing to a Vec cannot fail")
}

fn from_json<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    serde_json::from_slice(bytes).ok()
}
