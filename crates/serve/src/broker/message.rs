//! A message on its way through the router, written once for all who get it.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use bytes::{Buf, BufMut, Bytes, BytesMut};
use reachbox_topics::Topic;
use rumqttd::protocol::{Packet, Publish};

use super::packets;

/// Every topic, in order.
static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    let mut topics: Vec<_> = Topic::all().collect();
    topics.sort();
    topics
});

static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);

/// A number, a topic's index, and a PUBLISH's fixed header and length of topic, at most.
const HEAD_BYTES: usize = 8 + 2 + 5 + 2;

/// One published message.
pub(super) struct Message {
    /// Greater than that of every earlier message.
    pub(super) number: u64,
    pub(super) topic: Topic,
    /// The PUBLISH that a subscriber gets: at QoS 0, and not retained.
    pub(super) packet: Bytes,
}

impl Message {
    /// No message so far has a number this great, and no later one has a lesser.
    pub(super) fn next_number() -> u64 {
        NEXT_NUMBER.load(Ordering::Relaxed)
    }

    /// Numbers a message, and writes it. It is a copy, so a log keeps no client's buffer alive.
    pub(super) fn encode(topic: Topic, publish: Publish) -> Bytes {
        let index = TOPICS.binary_search(&topic).expect("every topic is listed");
        let mut bytes = BytesMut::with_capacity(HEAD_BYTES + publish.len());
        bytes.put_u64(NEXT_NUMBER.fetch_add(1, Ordering::Relaxed));
        bytes.put_u16(index as u16);
        let plain = Publish::new(publish.topic, publish.payload, false);
        packets::write(Packet::Publish(plain, None), &mut bytes);
        bytes.freeze()
    }

    /// Reads what [`Self::encode`] writes.
    pub(super) fn decode(mut bytes: Bytes) -> Self {
        let number = bytes.get_u64();
        let topic = TOPICS[usize::from(bytes.get_u16())];
        Self { number, topic, packet: bytes }
    }
}
