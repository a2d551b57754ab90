//! How many clients the broker takes, and how long it waits for them.

use std::time::Duration;

use reachbox_topics::MAX_GUESTS;

/// The broker's caps and deadlines. Sizes and rates are those of [`reachbox_topics`].
#[derive(Clone, Copy, Debug)]
pub struct BrokerLimits {
    /// Rooms that are open at once.
    pub rooms: usize,
    /// Connections in one room, besides its host's.
    pub guests_per_room: usize,
    /// Connections in all.
    pub connections: usize,
    /// Connections that are in no room yet.
    pub connections_in_no_room: usize,
    /// From the upgrade to CONNECT.
    pub connect_within: Duration,
    /// From the upgrade to being in a room.
    pub enter_within: Duration,
    /// How long a client may leave one frame unread.
    pub write_within: Duration,
    /// How long a room stays open without its host.
    pub host_grace: Duration,
}

impl Default for BrokerLimits {
    fn default() -> Self {
        Self {
            rooms: 16,
            guests_per_room: MAX_GUESTS + 16,
            // Linux lets a process open 1,024 files by default, and the site needs some too.
            connections: 800,
            connections_in_no_room: 128,
            connect_within: Duration::from_secs(5),
            enter_within: Duration::from_secs(10),
            write_within: Duration::from_secs(30),
            host_grace: Duration::from_secs(30),
        }
    }
}
