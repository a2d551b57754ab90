//! The faulty links into one agent. Delay and loss are applied on the receiving side.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;

use reachbox_agent::{Malformed, ReachSet, SetId, Span};
use reachbox_scenario::FaultKind;
use serde::{Deserialize, Serialize};

use crate::random::KeyedRng;
use crate::{Brief, GlobalTime};

/// More than this many messages in flight to one agent are lost.
const MAX_IN_FLIGHT: usize = 20_000;
/// A message that left more than this after now is nonsense, and is lost. Any other waits until it
/// has left, as the checks rely on a set having begun before it arrives.
const MAX_SKEW: Span = Span::from_secs(3600.0);

/// A message with what the simulated network needs to know of it. The agent gets only the bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Envelope {
    /// The set inside.
    pub set: SetId,
    /// When it truly left.
    pub sent: GlobalTime,
    /// The message.
    pub bytes: Payload,
}

/// The bytes of a set. Clones share them, and what they decode to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Payload(Rc<Shared>);

#[derive(Debug, Serialize, Deserialize)]
struct Shared {
    bytes: Vec<u8>,
    #[serde(skip)]
    decoded: OnceCell<Result<Rc<ReachSet>, Malformed>>,
}

impl Payload {
    /// Reads the set, unless a clone has.
    pub fn decode(&self) -> Result<Rc<ReachSet>, Malformed> {
        self.0.decoded.get_or_init(|| ReachSet::decode(self).map(Rc::new)).clone()
    }
}

impl From<Vec<u8>> for Payload {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Rc::new(Shared { bytes, decoded: OnceCell::new() }))
    }
}

impl Deref for Payload {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        &self.0.bytes
    }
}

impl PartialEq for Payload {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// Messages in flight.
#[derive(Debug, Default)]
pub(crate) struct Inbox {
    /// In order of arrival.
    in_flight: VecDeque<(GlobalTime, Envelope)>,
    /// Those posted since one was last taken. They are put in order then, as the inbox is in the cache.
    posted: Vec<(GlobalTime, Envelope)>,
    next_arrival: Option<GlobalTime>,
}

impl Inbox {
    /// Puts a message in flight, and says whether it will arrive.
    pub(crate) fn post(&mut self, envelope: &Envelope, now: GlobalTime, brief: &Brief) -> bool {
        let receiver = brief.member.id;
        let SetId { agent: sender, tick } = envelope.set;
        let mut rng = KeyedRng::new(brief.seed, &[sender.0, tick, receiver.0]);
        let mut lost = rng.between(0.0, 1.0) < brief.network.loss;
        let [least_ms, most_ms] = brief.network.delay_ms;
        let mut delay_ms = rng.between(least_ms, most_ms);
        let mut echoes_ms = Vec::new();
        for fault in brief
            .faults
            .iter()
            .filter(|fault| fault.strikes_message(sender, receiver, envelope.sent))
        {
            match fault.kind {
                FaultKind::Loss => lost |= rng.between(0.0, 1.0) < fault.amount,
                FaultKind::Reorder => delay_ms += rng.between(0.0, fault.amount),
                FaultKind::Repeat => echoes_ms.push(rng.between(0.0, fault.amount)),
                _ => lost = true,
            }
        }
        let held = self.in_flight.len() + self.posted.len();
        if lost || held >= MAX_IN_FLIGHT || envelope.sent > now + MAX_SKEW {
            return false;
        }
        for later_ms in echoes_ms.into_iter().chain([0.0]) {
            let arrival = (envelope.sent + Span::from_ms(delay_ms + later_ms)).max(now);
            self.posted.push((arrival, envelope.clone()));
            self.next_arrival = Some(self.next_arrival.map_or(arrival, |next| next.min(arrival)));
        }
        true
    }

    pub(crate) fn next_arrival(&self) -> Option<GlobalTime> {
        self.next_arrival
    }

    pub(crate) fn take_next(&mut self) -> Option<Envelope> {
        let order = |(arrival, envelope): &(GlobalTime, Envelope)| (*arrival, envelope.set);
        for message in self.posted.drain(..) {
            match self.in_flight.binary_search_by_key(&order(&message), order) {
                Ok(place) => self.in_flight[place] = message,
                Err(place) => self.in_flight.insert(place, message),
            }
        }
        let (_, envelope) = self.in_flight.pop_front()?;
        self.next_arrival = self.in_flight.front().map(|&(arrival, _)| arrival);
        Some(envelope)
    }
}
