//! A session that hosts a room: handing vehicles to guests and back, and judging what they report.

use reachbox_agent::{AgentId, Span, Traffic};
use reachbox_sim::{Account, Event, GlobalTime, Member, Plan, Vehicle};

use super::{Action, Session};
use crate::hosting::{
    AgentState, Berth, FromHost, GuestEntry, LEAST_SEAT_PERIOD, State, Tenancy, Tidings, ToHost,
};
use crate::worker_slot::Pilot;
use crate::{Command, Standing, Status, Timebase, WorkerSlot};

/// How far a guest's reports may fall behind before the referee goes on without them.
const MAX_BEHIND: Span = Span::from_secs(3.0);
/// The workers are not told of a smaller correction to the host's time.
const LEAST_CORRECTION_MS: f64 = 1.0;

#[derive(Debug)]
pub(super) struct Room {
    guests: Vec<GuestEntry>,
    /// Where the host was last asked to halt time.
    pub(super) stop: GlobalTime,
    /// The agents as the host was last told them.
    fleet: Vec<Berth>,
}

impl Session {
    /// A new run in a room that has these guests. Its plan has at most
    /// [`MAX_ROOM_AGENTS`](crate::hosting::MAX_ROOM_AGENTS).
    pub fn in_room(
        mut plan: Plan,
        channel: String,
        stopwatch: fn() -> f64,
        guests: Vec<GuestEntry>,
    ) -> Self {
        plan.traffic = Traffic::Plain;
        let mut session = Self::new(plan, channel, stopwatch);
        session.timebase = Timebase::halted(GlobalTime::ZERO, 1.0);
        session.room = Some(Room { guests, stop: GlobalTime::ZERO, fleet: Vec::new() });
        session.begin_epoch();
        session
    }

    /// Whether it hosts a room.
    pub fn has_room(&self) -> bool {
        self.room.is_some()
    }

    /// The guests of its room.
    pub fn guests(&self) -> &[GuestEntry] {
        self.room.as_ref().map_or(&[], |room| &room.guests)
    }

    /// Takes what the host of its room says.
    pub fn handle_host(&mut self, now_ms: f64, FromHost(run, tidings): FromHost) {
        let Some(room) = self.room.as_mut().filter(|_| run == self.channel) else { return };
        match tidings {
            Tidings::Roll { guests, timebase } => {
                room.guests = guests;
                let shift_ms = timebase.when(timebase.stop) - self.timebase.when(timebase.stop);
                if timebase.stop != self.timebase.stop || shift_ms.abs() > LEAST_CORRECTION_MS {
                    self.retime(timebase);
                }
            }
            Tidings::Report { agent, accounts, until, lost_claims } => {
                self.take_accounts(now_ms, agent, accounts, until);
                self.referee.handle_lost_claims(lost_claims);
            }
            Tidings::Slept => self.undo_sleep(now_ms),
        }
        self.settle(now_ms);
    }

    fn take_accounts(
        &mut self,
        now_ms: f64,
        agent: AgentId,
        accounts: Vec<Account>,
        until: GlobalTime,
    ) {
        let now = self.timebase.at(now_ms);
        let plan = self.plan.clone();
        let slot = self.slots.get_mut(&agent).filter(|slot| slot.has_guest());
        let (Some(slot), Some(member)) = (slot, plan.member(agent)) else { return };
        slot.status = Status::Flying;
        slot.unanswered_pings = 0;
        slot.reported_until = slot.reported_until.max(until.min(now + MAX_BEHIND));
        let share_ms = 1e3 / most_events_per_s(&plan, agent);
        for account in accounts {
            let is_safe_claim = account.is_safe_claim();
            let is_bearable = |event: &Event| match event {
                Event::Flew { vehicle, .. } => {
                    vehicle.leg.end - vehicle.leg.start >= LEAST_SEAT_PERIOD
                }
                _ => self.slots[&agent].spend(now_ms, share_ms),
            };
            let Some(event) = account.vetted(&plan, member, now).filter(is_bearable) else {
                self.referee.handle_lost_claims(is_safe_claim.into());
                continue;
            };
            if let Event::Flew { vehicle, .. } = &event {
                let last = self.slots[&agent].vehicle.as_ref();
                if last.is_some_and(|last| vehicle.leg.start < last.leg.end) {
                    continue;
                }
                self.give_up_on_guest(agent, vehicle.leg.start);
            }
            self.note(agent, event);
        }
    }

    /// Has the referee go on without each guest that is away, or far behind.
    pub(super) fn stop_waiting_for_guests(&mut self, now: GlobalTime) {
        let guests = self.slots.iter().filter(|(_, slot)| slot.has_guest());
        let limits = guests.map(|(&agent, slot)| match slot.status {
            Status::Away => (agent, now),
            _ => (agent, now - MAX_BEHIND),
        });
        for (agent, until) in Vec::from_iter(limits) {
            self.give_up_on_guest(agent, until);
        }
    }

    /// Tells the referee that what it lacks of a guest's motion before `until` is unknown.
    pub(super) fn give_up_on_guest(&mut self, agent: AgentId, until: GlobalTime) {
        let Some(slot) = self.slots.get_mut(&agent).filter(|slot| slot.has_guest()) else { return };
        let flown = slot.vehicle.as_ref().map_or(until, |vehicle| vehicle.leg.end);
        self.referee.handle_gap(agent, flown.max(slot.given_up_until)..until);
        slot.given_up_until = slot.given_up_until.max(until);
    }

    /// Takes each vehicle a step towards whoever should have it.
    pub(super) fn seat_guests(&mut self, now_ms: f64) {
        let Some(room) = &self.room else { return };
        let tenancy_of = |member: &Member| {
            let mut seats = room.guests.iter().filter_map(|guest| guest.seat.as_ref());
            seats.find(|(name, _)| *name == member.name).map(|&(_, tenancy)| tenancy)
        };
        let seats = self.plan.members.iter().map(|member| (member.id, tenancy_of(member)));
        for (mut agent, tenancy) in Vec::from_iter(seats) {
            let slot = &mut self.slots[&agent];
            let is_in_doubt = match (slot.pilot, tenancy) {
                (Pilot::Guest(flying), _) => Some(flying) != tenancy,
                (Pilot::Worker | Pilot::Landing, Some(_)) => slot.status != Status::Flying,
                (Pilot::Nobody, _) | (_, None) => false,
            };
            if is_in_doubt {
                agent = self.succeed(now_ms, agent);
            }
            let slot = &mut self.slots[&agent];
            match (slot.pilot, tenancy) {
                (Pilot::Nobody, Some(tenancy)) => self.hand_over(now_ms, agent, tenancy),
                (Pilot::Worker, Some(_)) => {
                    slot.pilot = Pilot::Landing;
                    self.actions.push(Action::Tell(agent, Command::Land));
                }
                _ => {}
            }
        }
    }

    /// Replaces an agent that may have sent sets of a path which is not known here.
    fn succeed(&mut self, now_ms: f64, agent: AgentId) -> AgentId {
        let last = self.slots[&agent].vehicle.clone();
        let (plan, successor) = self.plan.with_successor(agent);
        let now = self.timebase.at(now_ms);
        let member = plan.member(successor).expect("the successor is in its plan");
        let vehicle =
            last.map_or_else(|| Vehicle::new(member, now), |last| last.successor(member, now));
        self.log.note_successor(now, member);
        self.follow_plan(now_ms, plan);
        self.slots[&successor] = WorkerSlot::with(vehicle);
        successor
    }

    fn hand_over(&mut self, now_ms: f64, agent: AgentId, tenancy: Tenancy) {
        let now = self.timebase.at(now_ms);
        let member = self.plan.member(agent).expect("each slot is a member's");
        let slot = &mut self.slots[&agent];
        let vehicle = slot.vehicle.get_or_insert_with(|| Vehicle::new(member, now)).clone();
        slot.status = Status::Flying;
        slot.pilot = Pilot::Guest(tenancy);
        slot.reported_until = now.min(vehicle.leg.end);
        slot.unanswered_pings = 0;
        let brief = self.plan.brief(member).into();
        self.actions.push(Action::Dismiss(agent));
        self.actions.push(Action::Host(ToHost::Fly { tenancy, brief, vehicle: vehicle.into() }));
    }

    /// In a room, everyone hears every set.
    pub(super) fn fit_for_room(&self, mut plan: Plan) -> Plan {
        if self.has_room() {
            plan.traffic = Traffic::Plain;
        }
        plan
    }

    /// For a run that starts, or starts again, with no vehicle in a guest's hands.
    pub(super) fn begin_epoch(&mut self) {
        let Some(room) = &mut self.room else { return };
        room.fleet.clear();
        room.stop = self.timebase.stop;
        self.actions.push(Action::Host(ToHost::Begin { run: self.channel.clone(), at: room.stop }));
        self.tell_host_of_fleet();
    }

    pub(super) fn tell_host_of_fleet(&mut self) {
        let Some(room) = &mut self.room else { return };
        let berth = |member: &Member| Berth {
            id: member.id,
            name: member.name.clone(),
            is_a_seat: member.mission.period >= LEAST_SEAT_PERIOD,
        };
        let fleet = Vec::from_iter(self.plan.members.iter().map(berth));
        if fleet != room.fleet {
            room.fleet.clone_from(&fleet);
            self.actions.push(Action::Host(ToHost::Fleet(fleet)));
        }
    }

    pub(super) fn tell_host_of_state(&mut self, now_ms: f64) {
        if !self.has_room() {
            return;
        }
        let at = self.present(now_ms);
        let safe_until = |agent| {
            let ends = self.plan.subjects(agent).map(|subject| {
                match self.history.standing(agent, subject, at) {
                    Standing::Safe(claim) => Some(claim.until),
                    _ => None,
                }
            });
            ends.min().flatten().map(GlobalTime::secs)
        };
        let agent_state = |member: &Member| {
            let state = self.history.known_state(member.id, at);
            AgentState {
                name: member.name.clone(),
                position: state.map(|state| member.mission.model.position(&state).to_array()),
                safe_until: safe_until(member.id),
            }
        };
        let (_, findings) = self.score();
        self.actions.push(Action::Host(ToHost::State(State {
            t: at.secs(),
            agents: self.plan.members.iter().map(agent_state).collect(),
            false_claims: findings.false_claims,
            violations: findings.violations,
            unjudged: findings.unjudged,
        })));
    }
}

/// Several times what an agent has to tell. More would only keep the page busy.
fn most_events_per_s(plan: &Plan, agent: AgentId) -> f64 {
    let sources = plan.subjects(agent).count() + plan.members.len();
    500.0 + 8.0 * sources as f64 / plan.shortest_period().secs().min(0.2)
}
