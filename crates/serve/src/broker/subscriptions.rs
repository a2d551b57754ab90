//! What one client has asked for, as exact topics.

use std::collections::{BTreeMap, HashMap};

use reachbox_topics::{RoomId, Topic};
use rumqttd::protocol::{matches, valid_filter};

use super::message::Message;

/// Enough to name each topic of a room.
const MAX_FILTERS: usize = 300;
const MAX_FILTER_BYTES: usize = 128;

/// The room that a well-formed filter spells out.
pub(super) fn room_of(filter: &str) -> Option<RoomId> {
    let (room, _) = Topic::split(filter)?;
    (filter.len() <= MAX_FILTER_BYTES && valid_filter(filter)).then_some(room)
}

/// One client's filters.
#[derive(Default)]
pub(super) struct Subscriptions {
    filters: HashMap<String, Vec<Topic>>,
    topics: BTreeMap<Topic, Interest>,
}

struct Interest {
    /// How many filters match the topic. Never zero.
    filters: usize,
    /// The number of the first message that is new enough.
    since: u64,
}

impl Subscriptions {
    /// Adds a filter of `room`, unless there are too many. Gives the topics that it matches.
    pub(super) fn add(&mut self, room: RoomId, filter: &str) -> Option<&[Topic]> {
        if !self.filters.contains_key(filter) {
            if self.filters.len() >= MAX_FILTERS {
                return None;
            }
            let topics = matching_topics(room, filter);
            let since = Message::next_number();
            for &topic in &topics {
                self.topics.entry(topic).or_insert(Interest { filters: 0, since }).filters += 1;
            }
            self.filters.insert(filter.to_owned(), topics);
        }
        self.filters.get(filter).map(Vec::as_slice)
    }

    pub(super) fn remove(&mut self, filter: &str) {
        for topic in self.filters.remove(filter).unwrap_or_default() {
            let Some(interest) = self.topics.get_mut(&topic) else { continue };
            interest.filters -= 1;
            if interest.filters == 0 {
                self.topics.remove(&topic);
            }
        }
    }

    /// Whether the client had asked for a message's topic before it was published.
    pub(super) fn wants(&self, message: &Message) -> bool {
        self.topics.get(&message.topic).is_some_and(|interest| message.number >= interest.since)
    }
}

fn matching_topics(room: RoomId, filter: &str) -> Vec<Topic> {
    match Topic::parse(filter) {
        Some((_, topic)) => vec![topic],
        None => Topic::all().filter(|topic| matches(&topic.name(room), filter)).collect(),
    }
}
