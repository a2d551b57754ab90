//! The open rooms, and who is in each.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use reachbox_topics::RoomId;
use tokio::sync::oneshot;
use tokio::time::{self, Instant};

use super::BrokerLimits;
use super::router::Slot;

const CLOSING_INTERVAL: Duration = Duration::from_secs(1);

/// One server's open rooms.
pub(super) struct Rooms {
    limits: BrokerLimits,
    open: Mutex<HashMap<RoomId, Room>>,
}

struct Room {
    slot: Arc<Slot>,
    host: Option<Member>,
    guests: Vec<Member>,
    /// When its host was last known to be connected.
    hosted_at: Instant,
}

/// A room's record of a connection. Dropping it evicts the connection.
struct Member {
    client_id: String,
    /// Closed once the connection has left.
    presence: oneshot::Sender<()>,
}

/// A connection's place in a room. Dropping it leaves the room.
pub(super) struct Membership {
    pub(super) room: RoomId,
    pub(super) is_host: bool,
    /// Shared, so that a closed room's slot is free only once all its connections have ended.
    pub(super) slot: Arc<Slot>,
    /// Ends when the connection must.
    pub(super) eviction: oneshot::Receiver<()>,
}

impl Rooms {
    pub(super) fn new(limits: BrokerLimits) -> Self {
        Self { limits, open: Mutex::default() }
    }

    /// Opens a room or takes over from its host, unless too many rooms are open.
    pub(super) fn host(&self, id: RoomId) -> Option<Membership> {
        let mut open = self.lock();
        let is_full = open.len() >= self.limits.rooms;
        let room = match open.entry(id) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(_) if is_full => return None,
            Entry::Vacant(entry) => entry.insert(Room::new()),
        };
        let (presence, eviction) = oneshot::channel();
        room.host = Some(Member { client_id: String::new(), presence });
        room.hosted_at = Instant::now();
        Some(Membership { room: id, is_host: true, slot: Arc::clone(&room.slot), eviction })
    }

    /// Enters a room that is open and not full, and evicts its guest with the same client id.
    pub(super) fn enter(&self, id: RoomId, client_id: &str) -> Option<Membership> {
        let mut open = self.lock();
        let room = open.get_mut(&id)?;
        room.guests.retain(Member::is_present);
        if !client_id.is_empty() {
            room.guests.retain(|guest| guest.client_id != client_id);
        }
        if room.guests.len() >= self.limits.guests_per_room {
            return None;
        }
        let (presence, eviction) = oneshot::channel();
        room.guests.push(Member { client_id: client_id.to_owned(), presence });
        Some(Membership { room: id, is_host: false, slot: Arc::clone(&room.slot), eviction })
    }

    /// Closes each room whose host stays away, and so evicts its guests. Never returns.
    pub(super) async fn keep_closing_abandoned(self: Arc<Self>) {
        loop {
            time::sleep(CLOSING_INTERVAL).await;
            self.close_abandoned(Instant::now());
        }
    }

    fn close_abandoned(&self, now: Instant) {
        let mut open = self.lock();
        for room in open.values_mut() {
            if room.host.as_ref().is_some_and(Member::is_present) {
                room.hosted_at = now;
            }
        }
        open.retain(|_, room| now.duration_since(room.hosted_at) <= self.limits.host_grace);
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<RoomId, Room>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Room {
    fn new() -> Self {
        let slot = Arc::new(Slot::take());
        Self { slot, host: None, guests: Vec::new(), hosted_at: Instant::now() }
    }
}

impl Member {
    fn is_present(&self) -> bool {
        !self.presence.is_closed()
    }
}
