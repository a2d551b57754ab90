//! Runs the fleet's workers and the referee, and carries edits to both.

mod guests;
mod settling;
mod time;

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Subject};
use reachbox_sim::{
    Bookmark, Event, Findings, GlobalTime, Highlights, Periods, Plan, Referee, Summary, Vehicle,
};

use self::guests::Room;
pub use self::time::SPEEDS;
use crate::governor::Governor;
use crate::hosting::ToHost;
use crate::lateness::Lateness;
use crate::shortlist::Shortlists;
use crate::sleep::SleepDetector;
use crate::worker_slot::Pilot;
use crate::{Command, History, Log, Order, Report, Revision, Status, Timebase, Tuning, WorkerSlot};

/// How often to call [`Session::handle_beat`].
pub const BEAT_MS: u32 = 500;
const PINGS_PER_BEAT: usize = 32;

/// Something that a session asks of the browser.
#[derive(Clone, Debug)]
pub enum Action {
    /// Start a worker for this agent.
    Spawn(AgentId),
    /// Send it a command.
    Tell(AgentId, Command),
    /// End it, and pass on nothing more from it.
    Dismiss(AgentId),
    /// Tell the host of the session's room.
    Host(ToHost),
}

/// One live run. Each `now_ms` is the page's `performance.now()`.
#[derive(Debug)]
pub struct Session {
    channel: String,
    /// Reads the page's time in the middle of a call, so that none takes long.
    stopwatch: fn() -> f64,
    sleep: SleepDetector,
    has_slept: bool,
    /// The time up to which the page had done its own work, when it last had to leave some.
    overdue: Option<GlobalTime>,
    plan: Rc<Plan>,
    timebase: Timebase,
    /// Until all the first workers have joined, time waits, and this is where it will then run to.
    awaiting_start: Option<GlobalTime>,
    slots: IndexMap<AgentId, WorkerSlot>,
    referee: Referee,
    /// One for each time judged up to, as far back as the history goes. Never empty.
    bookmarks: VecDeque<Bookmark>,
    history: History,
    log: Log,
    actions: Vec<Action>,
    beats: usize,
    governor: Governor,
    lateness: Lateness,
    shortlists: Shortlists,
    room: Option<Room>,
}

impl Session {
    /// A run that plays once its workers have joined `channel`, which no other run may use.
    pub fn new(plan: Plan, channel: String, stopwatch: fn() -> f64) -> Self {
        let plan = Rc::new(plan);
        let ids = || plan.members.iter().map(|member| member.id);
        let referee = Referee::new(&plan, GlobalTime::ZERO);
        let mut governor = Governor::new();
        governor.ease_in(plan.members.len());
        Self {
            channel,
            stopwatch,
            sleep: SleepDetector::default(),
            has_slept: false,
            overdue: None,
            timebase: Timebase::halted(GlobalTime::ZERO, governor.speed()),
            awaiting_start: Some(plan.end),
            slots: ids().map(|id| (id, WorkerSlot::new())).collect(),
            bookmarks: [referee.bookmark(None)].into(),
            referee,
            history: History::new(plan.clone(), GlobalTime::ZERO),
            log: Log::default(),
            beats: 0,
            governor,
            lateness: Lateness::default(),
            shortlists: Shortlists::default(),
            room: None,
            actions: ids().map(Action::Spawn).collect(),
            plan,
        }
    }

    /// The plan as last edited.
    pub fn plan(&self) -> &Rc<Plan> {
        &self.plan
    }

    /// How time runs.
    pub fn timebase(&self) -> &Timebase {
        &self.timebase
    }

    /// An agent's worker.
    pub fn slot(&self, agent: AgentId) -> Option<&WorkerSlot> {
        self.slots.get(&agent)
    }

    /// The recent past.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// What has happened, in sentences.
    pub fn log(&self) -> &Log {
        &self.log
    }

    /// The outcome so far.
    pub fn summary(&self) -> Summary {
        self.referee.summary()
    }

    /// What stands out so far.
    pub fn highlights(&self) -> &Highlights {
        self.referee.highlights()
    }

    /// The summary's periods and findings, which are quick to get for any fleet.
    pub fn score(&self) -> (Periods, Findings) {
        self.referee.score()
    }

    /// An agent's subjects, less some that are sure to be safe at a moment.
    pub fn shortlist(&self, agent: AgentId, at: GlobalTime) -> Rc<[Subject]> {
        self.shortlists.get(&self.history, agent, at)
    }

    /// How many workers are no longer starting.
    pub fn workers_started(&self) -> usize {
        self.slots.values().filter(|slot| slot.status != Status::Starting).count()
    }

    /// Whether time has yet to start, as workers are joining.
    pub fn is_starting(&self) -> bool {
        self.awaiting_start.is_some()
    }

    /// What the browser should do now.
    pub fn poll_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.actions)
    }

    /// A command as it is sent. A worker's portion is its part of the fleet's load, or an equal
    /// part if that is more.
    pub fn order(&self, now_ms: f64, agent: AgentId, command: Command) -> Order {
        /// What each worker counts as asking for at least, so that an idle fleet shares equally.
        const LEAST_LOAD: f64 = 0.005;
        let load_of = |slot: &WorkerSlot| match slot.status {
            Status::Flying => slot.load.max(LEAST_LOAD),
            _ => LEAST_LOAD,
        };
        let fleet_load: f64 = self.slots.values().map(load_of).sum();
        let own_part = self.slots.get(&agent).map_or(0.0, |slot| load_of(slot) / fleet_load);
        let equal_part = 1.0 / self.slots.len().max(1) as f64;
        Order { page_ms: now_ms, portion: own_part.max(equal_part), command }
    }

    /// Takes an edit, which must be [`Plan::revised`] from [`Self::plan`].
    pub fn handle_plan(&mut self, now_ms: f64, plan: Plan) {
        self.follow_plan(now_ms, plan);
        self.settle(now_ms);
    }

    fn follow_plan(&mut self, now_ms: f64, plan: Plan) {
        let now = self.timebase.at(now_ms);
        let plan = Rc::new(self.fit_for_room(plan));
        let old = std::mem::replace(&mut self.plan, plan.clone());
        self.tell_host_of_fleet();
        let actions_before = self.actions.len();
        for member in &old.members {
            let Some(kept) = plan.member(member.id) else {
                self.give_up_on_guest(member.id, now);
                self.slots.shift_remove(&member.id);
                self.actions.push(Action::Dismiss(member.id));
                continue;
            };
            let Some(slot) = self.slots.get_mut(&member.id) else { continue };
            if let Some(vehicle) = &mut slot.vehicle {
                vehicle.autopilot.reroute(&member.mission.waypoints, &kept.mission.waypoints);
            }
            let [before, after] = [old.brief(member), plan.brief(kept)];
            if !slot.is_orphaned() && after != before {
                let revision = Revision::new(&before, after).into();
                self.actions.push(match slot.has_guest() {
                    true => Action::Host(ToHost::Replan(member.id, revision)),
                    false => Action::Tell(member.id, Command::Replan(revision)),
                });
            }
        }

        for member in plan.members.iter().filter(|member| old.member(member.id).is_none()) {
            self.slots.insert(member.id, WorkerSlot::new());
            self.actions.push(Action::Spawn(member.id));
        }
        self.governor.ease_in(self.actions.len() - actions_before);
        self.follow_governor(now_ms);
        self.referee.handle_plan(&plan, now);
        self.history.note_plan(now, plan.clone());
        self.log.note_plan(now, &old, &plan);
        if self.stop() == old.end && plan.end != old.end {
            self.run_to(now_ms, plan.end);
        }
    }

    /// Takes a worker's report.
    pub fn handle_report(&mut self, now_ms: f64, agent: AgentId, report: Report) {
        let Some(slot) = self.slots.get_mut(&agent).filter(|slot| !slot.has_guest()) else {
            return;
        };
        slot.unanswered_pings = 0;
        match (report, &slot.status) {
            (Report::Loaded, Status::Starting) => {
                self.actions.push(Action::Tell(agent, Command::Join(self.channel.clone())));
            }
            (Report::Joined, Status::Starting) => slot.status = Status::Joined,
            (Report::Landed, Status::Flying) => {
                slot.status = Status::Starting;
                slot.pilot = Pilot::Nobody;
                self.actions.extend([Action::Dismiss(agent), Action::Spawn(agent)]);
            }
            (Report::Progress { events, until, timings, memory_bytes, load }, Status::Flying) => {
                slot.reported_until = until;
                slot.timings = timings;
                slot.memory_bytes = memory_bytes;
                slot.load = load;
                for event in events {
                    // A scheduled crash makes periods late, and is no fault of the machine.
                    if let Event::Verified { at, late, .. } = event
                        && self.plan.member(agent).is_some_and(|member| !member.is_down(at))
                        && self.slots[&agent].vehicle.as_ref().is_some_and(|v| !v.leg.has_stalled())
                    {
                        self.lateness.note_period(late);
                    }
                    self.note(agent, event);
                }
                let known = self.slots[&agent].known_until().unwrap_or(until);
                self.slow_down_if_behind(now_ms, self.overdue.unwrap_or(known).min(known));
            }
            _ => {}
        }
        self.settle(now_ms);
    }

    /// Gives up on a worker. Its vehicle brakes to rest, and its peers' verdicts on it run out.
    pub fn handle_failure(&mut self, now_ms: f64, agent: AgentId, reason: &str) {
        let (Some(slot), Some(member)) = (self.slots.get_mut(&agent), self.plan.member(agent))
        else {
            return;
        };
        if slot.has_guest() {
            slot.status = Status::Away;
            return;
        }
        let now = self.timebase.at(now_ms);
        if slot.status == Status::Flying {
            let last_sent = now + Tuning::of(self.plan.traffic).dismissal;
            slot.reported_until = slot.reported_until.max(last_sent);
        }
        slot.status = Status::Failed(reason.to_owned());
        slot.vehicle.get_or_insert_with(|| Vehicle::new(member, now));
        self.actions.push(Action::Dismiss(agent));
        self.log.note_failure(now, &member.name, reason);
        self.settle(now_ms);
    }

    /// Starts a new worker for an agent whose worker failed.
    pub fn restart(&mut self, agent: AgentId) {
        if let Some(slot @ WorkerSlot { status: Status::Failed(_), .. }) =
            self.slots.get_mut(&agent)
        {
            slot.status = Status::Starting;
            slot.unanswered_pings = 0;
            self.actions.push(Action::Spawn(agent));
        }
    }

    /// Pings the workers, and gives up on those that have stopped answering.
    pub fn handle_beat(&mut self, now_ms: f64) {
        self.lateness.note_beat();
        self.governor.note_beat(now_ms, !self.is_starting() && self.is_playing(now_ms));
        self.follow_governor(now_ms);
        for slot in self.slots.values_mut() {
            slot.unanswered_pings += 1;
        }
        let silent = self.slots.iter().filter(|(_, slot)| slot.is_unresponsive(self.slots.len()));
        for agent in silent.map(|(&agent, _)| agent).collect::<Vec<_>>() {
            self.handle_failure(now_ms, agent, "it stopped answering");
        }
        // Waking a thread is dear, so a large fleet's workers that are heard from take turns.
        self.beats += 1;
        let turns = self.slots.len().div_ceil(PINGS_PER_BEAT);
        for (place, (&agent, slot)) in self.slots.iter().enumerate() {
            let is_due = slot.unanswered_pings > 1 || (self.beats + place).is_multiple_of(turns);
            if is_due && !slot.has_guest() {
                self.actions.push(Action::Tell(agent, Command::Ping));
            }
        }
        self.settle(now_ms);
        if let Some(overdue) = self.overdue {
            self.slow_down_if_behind(now_ms, overdue);
        }
        self.tell_host_of_state(now_ms);
        self.history.forget_before(self.referee.judged_until());
        let since = self.history.since();
        self.bookmarks
            .drain(..self.bookmarks.partition_point(|mark| mark.at <= since).saturating_sub(1));
    }

    fn tuning(&self) -> Tuning {
        Tuning::of(self.plan.traffic)
    }

    fn note(&mut self, agent: AgentId, event: Event) {
        let slot = &mut self.slots[&agent];
        if let Event::Flew { vehicle, .. } = &event {
            slot.vehicle = Some(Vehicle::clone(vehicle));
        }
        match slot.has_guest() {
            true => self.referee.handle_remote_event(agent, &event),
            false => self.referee.handle_event(agent, &event),
        }
        self.log.note_event(&self.plan, &self.history, agent, &event);
        self.history.note_event(agent, event);
    }
}
