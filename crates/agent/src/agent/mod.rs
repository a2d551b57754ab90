//! The verifier's state machine: which sets it keeps, and when it checks what.

mod finding;
mod transport;

use std::rc::Rc;

use reachbox_reach::{Budget, Settings, Shortfall, System, Tube};

use crate::cadence::Cadence;
use crate::check::Now;
use crate::contacts::Contacts;
use crate::guard::{Guard, Situation};
use crate::news::News;
use crate::proof_tracker::ProofTracker;
use crate::traffic::Schedule;
use crate::{
    Assume, Autopilot, Config, Doubt, Finding, Forecast, Intervention, LocalTime, Mission,
    ReachSet, Span, State, Subject, Tick, Tier, Verdict,
};

/// Refining stops once a pass shrinks the set by less than this share of its width.
const TOLERANCE: f64 = 0.01;
const NONSENSE: Doubt = Doubt::Unfinished(Shortfall::InvalidProblem);

/// What an agent made of a peer's set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Receipt {
    /// It is now the agent's newest from that peer.
    Taken,
    /// It is a stranger's, has the wrong states or impossible times, or is no newer than one already heard.
    Ignored,
    /// It is dated later than both clock bounds allow. Nothing from that peer is trusted until the next.
    FromTheFuture,
}

/// One agent's verifier.
///
/// Each period, call [`compute_set`](Self::compute_set), broadcast the result, and call
/// [`handle_period`](Self::handle_period). Pass it what peers broadcast, wake it when
/// [`poll_timeout`](Self::poll_timeout) asks, and collect [`poll_findings`](Self::poll_findings).
#[derive(Debug)]
pub struct Agent {
    config: Config,
    /// `None` if a later config's rates do not compile.
    system: Option<System>,
    /// `None` if the driver's timer is steady by construction.
    cadence: Option<Cadence>,
    own: Result<(ReachSet, Tube), Doubt>,
    contacts: Contacts,
    guard: Guard,
    proofs: ProofTracker,
    schedule: Schedule,
    audience: Tier,
    findings: Vec<Finding>,
}

impl Agent {
    /// An agent that has computed and heard nothing.
    ///
    /// # Panics
    ///
    /// If the model's rates do not compile, which [`Model::compile_rates`](crate::Model::compile_rates) tells.
    pub fn new(config: Config) -> Self {
        let mut agent = Self {
            system: Some(config.model.system().expect("the model's rates must compile")),
            cadence: Some(Cadence::default()),
            own: Err(Doubt::NoSet(config.id)),
            contacts: Contacts::new(&config.fleet),
            guard: Guard::default(),
            proofs: ProofTracker::new(&config),
            schedule: Schedule::default(),
            audience: Tier::Fleet,
            findings: Vec::new(),
            config,
        };
        for subject in agent.subjects() {
            agent.proofs.reopen(subject);
        }
        agent
    }

    /// An agent whose ticks are a period apart whatever their stamps say, as in a simulation.
    #[doc(hidden)]
    pub fn with_steady_timer(config: Config) -> Self {
        Self { cadence: None, ..Self::new(config) }
    }

    /// Takes new settings and rules, and checks afresh. The sets that it holds stay valid, as each
    /// carries the clock bound and assumption that it was made under.
    ///
    /// With another model or id it drops its own set, and is uncertain until it computes the next.
    /// Its peers go by its old set until they hear that one.
    pub fn handle_config(&mut self, now: LocalTime, config: Config) {
        let terms = |config: &Config| {
            (config.spacing, config.separation(), config.clock_bound, config.traffic)
        };
        let same_terms = terms(&config) == terms(&self.config);
        if (config.id, &config.model) != (self.config.id, &self.config.model) {
            self.system = config.model.system().ok();
            self.own = Err(Doubt::NoSet(config.id));
        }
        if !config.guard || config.id != self.config.id {
            self.guard = Guard::default();
        }
        self.contacts.follow(&config.fleet);
        self.config = config;
        if !self.config.makes_sense() {
            self.own = Err(NONSENSE);
        }
        let keeps_proofs = same_terms && self.own.is_ok();
        let old = std::mem::replace(&mut self.proofs, ProofTracker::new(&self.config));
        for subject in self.subjects() {
            // Most of a large fleet is distant, and most edits change nothing about that.
            if let Subject::Collision { peer, .. } = subject
                && let Ok(News::Distant(_)) = self.contacts.news_of(peer)
            {
                if let Some(until) = old.proved_until(subject).filter(|_| keeps_proofs) {
                    self.proofs.prove(subject, until);
                    continue;
                }
                self.take_lead(now, peer);
            }
            self.check(now, subject);
        }
    }

    /// The input for the next period, chosen by the guard, and how that departs from the route.
    #[doc(hidden)]
    pub fn guard(
        &mut self,
        stamp: LocalTime,
        reading: &State,
        mission: &Mission,
        autopilot: &mut Autopilot,
    ) -> (State, Option<Intervention>) {
        let others = self.contacts.news().filter(|(peer, _)| peer.id != self.config.id);
        let peers = others.map(|(peer, news)| {
            // News from before a peer's speed limit was raised no longer bounds it.
            let is_current =
                |news: &News<'_>| news.sighting().is_none_or(|s| s.speed >= peer.max_speed);
            (peer.id, news.filter(is_current))
        });
        let config = &self.config;
        let system = self.system.as_ref();
        let peers = peers.collect();
        self.guard.steer(&Situation { config, system, mission, stamp, reading, peers }, autopilot)
    }

    /// Computes the reach set from a tick. `None` if the budget or the dynamics did not allow it, if
    /// a bound or a time is negative or not a number, or if the input breaks the model's limits.
    pub fn compute_set(&mut self, tick: &Tick, budget: &mut dyn Budget) -> Option<&ReachSet> {
        if !(self.config.makes_sense() && tick.makes_sense(&self.config)) {
            self.own = Err(NONSENSE);
            return None;
        }
        let hold = self.note_tick(tick);
        let Some(system) = &self.system else {
            self.own = Err(NONSENSE);
            return None;
        };
        let settings = Settings { method: self.config.method.into(), tolerance: TOLERANCE };
        let tube = Forecast::holding(tick, &self.config, hold).solve(system, &settings, budget);
        self.own = match ReachSet::from_tube(&tube, tick, &self.config, &self.guard) {
            Some(set) => Ok((set, tube)),
            None => Err(Doubt::Unfinished(tube.shortfall().unwrap_or(Shortfall::BudgetSpent))),
        };
        self.audience = match self.own {
            Ok(_) => self.schedule.advance(tick.number, self.config.sender()),
            Err(_) => Tier::Fleet,
        };
        self.set_of(self.config.id).ok()
    }

    /// Checks what needs no peer, and tries again whatever is not proved now.
    pub fn handle_period(&mut self, now: LocalTime) {
        let mut due = self.proofs.take_lapsed(now);
        due.extend(self.proofs.open().filter(|&subject| !self.awaits_introduction(subject)));
        let own_rules = self.config.rules.iter().filter(|rule| rule.property.cast.len() <= 1);
        due.extend(own_rules.map(|rule| rule.property.subject()));
        self.check_each(now, due);
    }

    /// Takes a peer's set and, unless it is ignored, checks whatever involves that peer.
    pub fn handle_set(&mut self, now: LocalTime, set: ReachSet) -> Receipt {
        self.handle_shared_set(now, set.into())
    }

    /// The same, for a set that other agents may hold too.
    #[doc(hidden)]
    pub fn handle_shared_set(&mut self, now: LocalTime, set: Rc<ReachSet>) -> Receipt {
        let sender = set.id.agent;
        let trusted = !self.now(now).is_before(&set);
        if sender == self.config.id || !self.contacts.hear(now, set, trusted) {
            return Receipt::Ignored;
        }
        if !self.config.traffic.everyone_hears_every_set() {
            self.take_lead(now, sender);
        }
        for index in 0..self.config.rules.len() {
            let property = &self.config.rules[index].property;
            if property.cast.contains(&sender) {
                self.check(now, property.subject());
            }
        }
        self.check(now, Subject::Collision { rule: self.config.spacing.id, peer: sender });
        if trusted { Receipt::Taken } else { Receipt::FromTheFuture }
    }

    /// When the next safe verdict expires.
    pub fn poll_timeout(&self) -> Option<LocalTime> {
        self.proofs.next_end()
    }

    /// Checks again whatever has expired, so that no verdict lapses in silence.
    pub fn handle_timeout(&mut self, now: LocalTime) {
        let lapsed = self.proofs.take_lapsed(now);
        self.check_each(now, lapsed);
    }

    /// The outcome of each check since the last call.
    pub fn poll_findings(&mut self) -> impl Iterator<Item = Finding> + use<> {
        std::mem::take(&mut self.findings).into_iter()
    }

    /// For how long a tick's input can be taken to last. If the tick is the first to come early, this
    /// takes back what was proved so far.
    fn note_tick(&mut self, tick: &Tick) -> Span {
        let Some(cadence) = &mut self.cadence else { return self.config.period };
        let is_first_early = cadence.note(tick, &self.config);
        let hold = cadence.hold(self.config.period);
        if is_first_early && self.config.assume == Assume::Bounded {
            self.proofs = ProofTracker::new(&self.config);
            self.findings.retain(|finding| finding.verdict.until().is_none());
            for subject in self.subjects() {
                self.proofs.reopen(subject);
                self.findings.push(Finding::doubting(subject, Doubt::EarlyTick));
            }
        }
        hold
    }

    /// Everything that it gives verdicts on.
    fn subjects(&self) -> Vec<Subject> {
        let Config { id, fleet, spacing, rules, .. } = &self.config;
        let peers = fleet.peers().iter().filter(|peer| peer.id != *id);
        let collisions = peers.map(|peer| Subject::Collision { rule: spacing.id, peer: peer.id });
        rules.iter().map(|rule| rule.property.subject()).chain(collisions).collect()
    }

    /// Each subject once: the rules, then the peers.
    fn check_each(&mut self, now: LocalTime, mut subjects: Vec<Subject>) {
        subjects.sort_unstable_by_key(|subject| match *subject {
            Subject::Local(rule) | Subject::Global(rule) => (0, rule.0),
            Subject::Collision { peer, .. } => (1, peer.0),
        });
        subjects.dedup();
        for subject in subjects {
            self.check(now, subject);
        }
    }

    fn check(&mut self, now: LocalTime, subject: Subject) {
        let found = self.find(self.now(now), subject);
        let finding = found.unwrap_or_else(|doubt| Finding::doubting(subject, doubt));
        match (finding.verdict, subject) {
            (Verdict::Safe { until, .. }, _) => self.proofs.prove(subject, until),
            (
                Verdict::Uncertain(
                    Doubt::NoSet(id) | Doubt::Expired(id) | Doubt::FromTheFuture(id),
                ),
                Subject::Collision { peer, .. },
            ) if id == peer && !self.config.traffic.repeats_want_of_news() => {
                self.proofs.shelve(subject)
            }
            _ => self.proofs.reopen(subject),
        }
        self.findings.push(finding);
    }

    fn now(&self, reading: LocalTime) -> Now {
        Now { reading, bound: self.config.clock_bound }
    }
}
