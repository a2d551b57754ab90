//! A room's guest: it finds the time, takes a seat, and flies one agent for as long as it has both.

mod cockpit;
mod lease;
mod sight;

use reachbox_live::hosting::Wish;
use reachbox_topics::{GUEST_LIMITS, Limits, Topic};

use self::cockpit::Cockpit;
use self::lease::{Lease, Time};
pub use self::sight::{Condition, Ending, Outlook, Sight};
use crate::device::{Sleep, Vigil};
use crate::keys::derive;
use crate::letter::{Address, Newest, Outbox};
use crate::message::{Keys, Orders, PostedSet, Seats, tidy_name};
use crate::{
    Beat, Bytes, Device, Hello, Identity, Invitation, Letter, MAX_WAYPOINTS, Message, Party,
    RELEASE, Secret, Sender,
};

/// A guest wakes at least this often.
const WAKE_MS: f64 = 100.0;
const SLEEP: Sleep = Sleep { gap_ms: 1_500.0, slip_ms: 20.0 };
/// Guests answer a beat at their own moments within this time, so that they do not queue.
const SPREAD_MS: f64 = 150.0;
/// The least time between two hellos that a user's doings cause.
const WISH_MS: f64 = 80.0;
/// A report goes with each tick, and at least this often.
const REPORT_MS: f64 = 250.0;

/// One tab's or one program's stay in a room.
#[derive(Debug)]
pub struct Guest {
    identity: Identity,
    invitation: Invitation,
    last_secret: Option<Secret>,
    client_id: Bytes<12>,
    address: Address,
    outbox: Outbox,
    from_host: Newest,
    vigil: Vigil,
    lease: Lease,
    /// The steady time of the last look at the clocks, and global time then, if it was known.
    woke_ms: f64,
    time: Option<Time>,
    has_had_time: bool,
    /// The last steady time at which global time was known, unless it then stood.
    running_until_ms: Option<f64>,
    /// The sequence number of the last beat heard.
    last_beat: Option<u32>,
    /// When to say hello, and when it last did. It never speaks to a host that it does not hear.
    hello_due_ms: Option<f64>,
    hello_sent_ms: f64,
    reported_ms: f64,
    seats: Seats,
    orders: u32,
    cockpit: Option<Cockpit>,
    name: String,
    wish: Wish,
    ending: Option<Ending>,
}

impl Guest {
    /// Both seeds are random and secret. A guest that comes again with the same `lasting_seed` gets its
    /// seat back. `fresh_seed` is never used twice.
    pub fn new(invitation: Invitation, lasting_seed: &[u8; 32], fresh_seed: &[u8; 32]) -> Self {
        let identity = Identity::new(lasting_seed);
        let sender = Sender { key: identity.key(), stream: Bytes(derive(fresh_seed, "stream")) };
        Self {
            identity,
            invitation,
            last_secret: None,
            client_id: Bytes(derive(fresh_seed, "client")),
            address: sender.address(),
            outbox: Outbox::new(sender),
            from_host: Newest::default(),
            vigil: Vigil::new(SLEEP),
            lease: Lease::new(),
            woke_ms: 0.0,
            time: None,
            has_had_time: false,
            running_until_ms: None,
            last_beat: None,
            hello_due_ms: None,
            hello_sent_ms: f64::NEG_INFINITY,
            reported_ms: f64::NEG_INFINITY,
            seats: Seats::default(),
            orders: 0,
            cockpit: None,
            name: String::new(),
            wish: Wish::default(),
            ending: None,
        }
    }

    /// Sets what the host and the others call it.
    pub fn set_name(&mut self, name: &str) {
        self.name = tidy_name(name);
    }

    /// Asks to fly to these places, of which the first [`MAX_WAYPOINTS`] count, or else the scenario's route.
    pub fn ask_route(&mut self, mut route: Option<Vec<[f64; 3]>>) {
        if let Some(places) = &mut route {
            places.retain(|place| place.iter().all(|at| at.is_finite()));
            places.truncate(MAX_WAYPOINTS);
        }
        self.wish.route = (self.wish.route.0 + 1, route);
        self.hasten_wish();
    }

    /// Asks for its guard to be on or off.
    pub fn ask_guard(&mut self, is_on: bool) {
        self.wish.guard = (self.wish.guard.0 + 1, is_on);
        self.hasten_wish();
    }

    /// Gives its seat up.
    pub fn leave(&mut self, device: &impl Device) {
        if self.ending.is_none() {
            self.handle_wake(device);
            self.report();
            self.end(Ending::Left);
            self.say_hello(device);
        }
    }

    fn hasten_wish(&mut self) {
        if self.time.is_some() {
            self.say_hello_by(self.hello_sent_ms + WISH_MS);
        }
    }

    fn say_hello_by(&mut self, due_ms: f64) {
        self.hello_due_ms = Some(self.hello_due_ms.map_or(due_ms, |before| before.min(due_ms)));
    }

    fn end(&mut self, ending: Ending) {
        self.ending = Some(ending);
        self.cockpit = None;
    }

    /// Reads the clocks. Whatever follows may rely on `self.time`.
    fn look(&mut self, device: &impl Device) {
        let (now_ms, has_slept) = self.vigil.look(device);
        if has_slept {
            self.lease.void();
        }
        self.woke_ms = now_ms;
        self.find_time(device);
    }

    fn find_time(&mut self, device: &impl Device) {
        let is_of_flight =
            |time: &Time| self.cockpit.as_ref().is_none_or(|its| its.epoch == time.epoch);
        let time = self.lease.time(self.woke_ms, device).filter(is_of_flight);
        match (time, &mut self.cockpit) {
            (Some(time), _) => {
                self.has_had_time = true;
                self.running_until_ms = (time.now() < time.stop()).then_some(self.woke_ms);
            }
            (None, Some(cockpit)) => cockpit.lapse(),
            (None, None) => {}
        }
        self.time = time;
    }

    fn take_beat(&mut self, device: &impl Device, sequence: u32, beat: &Beat) {
        if beat.release != RELEASE {
            return self.end(Ending::Release);
        }
        if beat.is_closed {
            return self.end(Ending::Closed);
        }
        self.last_beat = Some(sequence);
        let answer = beat.answers.iter().find(|answer| answer.to == self.address);
        self.lease.note_beat(beat, answer, self.orders, self.woke_ms, device);
        self.find_time(device);
        let is_urgent = beat.is_urgent || self.time.is_none();
        let turn =
            f64::from(self.address.0[0].wrapping_add((sequence as u8).wrapping_mul(97))) / 256.0;
        self.say_hello_by(self.woke_ms + if is_urgent { 0.0 } else { turn * SPREAD_MS });
    }

    fn take_seats(&mut self, seats: Seats) {
        if seats.dropped.contains(&self.outbox.sender.key) {
            self.end(Ending::Dropped);
        } else if seats.replaced.contains(&self.address) {
            self.end(Ending::Replaced);
        }
        if let Some(cockpit) = &mut self.cockpit {
            cockpit.keep_to(|agent| seats.agents.iter().any(|seat| seat.id == agent));
        }
        self.seats = seats;
    }

    fn take_keys(&mut self, keys: &Keys) {
        if !keys.retired.contains(&self.invitation.secret.fingerprint()) {
            return;
        }
        match self.identity.unwrap(&keys.wrapped, keys.current, self.invitation.host) {
            Some(secret) => {
                self.last_secret = Some(std::mem::replace(&mut self.invitation.secret, secret))
            }
            None => self.end(Ending::Uninvited),
        }
    }

    /// A flight is begun only once, however often its orders come: sets of its path have been sent.
    fn take_orders(&mut self, device: &impl Device, orders: Orders) {
        if orders.to != self.address {
            return;
        }
        self.orders = orders.version;
        match (orders.flight, &mut self.cockpit) {
            (Some(flight), Some(cockpit)) if flight.number == cockpit.flight => {
                if flight.brief != cockpit.brief {
                    cockpit.set_brief(flight.brief);
                }
            }
            (flight, _) => self.cockpit = flight.map(Cockpit::new),
        }
        self.find_time(device);
    }

    fn take_set(&mut self, device: &impl Device, sender: Sender, set: PostedSet) {
        let (Some(cockpit), Some(time)) = (&mut self.cockpit, self.time) else { return };
        let agent = set.envelope.set.agent;
        let is_its_to_send = sender.key == self.invitation.host
            || (self.seats.epoch == set.epoch
                && self
                    .seats
                    .agents
                    .iter()
                    .any(|seat| (seat.id, seat.sender) == (agent, Some(sender))));
        let is_of_a_peer = set.epoch == cockpit.epoch && agent != cockpit.node.id();
        if is_its_to_send && is_of_a_peer && set.is_of(agent, time.now()) {
            cockpit.handle_envelope(device, time, set.envelope);
        }
    }

    fn say_hello(&mut self, device: &impl Device) {
        let Some(last_beat) = self.last_beat else { return };
        let hello = Hello {
            name: self.name.clone(),
            last_beat,
            seats: self.seats.version,
            orders: self.orders,
            clock_bound_ms: self.clock_bound_ms(device),
            round_trip_ms: self.round_trip_ms(),
            wish: self.wish.clone(),
            is_leaving: self.ending.is_some(),
        };
        let sequence = self.post(Topic::Hello, Message::Hello(hello));
        self.hello_due_ms = None;
        self.hello_sent_ms = device.steady_ms();
        self.lease.clock.note_hello(sequence, self.hello_sent_ms);
    }

    fn report(&mut self) {
        if let Some(cockpit) = &mut self.cockpit {
            let report = cockpit.take_report();
            self.post(Topic::Report, Message::Report(report));
            self.reported_ms = self.woke_ms;
        }
    }

    fn post(&mut self, topic: Topic, message: Message) -> u32 {
        self.outbox.post(topic, self.invitation.secret, message)
    }
}

impl Party for Guest {
    const LIMITS: Limits = GUEST_LIMITS;

    fn identity(&self) -> &Identity {
        &self.identity
    }

    fn invitation(&self) -> Invitation {
        self.invitation
    }

    fn last_secret(&self) -> Option<Secret> {
        self.last_secret
    }

    fn client_id(&self) -> String {
        format!("reachbox-guest-{}", self.client_id)
    }

    fn topics(&self) -> Vec<Topic> {
        let orders = Topic::Orders(self.outbox.sender.key.0[0]);
        vec![Topic::Beat, Topic::Seats, Topic::Keys, orders, Topic::HostSets, Topic::GuestSets]
    }

    fn expects(&self, topic: Topic, sender: Sender) -> bool {
        let is_seated = || self.seats.agents.iter().any(|seat| seat.sender == Some(sender));
        match topic {
            _ if self.ending.is_some() => false,
            Topic::GuestSets => {
                self.cockpit.is_some() && sender != self.outbox.sender && is_seated()
            }
            Topic::HostSets if self.cockpit.is_none() => false,
            topic => topic.is_the_hosts() && sender.key == self.invitation.host,
        }
    }

    fn handle_letter(&mut self, device: &impl Device, letter: Letter) {
        // An agent passes over a set that is no newer than the last, so a guest's need no count.
        if !self.expects(letter.topic, letter.sender)
            || (letter.topic.is_the_hosts() && !self.from_host.admit(&letter))
        {
            return;
        }
        self.look(device);
        match letter.message {
            Message::Beat(beat) => self.take_beat(device, letter.sequence, &beat),
            Message::Seats(seats) => self.take_seats(seats),
            Message::Keys(keys) => self.take_keys(&keys),
            Message::Orders(orders) => self.take_orders(device, *orders),
            Message::Set(set) => self.take_set(device, letter.sender, set),
            Message::Foreign(_) if letter.topic.is_the_hosts() => self.end(Ending::Release),
            _ => {}
        }
    }

    fn handle_wake(&mut self, device: &impl Device) {
        self.look(device);
        // A hello is a clock's reading, so it does not wait for a reach set.
        if self.ending.is_none() && self.hello_due_ms.is_some_and(|due_ms| due_ms <= self.woke_ms) {
            self.say_hello(device);
        }
        let (Some(cockpit), Some(time)) = (&mut self.cockpit, self.time) else { return };
        cockpit.handle_wake(device, time);
        let epoch = cockpit.epoch;
        let is_due = cockpit.logbook.has_ticked || self.woke_ms >= self.reported_ms + REPORT_MS;
        for envelope in std::mem::take(&mut cockpit.logbook.unsent) {
            self.post(Topic::GuestSets, Message::Set(PostedSet { epoch, envelope }));
        }
        if is_due {
            self.report();
        }
    }

    fn next_wake_ms(&self) -> f64 {
        let flying = self.cockpit.as_ref().zip(self.time);
        let alarm_ms = flying.and_then(|(cockpit, time)| time.when_ms(cockpit.node.next_wake()));
        let hello_ms = self.hello_due_ms.filter(|_| self.ending.is_none());
        [alarm_ms, hello_ms].into_iter().flatten().fold(self.woke_ms + WAKE_MS, f64::min)
    }

    fn poll_letters(&mut self) -> Vec<Letter> {
        self.outbox.take()
    }
}
