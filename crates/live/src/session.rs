//! Runs the fleet's workers and the referee, and carries edits to both.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Span};
use reachbox_sim::{Bookmark, Event, GlobalTime, Plan, Referee, Summary, Vehicle};

use crate::{Command, History, Log, Post, Report, Status, Timebase};

/// How often to call [`Session::handle_beat`].
pub const BEAT_MS: u32 = 500;
/// Every agent hears every other, and a browser's channel collapses soon after this many.
pub const MAX_AGENTS: usize = 64;
/// The page shows the run this far behind, by when the workers' reports have come.
const LAG_MS: f64 = 60.0;
/// How old, in real time, a report may be when it is read.
const MAX_BACKLOG_MS: f64 = 1_000.0;
/// How much further a run goes when it is played past its end.
const OVERTIME: Span = Span::from_secs(3600.0);

/// Something that a session asks of the browser.
#[derive(Clone, Debug)]
pub enum Action {
    /// Start a worker for this agent.
    Spawn(AgentId),
    /// Send it a command.
    Tell(AgentId, Command),
    /// End it, and pass on nothing more from it.
    Dismiss(AgentId),
}

/// One live run. Each `now_ms` is the page's `performance.now()`.
#[derive(Debug)]
pub struct Session {
    channel: String,
    plan: Rc<Plan>,
    timebase: Timebase,
    /// Until all the first workers have joined, time waits, and this is where it will then run to.
    awaiting_start: Option<GlobalTime>,
    posts: IndexMap<AgentId, Post>,
    referee: Referee,
    /// One for each time judged up to, as far back as the history goes. Never empty.
    bookmarks: VecDeque<Bookmark>,
    history: History,
    log: Log,
    actions: Vec<Action>,
    /// When it last lowered the speed of itself.
    slowed_ms: f64,
}

impl Session {
    /// A run that plays once its workers have joined `channel`, which no other run may use.
    pub fn new(plan: Plan, channel: String) -> Self {
        let plan = Rc::new(plan);
        let ids = || plan.members.iter().map(|member| member.id);
        let referee = Referee::new(&plan, GlobalTime::ZERO);
        Self {
            channel,
            timebase: Timebase::halted(GlobalTime::ZERO, 1.0),
            awaiting_start: Some(plan.end),
            posts: ids().map(|id| (id, Post::new())).collect(),
            bookmarks: [referee.bookmark()].into(),
            referee,
            history: History::new(plan.clone()),
            log: Log::default(),
            slowed_ms: f64::NEG_INFINITY,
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
    pub fn post(&self, agent: AgentId) -> Option<&Post> {
        self.posts.get(&agent)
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

    /// Whether time has yet to start, as workers are joining.
    pub fn is_starting(&self) -> bool {
        self.awaiting_start.is_some()
    }

    /// Whether time runs, or will once the workers have joined.
    pub fn is_playing(&self, now_ms: f64) -> bool {
        self.timebase.at(now_ms) < self.stop()
    }

    /// The latest moment worth showing.
    pub fn present(&self, now_ms: f64) -> GlobalTime {
        let shown = self.timebase.at(now_ms - LAG_MS);
        if shown < self.timebase.stop {
            return shown;
        }
        // A worker hears of a pause a little late, and dates what it does next from there.
        self.posts.values().map(|post| post.reported_until).fold(shown, Ord::max)
    }

    /// What the browser should do now.
    pub fn poll_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.actions)
    }

    /// Runs to the scenario's end or, from there, on past it.
    pub fn play(&mut self, now_ms: f64) {
        let now = self.timebase.at(now_ms);
        self.run_to(now_ms, if now < self.plan.end { self.plan.end } else { now + OVERTIME });
    }

    /// Halts time.
    pub fn pause(&mut self, now_ms: f64) {
        self.run_to(now_ms, self.timebase.at(now_ms));
    }

    /// Runs for the shortest control period in the fleet, then halts.
    pub fn step(&mut self, now_ms: f64) {
        let (now, period) = (self.timebase.at(now_ms), self.plan.shortest_period());
        // Quick presses add up, each going on from where the last will stop.
        let from = Some(self.stop()).filter(|&stop| stop - now <= period * 10).unwrap_or(now);
        self.run_to(now_ms, from + period);
    }

    /// Sets how many simulated seconds pass in a real one.
    pub fn set_speed(&mut self, now_ms: f64, speed: f64) {
        self.retime(self.timebase.continued(now_ms, speed, self.timebase.stop));
    }

    /// The moments that [`Self::rewind`] can go back to.
    pub fn past(&self) -> RangeInclusive<GlobalTime> {
        let since = self.history.since();
        // Each vehicle is taken up from the end of its period before.
        let periods =
            self.history.plan_at(since).members.iter().map(|member| member.mission.period);
        let margin = periods.max().filter(|_| since > GlobalTime::ZERO).unwrap_or_default();
        let judged = self.referee.judged_until();
        (since + margin).min(judged)..=judged
    }

    /// Makes a past moment the present, paused, under the plan that was then in force. New workers
    /// on a new `channel` fly the period in progress again, and are given what their agents knew.
    pub fn rewind(&mut self, at: GlobalTime, channel: String) {
        let at = at.clamp(*self.past().start(), *self.past().end());
        self.bookmarks.truncate(self.bookmarks.partition_point(|mark| mark.at <= at).max(1));
        let bookmark = &self.bookmarks[self.bookmarks.len() - 1];
        let members = &self.history.plan_at(at).members;
        let vehicles: Vec<_> =
            members.iter().map(|member| self.history.vehicle_before(member, at)).collect();
        let undone = self.history.rewind(at, bookmark.at);
        self.plan = self.history.plan_at(at).clone();
        self.referee.rewind(bookmark, &self.plan, at, &undone);
        self.log.rewind(at, bookmark.at);

        // What is due exactly where time halts is not done, and a tick at `at` must be.
        let resume = at + Span::MICROSECOND;
        self.timebase = Timebase::halted(resume, self.timebase.speed);
        (self.channel, self.awaiting_start) = (channel, Some(resume));
        self.actions = std::mem::take(&mut self.posts).into_keys().map(Action::Dismiss).collect();
        for (member, vehicle) in self.plan.members.iter().zip(vehicles) {
            self.posts.insert(member.id, Post { vehicle: Some(vehicle), ..Post::new() });
            self.actions.push(Action::Spawn(member.id));
        }
    }

    /// Takes an edit, which must be [`Plan::revised`] from [`Self::plan`].
    pub fn handle_plan(&mut self, now_ms: f64, plan: Plan) {
        let (now, old) = (self.timebase.at(now_ms), std::mem::replace(&mut self.plan, plan.into()));
        let plan = self.plan.clone();
        for member in &old.members {
            let Some(kept) = plan.member(member.id) else {
                self.posts.shift_remove(&member.id);
                self.actions.push(Action::Dismiss(member.id));
                continue;
            };
            if let Some(vehicle) = self.posts.get_mut(&member.id).and_then(|p| p.vehicle.as_mut()) {
                vehicle.autopilot.reroute(&member.mission.waypoints, &kept.mission.waypoints);
            }
        }
        self.tell_all(&Command::Replan(plan.clone()));
        for member in plan.members.iter().filter(|member| old.member(member.id).is_none()) {
            self.posts.insert(member.id, Post::new());
            self.actions.push(Action::Spawn(member.id));
        }
        self.referee.handle_plan(&plan, now);
        self.history.note_plan(now, plan.clone());
        self.log.note_plan(now, &old, &plan);
        if self.stop() == old.end && plan.end != old.end {
            self.run_to(now_ms, plan.end);
        }
        self.settle(now_ms);
    }

    /// Takes a worker's report.
    pub fn handle_report(&mut self, now_ms: f64, agent: AgentId, report: Report) {
        let Some(post) = self.posts.get_mut(&agent) else { return };
        post.unanswered_pings = 0;
        match (report, &post.status) {
            (Report::Loaded, Status::Starting) => {
                self.actions.push(Action::Tell(agent, Command::Join(self.channel.clone())));
            }
            (Report::Joined, Status::Starting) => post.status = Status::Joined,
            (Report::Progress { events, until, timings }, Status::Flying) => {
                (post.reported_until, post.timings) = (until, timings);
                events.into_iter().for_each(|event| self.note(agent, event));
                self.slow_down_if_behind(now_ms, until);
            }
            _ => {}
        }
        self.settle(now_ms);
    }

    /// Gives up on a worker. Its vehicle brakes to rest, and its peers' verdicts on it run out.
    pub fn handle_failure(&mut self, now_ms: f64, agent: AgentId, reason: &str) {
        let (Some(post), Some(member)) = (self.posts.get_mut(&agent), self.plan.member(agent))
        else {
            return;
        };
        let now = self.timebase.at(now_ms);
        if std::mem::replace(&mut post.status, Status::Failed(reason.to_owned())) == Status::Flying
        {
            post.reported_until = post.reported_until.max(now);
        }
        post.vehicle.get_or_insert_with(|| Vehicle::new(member, now));
        self.actions.push(Action::Dismiss(agent));
        self.log.note_failure(now, &member.name, reason);
        self.settle(now_ms);
    }

    /// Starts a new worker for an agent whose worker failed.
    pub fn restart(&mut self, agent: AgentId) {
        if let Some(post @ Post { status: Status::Failed(_), .. }) = self.posts.get_mut(&agent) {
            (post.status, post.unanswered_pings) = (Status::Starting, 0);
            self.actions.push(Action::Spawn(agent));
        }
    }

    /// Pings the workers, and gives up on those that have stopped answering.
    pub fn handle_beat(&mut self, now_ms: f64) {
        self.posts.values_mut().for_each(|post| post.unanswered_pings += 1);
        let silent = self.posts.iter().filter(|(_, post)| post.is_unresponsive());
        for agent in silent.map(|(&agent, _)| agent).collect::<Vec<_>>() {
            self.handle_failure(now_ms, agent, "it stopped answering");
        }
        self.actions.extend(self.posts.keys().map(|&agent| Action::Tell(agent, Command::Ping)));
        self.settle(now_ms);
        self.history.forget_before(self.referee.judged_until());
        let since = self.history.since();
        self.bookmarks
            .drain(..self.bookmarks.partition_point(|mark| mark.at <= since).saturating_sub(1));
    }

    /// Reports that are old when they are read are piling up, and would in the end freeze the page.
    fn slow_down_if_behind(&mut self, now_ms: f64, reported: GlobalTime) {
        let (speed, now) = (self.timebase.speed, self.timebase.at(now_ms));
        if speed > 1.0
            && now_ms - self.slowed_ms > MAX_BACKLOG_MS
            && (now - reported).ms() > MAX_BACKLOG_MS * speed
        {
            self.slowed_ms = now_ms;
            self.set_speed(now_ms, (speed / 2.0).max(1.0));
            self.log.note_slowed(reported, speed);
        }
    }

    fn stop(&self) -> GlobalTime {
        self.awaiting_start.unwrap_or(self.timebase.stop)
    }

    fn run_to(&mut self, now_ms: f64, stop: GlobalTime) {
        match &mut self.awaiting_start {
            Some(first_stop) => *first_stop = stop,
            None => self.retime(self.timebase.continued(now_ms, self.timebase.speed, stop)),
        }
    }

    fn retime(&mut self, timebase: Timebase) {
        self.timebase = timebase;
        self.tell_all(&Command::Retime(timebase));
    }

    fn tell_all(&mut self, command: &Command) {
        let flying = self.posts.iter().filter(|(_, post)| post.status == Status::Flying);
        self.actions.extend(flying.map(|(&agent, _)| Action::Tell(agent, command.clone())));
    }

    fn note(&mut self, agent: AgentId, event: Event) {
        if let (Event::Flew { vehicle, .. }, Some(post)) = (&event, self.posts.get_mut(&agent)) {
            post.vehicle = Some(Vehicle::clone(vehicle));
        }
        self.referee.handle_event(agent, &event);
        self.log.note_event(&self.plan, &self.history, agent, &event);
        self.history.note_event(agent, event);
    }

    /// Starts time and workers that are ready, carries orphaned vehicles on, and judges all that is known.
    fn settle(&mut self, now_ms: f64) {
        if self.is_starting() && self.posts.values().any(|post| post.status == Status::Starting) {
            return;
        }
        let rejoining = self.awaiting_start.take().map(|stop| self.run_to(now_ms, stop)).is_none();
        let (now, plan) = (self.timebase.at(now_ms), self.plan.clone());
        for member in &plan.members {
            let Some(post) = self.posts.get_mut(&member.id) else { continue };
            if post.status == Status::Joined {
                let (agent, plan, timebase) = (member.id, plan.clone(), self.timebase);
                let vehicle =
                    post.vehicle.get_or_insert_with(|| Vehicle::new(member, now)).clone().into();
                let backlog = if rejoining { Vec::new() } else { self.history.backlog(agent) };
                self.actions.push(Action::Tell(
                    agent,
                    Command::Fly { agent, plan, vehicle, backlog, timebase },
                ));
                (post.status, post.reported_until) = (Status::Flying, now);
            }
            for event in post.carry(member, plan.seed, now) {
                self.note(member.id, event);
            }
        }
        let known = self.posts.values().filter_map(Post::known_until).fold(now, Ord::min);
        if known > self.referee.judged_until() {
            self.log.note_faults(&plan, self.referee.judged_until()..known);
            for incident in self.referee.judge_until(known) {
                self.history.note_incident(&incident);
                self.log.note_incident(&plan, &incident);
            }
            self.bookmarks.push_back(self.referee.bookmark());
        }
    }
}
