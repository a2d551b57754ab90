//! One fleet across many machines. `docs/room-protocol.md` gives the messages and the arguments.
//!
//! Nothing here does I/O or reads a clock by itself. There are two layers:
//!
//! - A [`Host`] and its [`Guest`]s are [`Party`]s: they take and give [`Letter`]s.
//! - A [`Station`] seals one party's letters and carries them over MQTT: it takes and gives the bytes
//!   of a WebSocket.

mod bytes;
mod clock;
mod device;
mod guest;
mod host;
mod keys;
mod letter;
mod link;
mod message;
mod mqtt;
mod seal;
mod station;

pub use bytes::Bytes;
pub use clock::DRIFT;
pub use device::Device;
pub use guest::{Condition, Ending, Guest, Outlook, Sight};
pub use host::{Host, HostOutput};
pub use keys::{Identity, Key, Secret};
pub use letter::{Address, Letter, Party, Sender};
pub use link::{BadLink, Broker, Invitation, Link};
pub use message::{Beat, Hello, MAX_NAME_CHARS, MAX_WAYPOINTS, Message, Report};
pub use mqtt::{Request, Trouble};
pub use seal::{open, seal};
pub use station::Station;

/// The version of the topics, the frame and the JSON messages.
pub const VERSION: u8 = 1;
/// Names the code that a host and its guests must share.
pub const RELEASE: &str = env!("RELEASE");
