//! One agent's place in a session: the state of its worker or guest, and who flies its vehicle.

use reachbox_reach::{Budget, WorkBudget};
use reachbox_sim::timing::Timings;
use reachbox_sim::{Duty, Event, GlobalTime, Member, Vehicle};

use crate::hosting::Tenancy;

/// How many pings in a row a worker may miss while it flies, and while it starts.
const PATIENCE: u32 = 8;
const PATIENCE_AT_START: u32 = 60;
/// For how many beats a guest may be silent before the referee goes on without it.
const PATIENCE_WITH_GUESTS: u32 = 5;
/// After a quiet time, a guest may tell this long's worth of events at once.
const BURST_MS: f64 = 4_000.0;
/// The share of a period, and the most time, that the page gives to flying it for a vehicle.
const CARRYING_SHARE: f64 = 0.25;
const MAX_CARRYING_MS: f64 = 100.0;

/// The state of an agent's worker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It is loading, or joining the channel.
    Starting,
    /// It has joined, and waits for the others.
    Joined,
    /// It flies the vehicle and verifies.
    Flying,
    /// A guest has the vehicle, and has stopped reporting.
    Away,
    /// It is gone, for this reason.
    Failed(String),
}

/// Who may have flown a vehicle further than the session knows, and sent sets of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pilot {
    Nobody,
    Worker,
    /// A worker that has been told to land.
    Landing,
    Guest(Tenancy),
}

/// One agent's place in a session.
#[derive(Debug)]
pub struct WorkerSlot {
    /// The state of its worker.
    pub status: Status,
    /// How long its worker takes over each stage.
    pub timings: Timings,
    /// The size of its worker's wasm memory.
    pub memory_bytes: u32,
    /// The share of recent time that its worker was at work.
    pub(crate) load: f64,
    pub(crate) pilot: Pilot,
    /// The referee has been told not to wait for a guest's motion before this time.
    pub(crate) given_up_until: GlobalTime,
    /// The page time by which a guest would have told all that it has, at the rate allowed.
    told_by_ms: f64,
    /// As of the last tick. `None` before it has taken off.
    pub(crate) vehicle: Option<Vehicle>,
    /// For a worker that has failed, the last time at which it may have run.
    pub(crate) reported_until: GlobalTime,
    /// Counted in pings, not time, so that a page that was itself asleep blames nobody.
    pub(crate) unanswered_pings: u32,
    /// Its model asks too much of the page, so without a worker the vehicle stalls.
    is_too_slow_to_carry: bool,
}

impl WorkerSlot {
    pub(crate) fn new() -> Self {
        Self {
            status: Status::Starting,
            timings: Timings::default(),
            memory_bytes: 0,
            load: 0.0,
            pilot: Pilot::Nobody,
            given_up_until: GlobalTime::ZERO,
            told_by_ms: 0.0,
            vehicle: None,
            reported_until: GlobalTime::ZERO,
            unanswered_pings: 0,
            is_too_slow_to_carry: false,
        }
    }

    /// One whose worker is to take over this vehicle.
    pub(crate) fn with(vehicle: Vehicle) -> Self {
        Self { vehicle: Some(vehicle), ..Self::new() }
    }

    /// In a large fleet, an answer may wait long behind the reports of others.
    pub(crate) fn is_unresponsive(&self, agents: usize) -> bool {
        let missed = self.unanswered_pings.saturating_sub(agents as u32 / 10);
        match self.status {
            Status::Starting => missed > PATIENCE_AT_START,
            Status::Flying if self.has_guest() => self.unanswered_pings > PATIENCE_WITH_GUESTS,
            Status::Flying => missed > PATIENCE,
            Status::Joined | Status::Away | Status::Failed(_) => false,
        }
    }

    /// Whether a guest of the room flies the vehicle.
    pub fn has_guest(&self) -> bool {
        matches!(self.pilot, Pilot::Guest(_))
    }

    /// Counts one of a guest's events as taking `share_ms`, unless it has told too many. Says whether it did.
    pub(crate) fn spend(&mut self, now_ms: f64, share_ms: f64) -> bool {
        let told_by_ms = self.told_by_ms.max(now_ms) + share_ms;
        let is_within = told_by_ms <= now_ms + BURST_MS;
        if is_within {
            self.told_by_ms = told_by_ms;
        }
        is_within
    }

    /// Whether a worker flies it.
    pub(crate) fn has_worker(&self) -> bool {
        self.status == Status::Flying && !self.has_guest()
    }

    /// Whether the page must fly it. A guest that is away may still be flying it, so nobody else does.
    pub(crate) fn is_orphaned(&self) -> bool {
        self.status != Status::Flying && !self.has_guest()
    }

    /// The time before which all that the referee needs of this agent is known, if that is a limit.
    pub(crate) fn known_until(&self) -> Option<GlobalTime> {
        let flown = self.vehicle.as_ref()?.leg.end;
        let known = if self.is_orphaned() { flown } else { flown.min(self.reported_until) };
        Some(known.max(self.given_up_until))
    }

    /// Flies one period, unverified, of a vehicle that has no worker.
    pub(crate) fn carry(&mut self, member: &Member, seed: u64) -> Vec<Event> {
        let Some(vehicle) = &mut self.vehicle else { return Vec::new() };
        // The worker's last reports may have been lost with it, after its peers got their sets.
        // Flying those ticks as the worker would have keeps the sets true.
        // A guard's choices cannot be known here, and its sets allow for any input.
        let flown_by_worker = !member.guard
            && !member.is_down(vehicle.leg.end)
            && vehicle.leg.start <= self.reported_until;
        let duty = if flown_by_worker { Duty::Route } else { Duty::Brake };
        let tick = if self.is_too_slow_to_carry {
            vehicle.stall(member)
        } else {
            let budget_ms = (CARRYING_SHARE * member.mission.period.ms()).min(MAX_CARRYING_MS);
            let mut budget = WorkBudget::from_ms(budget_ms);
            let tick = vehicle.tick_within(&mut budget, member, seed, duty);
            self.is_too_slow_to_carry = !budget.spend(1);
            tick
        };
        let unverified = Event::Verified { at: vehicle.leg.start, set: None, late: true };
        vec![vehicle.report(member, tick), unverified]
    }
}
