//! What the host knows of one guest.

use reachbox_live::hosting::{GuestEntry, Tenancy, Wish};
use reachbox_topics::{Allowance, GUEST_LIMITS};

use crate::letter::Newest;
use crate::message::{Answer, Flight, Orders, tidy_name};
use crate::{DRIFT, Hello, Letter, MAX_WAYPOINTS, Report, Sender};

/// A guest that has not said hello for this long is away: it is not answered, and gets no lease.
const AWAY_MS: f64 = 1_500.0;
/// How long to wait for a guest to show that it has its orders, before they are sent again.
const RESEND_MS: f64 = 500.0;
/// The least time between two changes of name, each of which every guest is told of.
const RENAME_MS: f64 = 1_000.0;
/// How many letters the share that is lost is taken over, roughly.
const LOSS_MEMORY: f64 = 200.0;
/// The furthest from the origin that a guest may ask to go.
const MAX_COORDINATE: f64 = 1e6;

/// One stream of one guest. Times are by the host's steady clock.
#[derive(Debug)]
pub(super) struct Visitor {
    pub(super) number: u32,
    pub(super) sender: Sender,
    /// Its last hello, and that letter's sequence number and time.
    pub(super) hello: Hello,
    pub(super) hello_sequence: u32,
    pub(super) heard_ms: f64,
    renamed_ms: f64,
    /// The end of the last lease that it can hold.
    pub(super) leased_ms: f64,
    pub(super) seat: Option<(String, Tenancy)>,
    pub(super) orders: Orders,
    /// When they were last sent. `None` if they have changed since.
    orders_sent_ms: Option<f64>,
    pub(super) is_overloaded: bool,
    /// How many safe verdicts its flight has given, as far as its reports tell.
    claims: u32,
    newest: Newest,
    allowance: Allowance,
    /// For its flight's sets, by global time: while that stands, they only pile up.
    pub(super) intake: Allowance,
    loss: Loss,
}

/// Counts of recent letters, in which older ones weigh less.
#[derive(Debug)]
struct Loss {
    last_sequence: u32,
    sent: f64,
    came: f64,
}

impl Loss {
    /// A letter that overtakes others has them counted as lost, until they come.
    fn note(&mut self, sequence: u32) {
        let sent = f64::from(sequence.saturating_sub(self.last_sequence));
        let weight = (1.0 - sent / LOSS_MEMORY).max(0.0);
        self.sent = weight * self.sent + sent;
        self.came = weight * self.came + 1.0;
        self.last_sequence = self.last_sequence.max(sequence);
    }

    fn share(&self) -> f64 {
        (1.0 - self.came / self.sent.max(1.0)).max(0.0)
    }
}

/// What became of a letter at the door.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Admission {
    Fresh,
    Replayed,
    OverTheLimit,
}

impl Visitor {
    pub(super) fn new(number: u32, letter: &Letter, hello: &Hello, now_ms: f64) -> Self {
        // One that was forgotten may still hold orders, which these must replace.
        let version = if hello.orders == 0 { 0 } else { hello.orders.saturating_add(1) };
        Self {
            number,
            sender: letter.sender,
            hello: Hello::default(),
            hello_sequence: letter.sequence,
            heard_ms: now_ms,
            renamed_ms: f64::NEG_INFINITY,
            leased_ms: f64::NEG_INFINITY,
            seat: None,
            orders: Orders { to: letter.sender.address(), version, flight: None },
            orders_sent_ms: None,
            is_overloaded: false,
            claims: 0,
            newest: Newest::since(letter),
            allowance: Allowance::new(GUEST_LIMITS),
            intake: Allowance::new(GUEST_LIMITS),
            loss: Loss { last_sequence: letter.sequence.saturating_sub(1), sent: 0.0, came: 0.0 },
        }
    }

    /// A replay costs nothing, or anyone could have a guest put out.
    pub(super) fn admit(&mut self, letter: &Letter, now_ms: f64) -> Admission {
        if !self.newest.admit(letter) {
            return Admission::Replayed;
        }
        if !self.allowance.spend(now_ms / 1e3, letter.size) {
            return Admission::OverTheLimit;
        }
        self.loss.note(letter.sequence);
        Admission::Fresh
    }

    /// Says whether it asks for something new.
    pub(super) fn note_hello(&mut self, sequence: u32, mut hello: Hello, now_ms: f64) -> bool {
        let is_a_place = |place: &[f64; 3]| place.iter().all(|at| at.abs() <= MAX_COORDINATE);
        let is_a_route =
            |route: &Vec<_>| route.len() <= MAX_WAYPOINTS && route.iter().all(is_a_place);
        if !hello.wish.route.1.as_ref().is_none_or(is_a_route) {
            hello.wish.route = Default::default();
        }
        hello.name = tidy_name(&hello.name);
        if now_ms < self.renamed_ms + RENAME_MS {
            hello.name.clone_from(&self.hello.name);
        } else if hello.name != self.hello.name {
            self.renamed_ms = now_ms;
        }
        let is_new = hello.wish != self.hello.wish;
        self.hello = hello;
        self.hello_sequence = sequence;
        self.heard_ms = now_ms;
        is_new
    }

    /// How many safe verdicts were in the reports before this one that did not come.
    pub(super) fn note_report(&mut self, report: &Report) -> u32 {
        let lost = report.earlier_claims.saturating_sub(self.claims);
        let told = report.accounts.iter().filter(|account| account.is_safe_claim()).count();
        self.claims = self.claims.saturating_add(lost).saturating_add(told as u32);
        lost
    }

    pub(super) fn is_present(&self, now_ms: f64) -> bool {
        now_ms < self.heard_ms + AWAY_MS
    }

    pub(super) fn name(&self) -> String {
        match self.hello.name.as_str() {
            "" => format!("Guest {}", self.number),
            name => name.to_owned(),
        }
    }

    pub(super) fn answer(&self, resolution_ms: f64) -> Answer {
        Answer {
            to: self.orders.to,
            hello: self.hello_sequence,
            heard_ms: self.heard_ms + resolution_ms,
            orders: self.orders.version,
        }
    }

    /// Gives it a vehicle, or takes the one that it has.
    pub(super) fn assign(&mut self, flight: Option<Flight>) {
        self.orders.flight = flight;
        self.claims = 0;
        self.intake = Allowance::new(GUEST_LIMITS);
        self.note_change();
    }

    pub(super) fn note_change(&mut self) {
        self.orders.version = self.orders.version.saturating_add(1);
        self.orders_sent_ms = None;
    }

    /// Its orders, if it lacks them and it is time to send them.
    pub(super) fn take_due_orders(&mut self, now_ms: f64) -> Option<Orders> {
        let is_due = self.hello.orders != self.orders.version
            && self.is_present(now_ms)
            && self.orders_sent_ms.is_none_or(|sent_ms| sent_ms + RESEND_MS <= self.heard_ms);
        is_due.then(|| {
            self.orders_sent_ms = Some(now_ms);
            self.orders.clone()
        })
    }

    pub(super) fn entry(&self, now_ms: f64, may_switch_guard: bool) -> GuestEntry {
        let silent_ms = now_ms - self.heard_ms;
        let measured = |ms: Option<f64>| ms.filter(|ms| (0.0..1e9).contains(ms));
        let Wish { route, guard } = self.hello.wish.clone();
        GuestEntry {
            number: self.number,
            name: self.name(),
            seat: self.seat.clone(),
            away_s: (!self.is_present(now_ms)).then_some(silent_ms / 1e3),
            clock_bound_ms: measured(self.hello.clock_bound_ms).map(|ms| ms + DRIFT * silent_ms),
            round_trip_ms: measured(self.hello.round_trip_ms),
            loss: self.loss.share(),
            is_overloaded: self.is_overloaded,
            wish: Wish { route, guard: if may_switch_guard { guard } else { Default::default() } },
        }
    }
}
