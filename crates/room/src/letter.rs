//! A message with who sent it, and what a host and a guest have in common.

use indexmap::IndexMap;
use reachbox_topics::{Limits, Topic};
use serde::{Deserialize, Serialize};

use crate::keys::derive;
use crate::{Bytes, Device, Identity, Invitation, Key, Message, Secret};

/// One start of one party. A guest keeps its key when it reloads, and gets a new stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sender {
    /// What its signatures are checked with.
    pub key: Key,
    /// Random. Its sequence numbers count from here.
    pub stream: Bytes<8>,
}

/// Names a sender in the host's answers. No other key can be given the same.
pub type Address = Bytes<12>;

impl Sender {
    pub(crate) fn address(&self) -> Address {
        Bytes(derive(&[&self.key.0[..], &self.stream.0].concat(), "address"))
    }
}

/// A message before it is sealed, or after its seal has been checked.
#[derive(Clone, Debug)]
pub struct Letter {
    /// Where it is published.
    pub topic: Topic,
    /// Who signed it.
    pub sender: Sender,
    /// Counts the letters of the sender's stream, on all topics, from 1.
    pub sequence: u32,
    /// What it is encrypted under, if anything.
    pub secret: Option<Secret>,
    /// The size of its payload, once it has had one.
    pub size: usize,
    /// What it says.
    pub message: Message,
}

/// A host or a guest.
pub trait Party {
    /// What it may publish.
    const LIMITS: Limits;

    /// What it signs with.
    fn identity(&self) -> &Identity;
    /// What the room's link now holds.
    fn invitation(&self) -> Invitation;
    /// The secret before that one. Letters under it may still be on their way.
    fn last_secret(&self) -> Option<Secret>;
    /// Its MQTT client id, which nobody can guess: a second client with the same id evicts the first.
    fn client_id(&self) -> String;
    /// What it subscribes to.
    fn topics(&self) -> Vec<Topic>;
    /// Whether such a letter could matter. Any other is not worth checking.
    fn expects(&self, topic: Topic, sender: Sender) -> bool;
    /// Takes a letter that its sender really signed.
    fn handle_letter(&mut self, device: &impl Device, letter: Letter);
    /// Does what is due. Call it after anything else that the party has been told.
    fn handle_wake(&mut self, device: &impl Device);
    /// The steady time at which more is due.
    fn next_wake_ms(&self) -> f64;
    /// What it has to publish.
    fn poll_letters(&mut self) -> Vec<Letter>;
}

/// The letters that a party has written.
#[derive(Debug)]
pub(crate) struct Outbox {
    pub(crate) sender: Sender,
    /// That of the last letter.
    sequence: u32,
    letters: Vec<Letter>,
}

impl Outbox {
    pub(crate) fn new(sender: Sender) -> Self {
        Self { sender, sequence: 0, letters: Vec::new() }
    }

    /// Gives the letter's sequence number.
    pub(crate) fn post(&mut self, topic: Topic, secret: Secret, message: Message) -> u32 {
        self.sequence += 1;
        let Self { sender, sequence, .. } = *self;
        let secret = (topic != Topic::Keys).then_some(secret);
        self.letters.push(Letter { topic, sender, sequence, secret, size: 0, message });
        sequence
    }

    pub(crate) fn take(&mut self) -> Vec<Letter> {
        std::mem::take(&mut self.letters)
    }
}

/// The newest of one sender's letters on each topic. MQTT keeps the order only within a topic.
#[derive(Debug, Default)]
pub(crate) struct Newest {
    /// What counts for a topic that has had no letter.
    floor: u32,
    by_topic: IndexMap<Topic, u32>,
}

impl Newest {
    /// One to which all that was written before this letter is old, whatever its topic.
    pub(crate) fn since(first: &Letter) -> Self {
        Self { floor: first.sequence.saturating_sub(1), by_topic: IndexMap::new() }
    }

    /// Takes a letter, and says whether it is newer than any before it. So a replay is not.
    pub(crate) fn admit(&mut self, letter: &Letter) -> bool {
        let newest = self.by_topic.entry(letter.topic).or_insert(self.floor);
        let is_newer = letter.sequence > *newest;
        *newest = letter.sequence.max(*newest);
        is_newer
    }
}
