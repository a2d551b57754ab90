//! The faulty links into one agent. Delay and loss are applied on the receiving side.

use std::collections::BTreeMap;
use std::rc::Rc;

use reachbox_agent::{SetId, Span};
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
    pub bytes: Rc<[u8]>,
}

/// Messages in flight, by arrival time.
#[derive(Debug, Default)]
pub(crate) struct Inbox {
    in_flight: BTreeMap<(GlobalTime, SetId), Envelope>,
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
        if lost || self.in_flight.len() >= MAX_IN_FLIGHT || envelope.sent > now + MAX_SKEW {
            return false;
        }
        for later_ms in echoes_ms.into_iter().chain([0.0]) {
            let arrival = (envelope.sent + Span::from_ms(delay_ms + later_ms)).max(now);
            self.in_flight.insert((arrival, envelope.set), envelope.clone());
        }
        true
    }

    pub(crate) fn next_arrival(&self) -> Option<GlobalTime> {
        self.in_flight.first_key_value().map(|(&(arrival, _), _)| arrival)
    }

    pub(crate) fn take_next(&mut self) -> Option<Envelope> {
        self.in_flight.pop_first().map(|(_, envelope)| envelope)
    }
}
