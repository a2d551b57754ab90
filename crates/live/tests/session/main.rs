//! A session with stand-ins for its workers, stepped through made-up wall-clock time.

mod crowds;
mod failing;
mod lessons;
mod log;
mod overload;
mod rewinding;
mod running;
mod sleeping;
mod slicing;
mod study;

use std::cell::Cell;
use std::collections::BTreeMap;

use reachbox_agent::{AgentId, Span, Subject, Tier};
use reachbox_live::*;
use reachbox_reach::{Budget, WorkBudget};
use reachbox_scenario::{AgentSpec, BuiltIn, FaultKind, FaultSpec, Scenario};
use reachbox_sim::{Envelope, Event, GlobalTime, Host, Layout, Node, Plan};

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

thread_local! {
    /// How long each bit of the page's own work takes, and the total so far.
    static WORK_MS: Cell<f64> = const { Cell::new(0.0) };
    static WORKED_MS: Cell<f64> = const { Cell::new(0.0) };
}

fn stopwatch() -> f64 {
    WORKED_MS.replace(WORKED_MS.get() + WORK_MS.get())
}

#[derive(Default)]
struct Outbox {
    now: GlobalTime,
    events: Vec<Event>,
    sent: Vec<(Envelope, Tier)>,
    tiers: BTreeMap<AgentId, Tier>,
}

impl Host for Outbox {
    fn now(&self) -> GlobalTime {
        self.now
    }
    fn budget(&self, ms: f64) -> impl Budget + use<> {
        WorkBudget::from_ms(ms)
    }
    fn broadcast(&mut self, envelope: Envelope, audience: Tier) {
        self.sent.push((envelope, audience));
    }
    fn listen(&mut self, peer: AgentId, tier: Tier) {
        self.tiers.insert(peer, tier);
    }
    fn report(&mut self, event: Event) {
        self.events.push(event);
    }
}

struct Rig {
    scenario: Scenario,
    session: Session,
    workers: BTreeMap<AgentId, (Node, Outbox)>,
    now_ms: f64,
    /// How far the calendar is ahead of the page's time.
    date_lead_ms: f64,
}

impl Rig {
    fn new(id: &str) -> Self {
        Self::of(Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap())
    }

    fn of(scenario: Scenario) -> Self {
        let session = Session::new(Plan::new(&scenario).unwrap(), "test".into(), stopwatch);
        Self { scenario, session, workers: BTreeMap::new(), now_ms: 5_000.0, date_lead_ms: 0.0 }
    }

    fn obey(&mut self) {
        for action in self.session.poll_actions() {
            match action {
                Action::Spawn(id) => self.session.handle_report(self.now_ms, id, Report::Loaded),
                Action::Dismiss(id) => drop(self.workers.remove(&id)),
                Action::Tell(id, Command::Join(_)) => {
                    self.session.handle_report(self.now_ms, id, Report::Joined)
                }
                Action::Tell(id, Command::Fly { brief, vehicle, backlog, timebase }) => {
                    let mut node = Node::new(*brief, *vehicle);
                    let mut outbox = Outbox { now: timebase.at(self.now_ms), ..Outbox::default() };
                    backlog.iter().for_each(|envelope| node.handle_envelope(envelope, &mut outbox));
                    self.workers.insert(id, (node, outbox));
                }
                Action::Tell(id, Command::Replan(revision)) => {
                    if let Some((node, outbox)) = self.workers.get_mut(&id) {
                        node.handle_brief(revision.applied_to(node.brief()), outbox);
                    }
                }
                Action::Tell(_, _) | Action::Host(_) => {}
            }
        }
    }

    fn wait(&mut self, secs: f64) {
        for _ in 0..(secs * 100.0).round() as u32 {
            self.now_ms += 10.0;
            self.session.handle_clocks(self.now_ms, self.now_ms + self.date_lead_ms);
            self.obey();
            let timebase = *self.session.timebase();
            let mut sent = Vec::new();
            for (&id, (node, outbox)) in &mut self.workers {
                outbox.now = timebase.at(self.now_ms);
                node.handle_wake(timebase.stop, outbox);
                sent.append(&mut outbox.sent);
                let (events, until) = (std::mem::take(&mut outbox.events), node.reported_until());
                let timings = Default::default();
                self.session.handle_report(
                    self.now_ms,
                    id,
                    Report::Progress { events, until, timings, memory_bytes: 0, load: 0.0 },
                );
            }
            for (&id, (node, outbox)) in &mut self.workers {
                for (envelope, audience) in sent.iter().filter(|(e, _)| e.set.agent != id) {
                    if outbox.tiers.get(&envelope.set.agent).unwrap_or(&Tier::Fleet) <= audience {
                        node.handle_envelope(envelope, outbox);
                    }
                }
            }
            if self.now_ms % f64::from(BEAT_MS) == 0.0 {
                self.session.handle_beat(self.now_ms);
            }
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Scenario)) {
        change(&mut self.scenario);
        let plan = self.session.plan().revised(&self.scenario).unwrap();
        self.session.handle_plan(self.now_ms, plan);
    }

    fn now(&self) -> GlobalTime {
        self.session.present(self.now_ms)
    }

    /// For how long `agent` has proved that it is clear of `peer`.
    fn clear_for(&self, agent: AgentId, peer: AgentId) -> Option<Span> {
        let subject = Subject::Collision { rule: self.session.plan().spacing.id, peer };
        match self.session.history().standing(agent, subject, self.now()) {
            Standing::Safe(claim) => Some(claim.until - self.now()),
            _ => None,
        }
    }

    fn log(&self) -> Vec<String> {
        self.session.log().entries().map(|entry| entry.text()).collect()
    }
}
