//! A party on a broker: its letters are sealed and published, and what comes is checked and handed to it.

use reachbox_topics::{Allowance, HOST_LIMITS, Limits, Topic};

use crate::mqtt::Client;
use crate::{Broker, Device, Party, Request, Trouble, open, seal};

/// The shares of its limits that a station gives to sets and reports, and to all else. So a busy fleet
/// cannot crowd out a beat, and no delay on the way can bunch the two past the limits.
const FLIGHT_SHARE: f64 = 0.6;
const CONTROL_SHARE: f64 = 0.2;

/// Drive it with one WebSocket at a time, and one timer.
pub struct Station<P> {
    /// The host or the guest. Call [`Self::handle_wake`] after telling it anything.
    pub party: P,
    client: Client,
    for_flight: Allowance,
    for_control: Allowance,
}

impl<P: Party> Station<P> {
    /// One that dials at its first wake.
    pub fn new(party: P, broker: &Broker) -> Self {
        let room = party.invitation().room;
        let topics = party.topics().into_iter().map(|topic| topic.name(room)).collect();
        let [for_flight, for_control] = [FLIGHT_SHARE, CONTROL_SHARE].map(|share| {
            Allowance::new(Limits {
                messages_per_s: share * P::LIMITS.messages_per_s,
                bytes_per_s: share * P::LIMITS.bytes_per_s,
                ..P::LIMITS
            })
        });
        let client = Client::new(party.client_id(), broker.login(), topics);
        Self { party, client, for_flight, for_control }
    }

    /// Whether it is on the broker.
    pub fn is_connected(&self) -> bool {
        self.client.is_connected()
    }

    /// Why it is not, once a try has failed.
    pub fn trouble(&self) -> Option<Trouble> {
        self.client.trouble()
    }

    /// The WebSocket has opened.
    pub fn handle_open(&mut self, device: &impl Device) {
        self.client.handle_open(device.steady_ms());
    }

    /// It has failed or closed.
    pub fn handle_close(&mut self, device: &impl Device) {
        self.client.handle_close(device.steady_ms());
    }

    /// Takes a binary frame. Call [`Self::handle_wake`] after it.
    pub fn handle_bytes(&mut self, device: &impl Device, bytes: &[u8]) {
        for (topic, payload) in self.client.handle_bytes(device.steady_ms(), bytes) {
            if payload.len() <= HOST_LIMITS.message_bytes
                && let Some(letter) = open(&topic, &payload, &self.party)
            {
                self.party.handle_letter(device, letter);
            }
        }
    }

    /// Does what is due. What cannot be sent now is lost, and never sent late.
    pub fn handle_wake(&mut self, device: &impl Device) {
        self.party.handle_wake(device);
        let now_ms = device.steady_ms();
        self.client.handle_wake(now_ms);
        let room = self.party.invitation().room;
        for letter in self.party.poll_letters() {
            if self.client.is_connected() {
                let payload = seal(&letter, room, self.party.identity());
                let allowance = match letter.topic {
                    Topic::HostSets | Topic::GuestSets | Topic::Report => &mut self.for_flight,
                    _ => &mut self.for_control,
                };
                if allowance.spend(now_ms / 1e3, payload.len()) {
                    self.client.publish(letter.topic.name(room), payload);
                }
            }
        }
    }

    /// The steady time at which more is due.
    pub fn next_wake_ms(&self) -> f64 {
        self.party.next_wake_ms().min(self.client.next_wake_ms())
    }

    /// What to do with the WebSocket, in order.
    pub fn poll_requests(&mut self) -> Vec<Request> {
        self.client.poll_requests()
    }
}
