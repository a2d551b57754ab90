//! rumqttd's router, used so that it stays bounded.
//!
//! | The router | So |
//! |---|---|
//! | Has a thread that cannot be ended | A process has one router, for all its servers |
//! | Keeps a log for each filter, for ever | It sees only a few lanes of each slot, and rooms reuse slots |
//! | Keeps a record of each client id, for ever | Connections reuse links, whose ids are ours |
//! | Panics on an event from a link that has left | A link never leaves: a new one with its id evicts it |

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use bytes::Bytes;
use futures_util::FutureExt;
use reachbox_topics::Topic;
use rumqttd::local::{LinkError, LinkRx, LinkTx};
use rumqttd::protocol::Publish;
use rumqttd::{Broker, Config, Notification, RouterConfig};

use super::message::Message;

static ROUTER: LazyLock<Broker> = LazyLock::new(|| {
    let router = RouterConfig {
        max_connections: 8192,
        max_outgoing_packet_count: 200,
        // A lane's log holds some seconds of a full room's traffic.
        max_segment_size: 256 << 10,
        max_segment_count: 8,
        ..RouterConfig::default()
    };
    Broker::new(Config { router, ..Config::default() })
});

static SLOTS: Pool<usize> = Pool::new();
static LINKS: Pool<Ends> = Pool::new();

/// The router is full, or has gone.
#[derive(Debug)]
pub(super) struct RouterError;

impl From<LinkError> for RouterError {
    fn from(_: LinkError) -> Self {
        Self
    }
}

/// Things to use again, so that no more are made than were ever needed at once.
struct Pool<T> {
    idle: Mutex<Vec<T>>,
    made: AtomicUsize,
}

impl<T> Pool<T> {
    const fn new() -> Self {
        Self { idle: Mutex::new(Vec::new()), made: AtomicUsize::new(0) }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<T>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn new_number(&self) -> usize {
        self.made.fetch_add(1, Ordering::Relaxed)
    }
}

/// The topics that share a log, and so keep their order among themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Lane {
    FromHost,
    ToHost,
    GuestSets,
}

impl Lane {
    fn of(topic: Topic) -> Self {
        match topic {
            Topic::GuestSets => Self::GuestSets,
            _ if topic.is_the_hosts() => Self::FromHost,
            _ => Self::ToHost,
        }
    }
}

/// A room's place in the router. No other room has it until it is dropped.
pub(super) struct Slot(usize);

impl Slot {
    pub(super) fn take() -> Self {
        let idle = SLOTS.idle().pop();
        Self(idle.unwrap_or_else(|| SLOTS.new_number()))
    }

    fn name_of(&self, lane: Lane) -> String {
        format!("{}/{lane:?}", self.0)
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        SLOTS.idle().push(self.0);
    }
}

/// Both ends of a link, and the number that is its client id.
struct Ends {
    number: usize,
    sender: LinkTx,
    receiver: LinkRx,
}

impl Ends {
    /// Blocks until the router answers, which waits for nothing itself.
    fn connect(number: usize) -> Result<Self, RouterError> {
        let (sender, receiver) = ROUTER.link(&number.to_string())?;
        Ok(Self { number, sender, receiver })
    }
}

/// One connection's way to and from the router.
pub(super) struct Link {
    ends: Ends,
    lanes: Vec<Lane>,
    arrived: Vec<Bytes>,
}

impl Link {
    pub(super) fn take() -> Result<Self, RouterError> {
        let idle = LINKS.idle().pop();
        let ends = match idle {
            Some(ends) => ends,
            None => Ends::connect(LINKS.new_number())?,
        };
        Ok(Self { ends, lanes: Vec::new(), arrived: Vec::new() })
    }

    pub(super) fn publish(
        &mut self,
        slot: &Slot,
        topic: Topic,
        publish: Publish,
    ) -> Result<(), RouterError> {
        let message = Message::encode(topic, publish);
        self.ends.sender.publish(slot.name_of(Lane::of(topic)), message)?;
        Ok(())
    }

    /// Once this returns, new messages on `topic` arrive, with those of the rest of its lane.
    pub(super) async fn follow(&mut self, slot: &Slot, topic: Topic) -> Result<(), RouterError> {
        let lane = Lane::of(topic);
        if self.lanes.contains(&lane) {
            return Ok(());
        }
        self.lanes.push(lane);
        self.ends.sender.subscribe(slot.name_of(lane))?;
        loop {
            match self.ends.receiver.next().await? {
                Some(Notification::DeviceAck(_)) => return Ok(()),
                other => self.handle(other)?,
            }
        }
    }

    /// Waits for messages, and gives all that are ready. Cancelling it loses none.
    pub(super) async fn receive(&mut self) -> Result<impl Iterator<Item = Message>, RouterError> {
        while self.arrived.is_empty() {
            let notification = self.ends.receiver.next().await?;
            self.handle(notification)?;
        }
        while let Some(notification) = self.ends.receiver.next().now_or_never() {
            self.handle(notification?)?;
        }
        Ok(self.arrived.drain(..).map(Message::decode))
    }

    fn handle(&mut self, notification: Option<Notification>) -> Result<(), RouterError> {
        match notification {
            Some(Notification::Forward(forward)) => self.arrived.push(forward.publish.payload),
            // The router pauses a link whose queue is full, until it is told to go on.
            Some(Notification::Unschedule) => self.ends.receiver.ready()?,
            _ => {}
        }
        Ok(())
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if let Ok(fresh) = Ends::connect(self.ends.number) {
            LINKS.idle().push(fresh);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slots_and_links_are_used_again() {
        for _ in 0..100 {
            let slot = Slot::take();
            let mut link = Link::take().unwrap();
            link.publish(&slot, Topic::Beat, Publish::new("name", "payload", false)).unwrap();
            assert_eq!((slot.0, link.ends.number), (0, 0));
        }
    }
}
