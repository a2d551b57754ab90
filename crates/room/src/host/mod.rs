//! A room's host: it keeps the time, seats the guests, and stands between them and the page's session.

mod keyring;
mod publishing;
mod register;
mod timekeeper;
mod visitor;

use std::collections::VecDeque;

use reachbox_live::hosting::{FromHost, Tidings, ToHost};
use reachbox_sim::{Envelope, GlobalTime};
use reachbox_topics::{HOST_LIMITS, Limits, Topic};

use self::keyring::Keyring;
use self::publishing::Schedule;
use self::register::Register;
use self::timekeeper::Timekeeper;
use self::visitor::Admission;
use crate::device::{Sleep, Vigil};
use crate::letter::Outbox;
use crate::message::{Flight, PostedSet};
use crate::{Device, Hello, Identity, Invitation, Letter, Message, Party, Secret, Sender};

/// A host's sleep pauses the run for all, so a small correction to the calendar must not pass for one.
const SLEEP: Sleep = Sleep { gap_ms: 5_000.0, slip_ms: 250.0 };

/// What a host has for its own page.
#[derive(Clone, Debug)]
pub enum HostOutput {
    /// For the session.
    Session(FromHost),
    /// A guest's set, for the agents that the page's workers fly.
    Set(Envelope),
}

/// One room, from its opening to its end.
#[derive(Debug)]
pub struct Host {
    keyring: Keyring,
    outbox: Outbox,
    vigil: Vigil,
    register: Register,
    timekeeper: Timekeeper,
    schedule: Schedule,
    /// The name of the session's run. `None` before the first, and after a sleep.
    run: Option<String>,
    epoch: u32,
    /// The sequence numbers of the last few beats, oldest first. A newcomer must name one.
    recent_beats: VecDeque<u32>,
    flights: u32,
    may_switch_guard: bool,
    is_closed: bool,
    outputs: Vec<HostOutput>,
}

impl Host {
    /// A room with no run. `seed` is random, and all its keys derive from it.
    pub fn new(seed: [u8; 32]) -> Self {
        let keyring = Keyring::new(seed);
        Self {
            outbox: Outbox::new(keyring.sender()),
            keyring,
            vigil: Vigil::new(SLEEP),
            register: Register::new(),
            timekeeper: Timekeeper::halted(GlobalTime::ZERO),
            schedule: Schedule::default(),
            run: None,
            epoch: 0,
            recent_beats: VecDeque::new(),
            flights: 0,
            may_switch_guard: true,
            is_closed: false,
            outputs: Vec::new(),
        }
    }

    /// The epoch, and global time at a reading of the host's steady clock.
    pub fn time_at(&self, steady_ms: f64) -> (u32, GlobalTime) {
        (self.epoch, self.timekeeper.timebase().at(steady_ms))
    }

    /// Takes what its session says.
    pub fn handle_session(&mut self, device: &impl Device, order: ToHost) {
        self.look(device);
        match order {
            ToHost::Begin { run, at } => self.begin(Some(run), at),
            ToHost::Remove(number) => {
                if let Some(place) = self.register.place_by_number(number) {
                    self.register.let_go(place);
                }
                // One that has just left by itself still has the link.
                self.change_link();
            }
            ToHost::ChangeLink => self.change_link(),
            ToHost::Forget(number) => {
                if let Some(place) = self.register.place_by_number(number) {
                    self.register.take_out(place);
                }
            }
            ToHost::AllowGuardSwitch(is_allowed) => {
                self.may_switch_guard = is_allowed;
                self.register.version += 1;
            }
            ToHost::Close => {
                self.is_closed = true;
                self.schedule.hasten_beat();
            }
            // The session has yet to hear that the host slept.
            _ if self.run.is_none() => {}
            ToHost::Fleet(fleet) => self.register.set_fleet(fleet),
            ToHost::RunTo(stop) => self.timekeeper.want(stop),
            ToHost::State(state) => self.post(Topic::State, Message::State(state)),
            ToHost::Fly { tenancy, brief, vehicle } => {
                let mut visitors = self.register.visitors.iter_mut();
                let tenant = visitors
                    .find(|guest| guest.seat.as_ref().is_some_and(|seat| seat.1 == tenancy));
                if let Some(visitor) = tenant {
                    self.flights += 1;
                    let Self { flights: number, epoch, .. } = *self;
                    visitor.assign(Some(Flight {
                        number,
                        epoch,
                        brief: *brief,
                        vehicle: *vehicle,
                    }));
                    self.register.version += 1;
                }
            }
            ToHost::Replan(agent, revision) => {
                for visitor in &mut self.register.visitors {
                    let flight = visitor.orders.flight.as_mut();
                    let Some(flight) = flight.filter(|flight| flight.brief.member.id == agent)
                    else {
                        continue;
                    };
                    let brief = revision.clone().applied_to(&flight.brief);
                    let [old, new] =
                        [&flight.brief, &brief].map(|brief| &brief.member.mission.waypoints);
                    flight.vehicle.autopilot.reroute(old, new);
                    flight.brief = brief;
                    visitor.note_change();
                }
            }
        }
    }

    /// Takes a set that one of the page's workers has sent in the run of this name.
    pub fn handle_own_set(&mut self, run: &str, envelope: Envelope) {
        let has_hearers = self.register.visitors.iter().any(|guest| guest.orders.flight.is_some());
        if has_hearers && self.run.as_deref() == Some(run) {
            self.post(Topic::HostSets, Message::Set(PostedSet { epoch: self.epoch, envelope }));
        }
    }

    /// What it has for its page.
    pub fn poll_outputs(&mut self) -> Vec<HostOutput> {
        std::mem::take(&mut self.outputs)
    }

    /// Reads the steady clock. If that may have stood still, guests know it wrongly, so the epoch ends.
    fn look(&mut self, device: &impl Device) -> f64 {
        let (now_ms, has_slept) = self.vigil.look(device);
        if has_slept {
            self.tell(Tidings::Slept);
            self.begin(None, GlobalTime::ZERO);
        }
        now_ms
    }

    fn begin(&mut self, run: Option<String>, at: GlobalTime) {
        self.outputs.retain(|output| matches!(output, HostOutput::Session(_)));
        self.run = run;
        self.epoch += 1;
        self.timekeeper = Timekeeper::halted(at);
        self.register.end_flights();
        self.schedule.hasten_beat();
    }

    fn change_link(&mut self) {
        self.keyring.change_secret(self.register.visitors.iter().map(|guest| guest.sender.key));
        self.schedule.hasten_keys();
    }

    /// A stranger's hello counts only under the secret that the link now has, and in answer to a recent beat.
    fn admit(&mut self, letter: &Letter, now_ms: f64) -> Option<usize> {
        let Message::Hello(hello) = &letter.message else { return None };
        let is_invited = letter.secret == Some(self.keyring.invitation.secret)
            && self.recent_beats.contains(&hello.last_beat);
        let place = is_invited.then(|| self.register.admit(letter, hello, now_ms))??;
        self.schedule.greet();
        Some(place)
    }

    fn take_hello(&mut self, place: usize, sequence: u32, hello: Hello, now_ms: f64) {
        if hello.is_leaving {
            return self.register.let_go(place);
        }
        let visitor = &mut self.register.visitors[place];
        if let Some(lease_ms) = self.timekeeper.lease_after_ms(hello.last_beat) {
            visitor.leased_ms = visitor.leased_ms.min(lease_ms);
        }
        let name = visitor.name();
        let has_new_wish = visitor.note_hello(sequence, hello, now_ms);
        if has_new_wish {
            self.schedule.note_wish();
        }
        if visitor.name() != name {
            self.register.version += 1;
        }
    }

    fn post(&mut self, topic: Topic, message: Message) {
        self.outbox.post(topic, self.keyring.invitation.secret, message);
    }

    fn tell(&mut self, tidings: Tidings) {
        let told = self.run.clone().map(|run| HostOutput::Session(FromHost(run, tidings)));
        self.outputs.extend(told);
    }
}

impl Party for Host {
    const LIMITS: Limits = HOST_LIMITS;

    fn identity(&self) -> &Identity {
        &self.keyring.identity
    }

    fn invitation(&self) -> Invitation {
        self.keyring.invitation
    }

    fn last_secret(&self) -> Option<Secret> {
        self.keyring.last_secret
    }

    fn client_id(&self) -> String {
        self.keyring.pass().client_id()
    }

    fn topics(&self) -> Vec<Topic> {
        vec![Topic::Hello, Topic::Report, Topic::GuestSets]
    }

    fn expects(&self, topic: Topic, sender: Sender) -> bool {
        let is_known = || self.register.place_of(sender).is_some();
        match topic {
            Topic::Hello => is_known() || !self.register.is_barred(sender),
            Topic::Report | Topic::GuestSets => is_known(),
            _ => false,
        }
    }

    fn handle_letter(&mut self, device: &impl Device, letter: Letter) {
        let now_ms = self.look(device);
        let known = self.register.place_of(letter.sender);
        let Some(place) = known.or_else(|| self.admit(&letter, now_ms)) else { return };
        let visitor = &mut self.register.visitors[place];
        match visitor.admit(&letter, now_ms) {
            Admission::Fresh => {}
            Admission::Replayed => return,
            Admission::OverTheLimit => return self.register.drop_guest(place),
        }
        let flight = visitor.orders.flight.as_ref();
        match (letter.message, flight.map(|flight| (flight.number, flight.brief.member.id))) {
            (Message::Hello(hello), _) => self.take_hello(place, letter.sequence, hello, now_ms),
            (Message::Report(report), Some((flight, agent))) if report.flight == flight => {
                let lost_claims = visitor.note_report(&report);
                let crate::Report { accounts, until, .. } = report;
                self.tell(Tidings::Report { agent, accounts, until, lost_claims });
            }
            (Message::Set(set), Some((_, agent))) if set.epoch == self.epoch => {
                let now = self.timekeeper.timebase().at(now_ms);
                let is_within = visitor.intake.spend(now.secs(), set.envelope.bytes.len());
                if is_within && self.register.has_own_agents() && set.is_of(agent, now) {
                    self.outputs.push(HostOutput::Set(set.envelope));
                }
            }
            _ => {}
        }
    }

    fn handle_wake(&mut self, device: &impl Device) {
        let now_ms = self.look(device);
        self.register.settle(now_ms);
        let has_news = self.timekeeper.settle(now_ms, self.register.leased_ms());
        if has_news {
            self.schedule.hasten_beat();
        }
        self.publish_what_is_due(now_ms, device.resolution_ms());
    }

    fn next_wake_ms(&self) -> f64 {
        self.schedule.next_wake_ms(self.register.version).min(self.timekeeper.next_wake_ms())
    }

    fn poll_letters(&mut self) -> Vec<Letter> {
        self.outbox.take()
    }
}
