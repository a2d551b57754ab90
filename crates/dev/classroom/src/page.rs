//! The host's tab: its session, with stand-ins for its workers, wired to the host as in the browser.

use std::collections::BTreeMap;

use reachbox_agent::{AgentId, Tier};
use reachbox_live::hosting::{FromHost, Tidings, ToHost};
use reachbox_live::{Action, BEAT_MS, Command, Report, Session, Wishes};
use reachbox_reach::{Budget, WorkBudget};
use reachbox_room::{Device, Host, HostOutput};
use reachbox_scenario::{Compiled, Scenario};
use reachbox_sim::{Envelope, Event, GlobalTime, Node, Plan};

use crate::machine::Look;
use crate::witness::Witness;

/// How often the workers wake.
const STEP_MS: f64 = 20.0;

pub(crate) struct Page {
    scenario: Scenario,
    compiled: Compiled,
    pub(crate) session: Session,
    wishes: Wishes,
    workers: BTreeMap<AgentId, (Node, Outbox)>,
    /// How many runs it has started, and the name and epoch of the last.
    runs: u32,
    run: String,
    epoch: u32,
    /// When the workers next wake, and the session next beats, by the steady clock.
    pub(crate) step_ms: f64,
    beat_ms: f64,
}

#[derive(Default)]
struct Outbox {
    now: GlobalTime,
    events: Vec<Event>,
    sent: Vec<Envelope>,
}

impl Page {
    pub(crate) fn new(scenario: Scenario) -> Self {
        let compiled = scenario.compile(&Compiled::default()).expect("the scenario is valid");
        let plan = Plan::following(None, &scenario, &compiled).expect("it compiled");
        Self {
            session: Session::in_room(plan, "0".to_owned(), || 0.0, Vec::new()),
            scenario,
            compiled,
            wishes: Wishes::default(),
            workers: BTreeMap::new(),
            runs: 0,
            run: String::new(),
            epoch: 0,
            step_ms: f64::NEG_INFINITY,
            beat_ms: f64::NEG_INFINITY,
        }
    }

    /// An edit that would make the scenario invalid is refused.
    pub(crate) fn edit(&mut self, now_ms: f64, change: impl FnOnce(&mut Scenario)) {
        let mut scenario = self.scenario.clone();
        change(&mut scenario);
        if let Ok(compiled) = scenario.compile(&self.compiled) {
            self.scenario = scenario;
            self.compiled = compiled;
            self.replan(now_ms);
        }
    }

    pub(crate) fn restart(&mut self) {
        self.wishes.forget();
        self.workers.clear();
        self.runs += 1;
        let plan = Plan::following(None, &self.scenario, &self.compiled).expect("it compiled");
        let guests = self.session.guests().to_vec();
        self.session = Session::in_room(plan, self.runs.to_string(), || 0.0, guests);
    }

    /// Does all that is due, until the session and the host have nothing more for each other.
    pub(crate) fn wake(&mut self, look: &Look, host: &mut Host, witness: &mut Witness) {
        let now_ms = look.steady_ms();
        self.session.handle_clocks(now_ms, look.date_ms());
        self.settle(look, host, witness);
        if self.step_ms <= now_ms {
            self.step_ms = now_ms + STEP_MS;
            for agent in Vec::from_iter(self.workers.keys().copied()) {
                self.fly(now_ms, agent, host, witness);
            }
        }
        if self.beat_ms <= now_ms {
            self.beat_ms = now_ms + f64::from(BEAT_MS);
            self.session.handle_beat(now_ms);
        }
        self.settle(look, host, witness);
    }

    fn settle(&mut self, look: &Look, host: &mut Host, witness: &mut Witness) {
        loop {
            let actions = self.session.poll_actions();
            if actions.is_empty() {
                witness.note_plan(self.epoch, self.time(look.steady_ms()), self.session.plan());
                let outputs = host.poll_outputs();
                if outputs.is_empty() {
                    return;
                }
                for output in outputs {
                    self.hear(look.steady_ms(), output);
                }
            }
            for action in actions {
                self.obey(look, action, host, witness);
            }
        }
    }

    fn hear(&mut self, now_ms: f64, output: HostOutput) {
        match output {
            HostOutput::Set(envelope) => self.deliver(now_ms, &envelope),
            HostOutput::Session(news) => {
                let has_new_wish = matches!(&news, FromHost(_, Tidings::Roll { guests, .. })
                    if self.wishes.follow(guests, &self.scenario));
                self.session.handle_host(now_ms, news);
                if has_new_wish {
                    self.replan(now_ms);
                }
            }
        }
    }

    fn obey(&mut self, look: &Look, action: Action, host: &mut Host, witness: &mut Witness) {
        let now_ms = look.steady_ms();
        match action {
            Action::Spawn(agent) => self.session.handle_report(now_ms, agent, Report::Loaded),
            Action::Dismiss(agent) => _ = self.workers.remove(&agent),
            Action::Tell(agent, Command::Join(_)) => {
                self.session.handle_report(now_ms, agent, Report::Joined);
            }
            Action::Tell(agent, Command::Fly { brief, vehicle, backlog, .. }) => {
                witness.note_takeoff(self.epoch, &brief.member, &vehicle);
                let mut node = Node::new(*brief, *vehicle);
                let mut outbox = Outbox { now: self.time(now_ms), ..Outbox::default() };
                for envelope in &backlog {
                    node.handle_envelope(envelope, &mut outbox);
                }
                self.workers.insert(agent, (node, outbox));
            }
            Action::Tell(agent, Command::Replan(revision)) => {
                let now = self.time(now_ms);
                if let Some((node, outbox)) = self.workers.get_mut(&agent) {
                    outbox.now = now;
                    node.handle_brief(revision.applied_to(node.brief()), outbox);
                }
            }
            Action::Tell(agent, Command::Land) => {
                self.fly(now_ms, agent, host, witness);
                self.workers.remove(&agent);
                self.session.handle_report(now_ms, agent, Report::Landed);
            }
            Action::Tell(_, Command::Retime(_) | Command::Ping) => {}
            Action::Host(order) => {
                host.handle_session(look, order.clone());
                match order {
                    ToHost::Begin { run, at } => {
                        self.run = run;
                        (self.epoch, _) = host.time_at(now_ms);
                        witness.note_plan(self.epoch, at, self.session.plan());
                    }
                    ToHost::Fly { brief, vehicle, .. } => {
                        witness.note_takeoff(self.epoch, &brief.member, &vehicle);
                    }
                    _ => {}
                }
            }
        }
    }

    fn fly(&mut self, now_ms: f64, agent: AgentId, host: &mut Host, witness: &mut Witness) {
        let timebase = *self.session.timebase();
        let Some((node, outbox)) = self.workers.get_mut(&agent) else { return };
        outbox.now = timebase.at(now_ms);
        node.handle_wake(timebase.stop, outbox);
        let until = node.reported_until();
        let Outbox { events, sent, .. } = std::mem::take(outbox);
        for envelope in sent {
            self.deliver(now_ms, &envelope);
            host.handle_own_set(&self.run, envelope);
        }
        witness.note_events(self.epoch, agent, &events);
        let timings = Default::default();
        let progress = Report::Progress { events, until, timings, memory_bytes: 0, load: 0.0 };
        self.session.handle_report(now_ms, agent, progress);
    }

    fn deliver(&mut self, now_ms: f64, envelope: &Envelope) {
        let now = self.time(now_ms);
        let peers = self.workers.values_mut().filter(|(node, _)| node.id() != envelope.set.agent);
        for (node, outbox) in peers {
            outbox.now = now;
            node.handle_envelope(envelope, outbox);
        }
    }

    fn replan(&mut self, now_ms: f64) {
        let plan = self.wishes.plan(Some(self.session.plan()), &self.scenario, &self.compiled);
        self.session.handle_plan(now_ms, plan);
    }

    fn time(&self, now_ms: f64) -> GlobalTime {
        self.session.timebase().at(now_ms)
    }
}

impl reachbox_sim::Host for Outbox {
    fn now(&self) -> GlobalTime {
        self.now
    }

    fn budget(&self, ms: f64) -> impl Budget + use<> {
        WorkBudget::from_ms(ms)
    }

    fn broadcast(&mut self, envelope: Envelope, _: Tier) {
        self.sent.push(envelope);
    }

    fn listen(&mut self, _: AgentId, _: Tier) {}

    fn report(&mut self, event: Event) {
        self.events.push(event);
    }
}
