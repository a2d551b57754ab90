//! The verifier's state machine: which sets it keeps, and when it checks what.

use std::collections::BTreeMap;

use reachbox_reach::{Budget, Settings, Shortfall, System, Tube};

use crate::check::{Now, collision, global, local};
use crate::guard::Guard;
use crate::{
    AgentId, Autopilot, Config, Doubt, Finding, Forecast, Intervention, LocalTime, Mission, Peer,
    ReachSet, Rule, RuleId, State, Subject, Tick, Verdict,
};

/// Refining stops once a pass shrinks the set by less than this share of its width.
const TOLERANCE: f64 = 0.01;

/// What an agent made of a peer's set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Receipt {
    /// It is now the agent's newest from that peer.
    Taken,
    /// It is a stranger's, has the wrong states, or is no newer than one already heard.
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
    system: System,
    own: Result<(ReachSet, Tube), Doubt>,
    /// The tick of each peer's newest message, and what it gave.
    heard: BTreeMap<AgentId, (u32, Result<ReachSet, Doubt>)>,
    /// When the longest safe verdict on each subject ends. A later `uncertain` does not cancel it.
    safe_until: BTreeMap<Subject, LocalTime>,
    findings: Vec<Finding>,
}

impl Agent {
    /// An agent that has computed and heard nothing.
    pub fn new(config: Config) -> Self {
        Self {
            system: config.model.system(),
            own: Err(Doubt::NoSet(config.id)),
            heard: BTreeMap::new(),
            safe_until: BTreeMap::new(),
            findings: Vec::new(),
            config,
        }
    }

    /// Takes new settings and rules, for the same model, and checks everything afresh. The sets that
    /// it holds stay valid, as each carries the clock bound and assumption that it was made under.
    pub fn handle_config(&mut self, now: LocalTime, config: Config) {
        self.heard.retain(|id, _| config.peers.iter().any(|peer| peer.id == *id));
        self.safe_until.clear();
        self.config = config;
        self.check_where(now, |_, _| true);
    }

    /// The input for the next period, chosen by the guard, and how that departs from the route.
    pub fn guard(
        &self,
        stamp: LocalTime,
        reading: &State,
        mission: &Mission,
        autopilot: &mut Autopilot,
    ) -> (State, Option<Intervention>) {
        // News from before a peer's speed limit was raised no longer bounds it.
        let news = |peer: &Peer| {
            self.set_of(peer.id)
                .ok()
                .filter(|set| set.roaming.is_none_or(|bound| bound.speed >= peer.max_speed))
        };
        let peers = self.config.peers.iter().map(|peer| (peer.id, news(peer))).collect();
        Guard { config: &self.config, system: &self.system, mission, stamp, reading, peers }
            .steer(autopilot)
    }

    /// Computes the reach set from a tick. `None` if the budget or the dynamics did not allow it.
    pub fn compute_set(&mut self, tick: &Tick, budget: &mut dyn Budget) -> Option<&ReachSet> {
        let settings = Settings { method: self.config.method.into(), tolerance: TOLERANCE };
        let tube = Forecast::after(tick, &self.config).solve(&self.system, &settings, budget);
        self.own = match ReachSet::from_tube(&tube, tick, &self.config) {
            Some(set) => Ok((set, tube)),
            None => Err(Doubt::Unfinished(tube.shortfall().unwrap_or(Shortfall::BudgetSpent))),
        };
        self.set_of(self.config.id).ok()
    }

    /// Checks what needs no peer, and tries again whatever is not proved now.
    pub fn handle_period(&mut self, now: LocalTime) {
        self.check_where(now, |agent, subject| {
            agent.safe_until.get(&subject).is_none_or(|&until| until <= now)
                || agent.peers_needed(subject).next().is_none()
        });
    }

    /// Takes a peer's set and, unless it is ignored, checks whatever involves that peer.
    pub fn handle_set(&mut self, now: LocalTime, set: ReachSet) -> Receipt {
        let (sender, tick) = (set.id.agent, set.id.tick);
        let states = set.slices.first().map_or(0, |slice| slice.bounds.len());
        if !self.config.peers.iter().any(|peer| (peer.id, peer.states) == (sender, states))
            || self.heard.get(&sender).is_some_and(|&(newest, _)| tick <= newest)
        {
            return Receipt::Ignored;
        }
        let trusted = !self.now(now).is_before(&set);
        self.heard
            .insert(sender, (tick, trusted.then_some(set).ok_or(Doubt::FromTheFuture(sender))));
        self.check_where(now, |agent, subject| agent.peers_needed(subject).any(|id| id == sender));
        if trusted { Receipt::Taken } else { Receipt::FromTheFuture }
    }

    /// When the next safe verdict expires.
    pub fn poll_timeout(&self) -> Option<LocalTime> {
        self.safe_until.values().min().copied()
    }

    /// Checks again whatever has expired, so that no verdict lapses in silence.
    pub fn handle_timeout(&mut self, now: LocalTime) {
        self.check_where(now, |agent, subject| {
            agent.safe_until.get(&subject).is_some_and(|&until| until <= now)
        });
    }

    /// The outcome of each check since the last call.
    pub fn poll_findings(&mut self) -> impl Iterator<Item = Finding> {
        self.findings.drain(..)
    }

    fn check_where(&mut self, now: LocalTime, due: impl Fn(&Self, Subject) -> bool) {
        let subjects: Vec<_> = self.config.subjects().filter(|&s| due(self, s)).collect();
        for subject in subjects {
            let finding = self.check(self.now(now), subject).unwrap_or_else(|doubt| Finding {
                subject,
                verdict: Verdict::Uncertain(doubt),
                sets: Vec::new(),
                gap: None,
            });
            let longest = self.safe_until.entry(subject).or_insert(now);
            if let Verdict::Safe { until, .. } = finding.verdict {
                *longest = until.max(*longest);
            }
            if *longest <= now {
                self.safe_until.remove(&subject);
            }
            self.findings.push(finding);
        }
    }

    /// Fails if a set that the check needs is missing.
    fn check(&self, now: Now, subject: Subject) -> Result<Finding, Doubt> {
        let (own, tube) = self.own.as_ref().map_err(|&doubt| doubt)?;
        let (sets, verdict, gap) = match subject {
            Subject::Local(rule) => {
                let verdict = local::check(now, self.rule(rule), own, tube, self.config.exchange);
                (vec![own], verdict, None)
            }
            Subject::Collision { peer, .. } => {
                let peer = self.set_of(peer)?;
                let (verdict, gap) = collision::check(now, self.config.spacing.distance, own, peer);
                (vec![own, peer], verdict, gap)
            }
            Subject::Global(rule) => {
                let rule = self.rule(rule);
                let sets = rule.property.cast.iter().map(|&member| self.set_of(member));
                let sets = sets.collect::<Result<Vec<_>, _>>()?;
                let verdict = global::check(now, rule, &sets);
                (sets, verdict, None)
            }
        };
        Ok(Finding { subject, verdict, sets: sets.iter().map(|set| set.id).collect(), gap })
    }

    fn set_of(&self, agent: AgentId) -> Result<&ReachSet, Doubt> {
        let set = if agent == self.config.id {
            self.own.as_ref().map(|(set, _)| set)
        } else {
            self.heard.get(&agent).ok_or(Doubt::NoSet(agent))?.1.as_ref()
        };
        set.map_err(|&doubt| doubt)
    }

    fn peers_needed(&self, subject: Subject) -> impl Iterator<Item = AgentId> {
        let (peer, cast) = match subject {
            Subject::Local(_) => (None, &[][..]),
            Subject::Collision { peer, .. } => (Some(peer), &[][..]),
            Subject::Global(rule) => (None, &self.rule(rule).property.cast[..]),
        };
        peer.into_iter().chain(cast.iter().copied().filter(|&member| member != self.config.id))
    }

    fn rule(&self, id: RuleId) -> &Rule {
        self.config
            .rules
            .iter()
            .find(|rule| rule.property.id == id)
            .expect("subjects come from the config")
    }

    fn now(&self, reading: LocalTime) -> Now {
        Now { reading, bound: self.config.clock_bound }
    }
}
