//! A guest's node, flown by the guest's idea of global time.

use indexmap::IndexMap;
use reachbox_agent::{AgentId, ReachSet, Receipt, Span, Subject, Tier};
use reachbox_reach::Budget;
use reachbox_sim::{
    Account, Brief, Claim, Delivery, Envelope, Event, Fate, GlobalTime, Host, Node,
};
use reachbox_topics::{Allowance, GUEST_LIMITS};

use super::lease::Time;
use crate::message::Flight;
use crate::{DRIFT, Device, Report};

/// A node that is behind catches up for this long at a time.
const SLICE_MS: f64 = 25.0;
/// Motion that is older than this is not reported: the referee has gone on without it.
const STALE: Span = Span::from_secs(3.0);
/// A new bound has every verdict checked again, so it is taken with room to grow, and is lowered
/// only when it is far too wide.
const HEADROOM: f64 = 1.25;
const TOO_WIDE: f64 = 1.8;
const LEAST_HEADROOM_MS: f64 = 0.5;
/// How many of a peer's sets may wait in the scenario's delay, and still be drawn once taken.
const MAX_WAITING: usize = 32;

#[derive(Debug)]
pub(super) struct Cockpit {
    /// The flight's number, and its epoch.
    pub(super) flight: u32,
    pub(super) epoch: u32,
    pub(super) node: Node,
    first_tick: GlobalTime,
    /// As the host gave it.
    pub(super) brief: Brief,
    is_brief_new: bool,
    /// What the node's δ has on top of the scenario's.
    pub(super) added_bound: Span,
    /// Whether it has been without the time since it last flew.
    is_lapsed: bool,
    /// For each peer, by global time: while that stands, sets only pile up.
    intakes: IndexMap<AgentId, Allowance>,
    pub(super) logbook: Logbook,
}

/// What the node has said.
#[derive(Debug, Default)]
pub(super) struct Logbook {
    /// On each subject, the longest safe verdict while that lasts, and otherwise the latest.
    pub(super) verdicts: IndexMap<Subject, Claim>,
    /// The newest set that the agent holds of itself and of each peer.
    pub(super) sets: IndexMap<AgentId, ReachSet>,
    waiting: IndexMap<AgentId, Vec<Envelope>>,
    pub(super) unsent: Vec<Envelope>,
    unreported: Vec<Account>,
    /// Whether those include a tick, and whether the last tick was stale.
    pub(super) has_ticked: bool,
    is_stale: bool,
    reported_claims: u32,
}

impl Cockpit {
    pub(super) fn new(Flight { number, epoch, brief, vehicle }: Flight) -> Self {
        Self {
            flight: number,
            epoch,
            first_tick: vehicle.leg.end,
            node: Node::new(brief.clone(), vehicle),
            brief,
            is_brief_new: false,
            added_bound: Span::ZERO,
            is_lapsed: false,
            intakes: IndexMap::new(),
            logbook: Logbook::default(),
        }
    }

    pub(super) fn set_brief(&mut self, brief: Brief) {
        self.brief = brief;
        self.is_brief_new = true;
    }

    /// With no time, it can prove nothing and show no proof. Its vehicle brakes from its next tick.
    pub(super) fn lapse(&mut self) {
        self.is_lapsed = true;
        self.logbook.verdicts.clear();
        self.logbook.sets.clear();
    }

    /// The time that it takes it to be, which never goes back.
    pub(super) fn now(&self, time: &Time) -> GlobalTime {
        // A node's own time starts at its first tick, which may be yet to come.
        let reached = Some(self.node.reported_until()).filter(|&until| until > self.first_tick);
        time.now().max(reached.unwrap_or_default())
    }

    pub(super) fn handle_envelope(&mut self, device: &impl Device, time: Time, envelope: Envelope) {
        let intake = self.intakes.entry(envelope.set.agent);
        let intake = intake.or_insert_with(|| Allowance::new(GUEST_LIMITS));
        if !intake.spend(time.now().secs(), envelope.bytes.len()) {
            return;
        }
        self.prepare(device, time);
        let (node, mut panel) = self.parts(device, time);
        node.handle_envelope(&envelope, &mut panel);
        let waiting = self.logbook.waiting.entry(envelope.set.agent).or_default();
        waiting.insert(0, envelope);
        waiting.truncate(MAX_WAITING);
    }

    pub(super) fn handle_wake(&mut self, device: &impl Device, time: Time) {
        self.prepare(device, time);
        let (node, mut panel) = self.parts(device, time);
        node.handle_wake(time.stop(), &mut panel);
    }

    /// Forgets the peers that are no longer in the fleet.
    pub(super) fn keep_to(&mut self, is_in_fleet: impl Fn(AgentId) -> bool) {
        self.intakes.retain(|&agent, _| is_in_fleet(agent));
        self.logbook.sets.retain(|&agent, _| is_in_fleet(agent));
        self.logbook.waiting.retain(|&agent, _| is_in_fleet(agent));
    }

    pub(super) fn take_report(&mut self) -> Report {
        let logbook = &mut self.logbook;
        let accounts = std::mem::take(&mut logbook.unreported);
        let earlier_claims = logbook.reported_claims;
        let claims = accounts.iter().filter(|account| account.is_safe_claim()).count();
        logbook.reported_claims = earlier_claims.saturating_add(claims as u32);
        logbook.has_ticked = false;
        Report { flight: self.flight, accounts, until: self.node.reported_until(), earlier_claims }
    }

    /// Gives the node the brief and the δ that it must have before it does anything.
    fn prepare(&mut self, device: &impl Device, time: Time) {
        let now = self.now(&time);
        if std::mem::take(&mut self.is_lapsed) {
            self.node.suspend(now);
        }
        // The bound grows until the next exchange, so it is taken at the end of a set that starts now.
        let needed_ms = time.bound_ms(now) + DRIFT * self.brief.member.horizon.ms();
        let ample_ms = HEADROOM * needed_ms + LEAST_HEADROOM_MS;
        let fits = (needed_ms..=TOO_WIDE * ample_ms).contains(&self.added_bound.ms());
        if fits && !self.is_brief_new {
            return;
        }
        if !fits {
            self.added_bound = Span::from_ms(ample_ms);
        }
        self.is_brief_new = false;
        let mut brief = self.brief.clone();
        brief.config.clock_bound = brief.config.clock_bound + self.added_bound;
        let (node, mut panel) = self.parts(device, time);
        node.handle_brief(brief, &mut panel);
    }

    fn parts<'a, D>(&'a mut self, device: &'a D, time: Time) -> (&'a mut Node, Panel<'a, D>) {
        let Self { node, logbook, brief, .. } = self;
        let id = brief.member.id;
        (node, Panel { device, time, id, logbook })
    }
}

/// What the node runs on.
struct Panel<'a, D> {
    device: &'a D,
    time: Time,
    id: AgentId,
    logbook: &'a mut Logbook,
}

impl<'a, D: Device> Host for Panel<'a, D> {
    fn now(&self) -> GlobalTime {
        self.time.at(self.device.steady_ms())
    }

    fn budget(&self, ms: f64) -> impl Budget + use<'a, D> {
        self.device.budget(ms)
    }

    fn has_time(&self) -> bool {
        self.device.steady_ms() < self.time.steady_ms + SLICE_MS
    }

    fn broadcast(&mut self, envelope: Envelope, _: Tier) {
        self.logbook.unsent.push(envelope);
    }

    /// In a room, everyone hears every set.
    fn listen(&mut self, _: AgentId, _: Tier) {}

    fn report(&mut self, event: Event) {
        self.logbook.note(self.id, self.time.now(), event);
    }
}

impl Logbook {
    fn note(&mut self, own: AgentId, now: GlobalTime, event: Event) {
        match &event {
            Event::Flew { vehicle, .. } => {
                self.is_stale = vehicle.leg.end + STALE < now;
                self.has_ticked |= !self.is_stale;
            }
            Event::Verified { set: Some(set), .. } => _ = self.sets.insert(own, set.clone()),
            Event::Heard(Delivery { set: id, fate: Fate::Read(Receipt::Taken), .. }) => {
                let mut waiting = self.waiting.get(&id.agent).into_iter().flatten();
                let envelope = waiting.find(|envelope| envelope.set == *id);
                let set = envelope.and_then(|envelope| envelope.bytes.decode().ok());
                self.sets.extend(set.map(|set| (id.agent, ReachSet::clone(&set))));
            }
            Event::Claimed(claim) => {
                let kept = self.verdicts.get(&claim.finding.subject);
                let end = |claim: &Claim| claim.finding.verdict.until().unwrap_or(claim.reading);
                if kept.is_none_or(|kept| !kept.is_safe() || end(kept) <= end(claim)) {
                    self.verdicts.insert(claim.finding.subject, claim.clone());
                }
            }
            // Verdicts under the old δ or the old rules are no longer shown.
            Event::Replanned => self.verdicts.clear(),
            Event::Verified { .. } | Event::Heard(_) => {}
        }
        let is_of_a_tick = matches!(event, Event::Flew { .. } | Event::Verified { .. });
        if !(self.is_stale && is_of_a_tick) {
            self.unreported.push(event.into());
        }
    }
}
