//! Who is in a room, who sits where, and who may not come back.

use std::collections::VecDeque;

use reachbox_live::hosting::{Berth, Tenancy};
use reachbox_topics::{Allowance, Limits, MAX_GUESTS};

use super::visitor::Visitor;
use crate::message::{Seat, Seats};
use crate::{Hello, Key, Letter, Sender};

/// A guest with no seat is forgotten once it has been silent for this long.
const FORGOTTEN_MS: f64 = 10_000.0;
/// One with a seat loses it after this long, but only to a guest that waits.
const FORFEIT_MS: f64 = 30_000.0;
/// How many of those who are gone are remembered, and how many of them the list of seats names.
const MAX_REMEMBERED: usize = 1_000;
const MAX_NAMED: usize = 16;
/// How fast new streams are let in, as each may make a new plan. A whole class can come at once.
const DOOR: Limits =
    Limits { message_bytes: usize::MAX, messages_per_s: 8.0, bytes_per_s: f64::INFINITY };

#[derive(Debug)]
pub(super) struct Register {
    /// In the order in which they came.
    pub(super) visitors: Vec<Visitor>,
    fleet: Vec<Berth>,
    /// That of the list of seats.
    pub(super) version: u32,
    /// The end of the last lease of those who are gone.
    leased_ms: f64,
    /// Each has the newest first.
    dropped: VecDeque<Key>,
    replaced: VecDeque<Sender>,
    left: VecDeque<Sender>,
    /// With the sequence number of its last hello, which must not let it in again.
    gone: VecDeque<(Sender, u32)>,
    door: Allowance,
    guests_seen: u32,
    tenancies: u32,
}

impl Register {
    pub(super) fn new() -> Self {
        Self {
            visitors: Vec::new(),
            fleet: Vec::new(),
            version: 1,
            leased_ms: f64::NEG_INFINITY,
            dropped: VecDeque::new(),
            replaced: VecDeque::new(),
            left: VecDeque::new(),
            gone: VecDeque::new(),
            door: Allowance::new(DOOR),
            guests_seen: 0,
            tenancies: 0,
        }
    }

    pub(super) fn place_of(&self, sender: Sender) -> Option<usize> {
        self.visitors.iter().position(|visitor| visitor.sender == sender)
    }

    pub(super) fn place_by_number(&self, number: u32) -> Option<usize> {
        self.visitors.iter().position(|visitor| visitor.number == number)
    }

    pub(super) fn is_barred(&self, sender: Sender) -> bool {
        self.dropped.contains(&sender.key)
            || self.left.contains(&sender)
            || self.replaced.contains(&sender)
    }

    /// Whether the host flies any agent itself.
    pub(super) fn has_own_agents(&self) -> bool {
        self.fleet.len()
            > self.visitors.iter().filter(|guest| guest.orders.flight.is_some()).count()
    }

    /// The end of the last lease that anyone can hold.
    pub(super) fn leased_ms(&self) -> f64 {
        self.visitors.iter().map(|visitor| visitor.leased_ms).fold(self.leased_ms, f64::max)
    }

    /// Lets a new stream in, and gives its place. It takes over from one with the same key if it has
    /// heard a later beat. So a guest can reload, and a replay of an old hello cannot undo that.
    pub(super) fn admit(&mut self, letter: &Letter, hello: &Hello, now_ms: f64) -> Option<usize> {
        let known = self.visitors.iter().position(|old| old.sender.key == letter.sender.key);
        let has_place = match known {
            Some(place) => hello.last_beat > self.visitors[place].hello.last_beat,
            None => self.visitors.len() < MAX_GUESTS,
        };
        let is_old =
            |&(sender, last): &(Sender, u32)| sender == letter.sender && letter.sequence <= last;
        if !has_place
            || self.gone.iter().any(is_old)
            || self.is_barred(letter.sender)
            || !self.door.spend(now_ms / 1e3, 0)
        {
            return None;
        }
        self.version += 1;
        let Some(place) = known else {
            self.guests_seen += 1;
            self.visitors.push(Visitor::new(self.guests_seen, letter, hello, now_ms));
            return Some(self.visitors.len() - 1);
        };
        let new = Visitor::new(self.visitors[place].number, letter, hello, now_ms);
        let old = std::mem::replace(&mut self.visitors[place], new);
        self.leased_ms = self.leased_ms.max(old.leased_ms);
        remember(&mut self.replaced, old.sender);
        if let Some((agent, _)) = old.seat {
            self.seat(place, agent);
        }
        Some(place)
    }

    /// For a guest that has said goodbye, or that the host removes.
    pub(super) fn let_go(&mut self, place: usize) {
        let sender = self.take_out(place);
        remember(&mut self.left, sender);
    }

    /// For one that has passed a limit.
    pub(super) fn drop_guest(&mut self, place: usize) {
        let sender = self.take_out(place);
        remember(&mut self.dropped, sender.key);
    }

    /// A guest keeps the seat of its name, if there still is one. A new agent there comes with a new flight.
    pub(super) fn set_fleet(&mut self, fleet: Vec<Berth>) {
        self.fleet = fleet;
        self.version += 1;
        for visitor in &mut self.visitors {
            let Some((name, _)) = &visitor.seat else { continue };
            let berth = self.fleet.iter().find(|berth| berth.is_a_seat && berth.name == *name);
            if berth.is_none() {
                visitor.seat = None;
            }
            let flown = visitor.orders.flight.as_ref().map(|flight| flight.brief.member.id);
            if flown.is_some() && flown != berth.map(|berth| berth.id) {
                visitor.assign(None);
            }
        }
    }

    /// Takes every vehicle back, and leaves everyone their seat.
    pub(super) fn end_flights(&mut self) {
        self.version += 1;
        for visitor in &mut self.visitors {
            visitor.assign(None);
        }
    }

    /// Gives free seats to those who wait, and forgets those who have long been silent.
    pub(super) fn settle(&mut self, now_ms: f64) {
        let is_silent_for = |visitor: &Visitor, ms| visitor.heard_ms + ms < now_ms;
        let is_forgotten =
            |guest: &Visitor| guest.seat.is_none() && is_silent_for(guest, FORGOTTEN_MS);
        while let Some(place) = self.visitors.iter().position(is_forgotten) {
            self.take_out(place);
        }
        let waits = |visitor: &Visitor| visitor.seat.is_none() && visitor.is_present(now_ms);
        let forfeits =
            |visitor: &Visitor| visitor.seat.is_some() && is_silent_for(visitor, FORFEIT_MS);
        while let Some(place) = self.visitors.iter().position(waits) {
            if let Some(agent) = self.free_seat() {
                self.seat(place, agent);
            } else if let Some(absent) = self.visitors.iter().position(forfeits) {
                self.visitors[absent].seat = None;
                self.visitors[absent].assign(None);
            } else {
                break;
            }
        }
    }

    pub(super) fn seats(&self, epoch: u32, may_switch_guard: bool) -> Seats {
        let seat = |berth: &Berth| {
            let flies = |visitor: &&Visitor| {
                visitor
                    .orders
                    .flight
                    .as_ref()
                    .is_some_and(|flight| flight.brief.member.id == berth.id)
            };
            let visitor = self.visitors.iter().find(flies);
            Seat {
                id: berth.id,
                name: berth.name.clone(),
                sender: visitor.map(|visitor| visitor.sender),
                guest: visitor.map(Visitor::name),
            }
        };
        Seats {
            version: self.version,
            epoch,
            agents: self.fleet.iter().map(seat).collect(),
            dropped: self.dropped.iter().copied().take(MAX_NAMED).collect(),
            replaced: self.replaced.iter().map(Sender::address).take(MAX_NAMED).collect(),
            is_full: self.visitors.len() >= MAX_GUESTS,
            may_switch_guard,
        }
    }

    /// From the end of the fleet, as a scenario is mostly about its first agents.
    fn free_seat(&self) -> Option<String> {
        let is_taken = |berth: &Berth| {
            self.visitors.iter().flat_map(|guest| &guest.seat).any(|(name, _)| *name == berth.name)
        };
        let free = self.fleet.iter().rfind(|berth| berth.is_a_seat && !is_taken(berth))?;
        Some(free.name.clone())
    }

    fn seat(&mut self, place: usize, agent: String) {
        self.tenancies += 1;
        self.visitors[place].seat = Some((agent, Tenancy(self.tenancies)));
        self.version += 1;
    }

    /// Frees its seat. It may come again.
    pub(super) fn take_out(&mut self, place: usize) -> Sender {
        let visitor = self.visitors.remove(place);
        self.leased_ms = self.leased_ms.max(visitor.leased_ms);
        self.version += 1;
        remember(&mut self.gone, (visitor.sender, visitor.hello_sequence));
        visitor.sender
    }
}

fn remember<T>(list: &mut VecDeque<T>, item: T) {
    list.push_front(item);
    list.truncate(MAX_REMEMBERED);
}
