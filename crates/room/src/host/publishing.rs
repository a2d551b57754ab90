//! What the host says, and when. Each message tells the whole of a state, so a lost one is made good by the next.

use reachbox_live::hosting::Tidings;
use reachbox_topics::{HOST_LIMITS, Topic};

use super::Host;
use crate::{Beat, Message, RELEASE};

/// It is no multiple of a usual control period, so some beats fall between the bursts of sets.
const BEAT_MS: f64 = 230.0;
/// News is told at once, unless the like was told this recently.
const SOONEST_MS: f64 = 40.0;
/// How often guests' wishes reach the session. Each makes a new plan.
const WISH_MS: f64 = 120.0;
/// How often the list of seats is repeated while a guest lacks it, and otherwise.
const SEATS_RESEND_MS: f64 = 500.0;
const SEATS_REPEAT_MS: f64 = 5_000.0;
const KEYS_REPEAT_MS: f64 = 1_000.0;
/// How many beats a newcomer's hello may be behind.
const RECENT_BEATS: usize = 40;
/// Room in a payload for all but its message.
const SEAL_BYTES: usize = 200;

/// When each thing was last said, and is next due.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    beat: Recurring,
    roll: Recurring,
    keys: Recurring,
    seats_sent_ms: f64,
    /// The versions of the list of seats that the guests and the session last got.
    seats_version: u32,
    roll_version: u32,
}

#[derive(Debug, Default)]
struct Recurring {
    last_ms: f64,
    due_ms: f64,
}

impl Recurring {
    /// If it says so, it counts the thing as said.
    fn is_due(&mut self, now_ms: f64, every_ms: f64) -> bool {
        let is_due = now_ms >= self.due_ms;
        if is_due {
            *self = Self { last_ms: now_ms, due_ms: now_ms + every_ms };
        }
        is_due
    }

    fn hasten(&mut self, after_last_ms: f64) {
        self.due_ms = self.due_ms.min(self.last_ms + after_last_ms);
    }
}

impl Schedule {
    /// For a change to time, which the session must hear of too.
    pub(super) fn hasten_beat(&mut self) {
        self.beat.hasten(0.0);
        self.roll.hasten(0.0);
    }

    pub(super) fn hasten_keys(&mut self) {
        self.keys.hasten(0.0);
    }

    /// A newcomer has no clock until it is answered.
    pub(super) fn greet(&mut self) {
        self.beat.hasten(SOONEST_MS);
    }

    pub(super) fn note_wish(&mut self) {
        self.roll.hasten(WISH_MS);
    }

    pub(super) fn next_wake_ms(&self, seats_version: u32) -> f64 {
        let due_ms = self.beat.due_ms.min(self.roll.due_ms);
        let is_told = seats_version == self.seats_version;
        if is_told { due_ms } else { due_ms.min(self.seats_sent_ms + SOONEST_MS) }
    }
}

impl Host {
    /// In this order, a guest can read all that it gets, and its peers know it before it sends a set.
    pub(super) fn publish_what_is_due(&mut self, now_ms: f64, resolution_ms: f64) {
        if let Some(keys) = &self.keyring.change
            && self.schedule.keys.is_due(now_ms, KEYS_REPEAT_MS)
        {
            self.post(Topic::Keys, Message::Keys(keys.clone()));
        }
        self.publish_seats(now_ms);
        if self.schedule.seats_version == self.register.version {
            self.publish_orders(now_ms);
        }
        if self.schedule.beat.is_due(now_ms, BEAT_MS) {
            self.publish_beat(now_ms, resolution_ms);
        }
        if self.schedule.roll_version != self.register.version {
            self.schedule.roll.hasten(SOONEST_MS);
        }
        if self.schedule.roll.is_due(now_ms, BEAT_MS) {
            self.schedule.roll_version = self.register.version;
            let visitors = self.register.visitors.iter();
            let guests = visitors.map(|guest| guest.entry(now_ms, self.may_switch_guard)).collect();
            self.tell(Tidings::Roll { guests, timebase: self.timekeeper.timebase() });
        }
    }

    fn publish_seats(&mut self, now_ms: f64) {
        let version = self.register.version;
        let mut present = self.register.visitors.iter().filter(|guest| guest.is_present(now_ms));
        let after_ms = if version != self.schedule.seats_version {
            SOONEST_MS
        } else if present.any(|guest| guest.hello.seats != version) {
            SEATS_RESEND_MS
        } else {
            SEATS_REPEAT_MS
        };
        if now_ms >= self.schedule.seats_sent_ms + after_ms {
            self.schedule.seats_sent_ms = now_ms;
            self.schedule.seats_version = version;
            let seats = self.register.seats(self.epoch, self.may_switch_guard);
            self.post(Topic::Seats, Message::Seats(seats));
        }
    }

    fn publish_orders(&mut self, now_ms: f64) {
        for visitor in &mut self.register.visitors {
            let Some(orders) = visitor.take_due_orders(now_ms) else { continue };
            let orders = Message::Orders(orders.into());
            visitor.is_overloaded = orders.encode().len() + SEAL_BYTES > HOST_LIMITS.message_bytes;
            if !visitor.is_overloaded {
                let topic = Topic::Orders(visitor.sender.key.0[0]);
                self.outbox.post(topic, self.keyring.invitation.secret, orders);
            }
        }
    }

    fn publish_beat(&mut self, now_ms: f64, resolution_ms: f64) {
        let lease_ms = self.timekeeper.lease_ms(now_ms);
        let mut answers = Vec::new();
        for visitor in self.register.visitors.iter_mut().filter(|guest| guest.is_present(now_ms)) {
            visitor.leased_ms = visitor.leased_ms.max(lease_ms);
            answers.push(visitor.answer(resolution_ms));
        }
        let beat = Beat {
            release: RELEASE.to_owned(),
            epoch: self.epoch,
            sent_ms: now_ms - resolution_ms,
            timebase: self.timekeeper.timebase(),
            lease_ms,
            is_urgent: self.timekeeper.is_hurrying(),
            seats: self.register.version,
            answers,
            is_closed: self.is_closed,
        };
        let secret = self.keyring.invitation.secret;
        let sequence = self.outbox.post(Topic::Beat, secret, Message::Beat(beat));
        self.timekeeper.note_beat(sequence);
        self.recent_beats.push_back(sequence);
        if self.recent_beats.len() > RECENT_BEATS {
            self.recent_beats.pop_front();
        }
    }
}
