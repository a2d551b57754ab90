//! What a room and its broker agree on: its name, its MQTT topics, and how much may be sent.
//!
//! ```
//! use reachbox_topics::{HostPass, Topic};
//!
//! let pass = HostPass([7; 16]);
//! let name = Topic::Beat.name(pass.room());
//! assert!(name.starts_with("reachbox/") && name.ends_with("/host/beat"));
//! assert_eq!(Topic::parse(&name), Some((pass.room(), Topic::Beat)));
//! assert_eq!(HostPass::from_client_id(&pass.client_id()).map(|pass| pass.room()), Some(pass.room()));
//! ```

mod limits;
mod room_id;
mod topic;

pub use limits::{Allowance, GUEST_LIMITS, HOST_LIMITS, Limits, MAX_GUESTS};
pub use room_id::{HostPass, RoomId};
pub use topic::Topic;
