//! The recent past of a run, which can be asked how things stood at any moment in it.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use reachbox_agent::quadcopter::State;
use reachbox_agent::{AgentId, ReachSet, SetId, Span, Subject};
use reachbox_sim::{Claim, Delivery, Event, GlobalTime, Incident, Plan, Topic, Vehicle};

/// The past is kept for this long, or for as long as this many events last if that is less.
const MAX_KEPT_S: f64 = 180.0;
const MAX_EVENTS: f64 = 160_000.0;
/// Edits made while paused take no time, so their number needs a bound of its own.
const MAX_PLANS: usize = 256;

/// The recent past of a run.
#[derive(Debug)]
pub struct History {
    since: GlobalTime,
    /// Each plan, with the time of the edit that made it. Never empty.
    plans: VecDeque<(GlobalTime, Rc<Plan>)>,
    lives: BTreeMap<AgentId, Life>,
    /// Each violation's topic, start and, once it is over, end.
    violations: Vec<(Topic, GlobalTime, Option<GlobalTime>)>,
}

/// One agent's recent past. Each list is in order of time.
#[derive(Debug, Default)]
pub struct Life {
    /// Its control periods.
    pub periods: VecDeque<Period>,
    /// The messages sent to it.
    pub deliveries: VecDeque<Delivery>,
    /// Its verdicts, each with the number of edits that it had taken by then.
    claims: BTreeMap<Subject, VecDeque<(u32, Claim)>>,
    edits: u32,
}

/// One control period of one agent.
#[derive(Debug)]
pub struct Period {
    /// The vehicle just after the tick.
    pub vehicle: Vehicle,
    /// When verification ended.
    pub verified: GlobalTime,
    /// The set that it gave.
    pub set: Option<ReachSet>,
}

/// Where an agent stands on one subject at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing<'a> {
    /// The longest safe verdict that covers the moment.
    Safe(&'a Claim),
    /// There is none, and this is the latest verdict.
    Uncertain(&'a Claim),
    /// It has given no verdict, or none since its last ran out.
    Silent,
}

impl History {
    pub(crate) fn new(plan: Rc<Plan>) -> Self {
        let since = GlobalTime::ZERO;
        Self {
            since,
            plans: [(since, plan)].into(),
            lives: BTreeMap::new(),
            violations: Vec::new(),
        }
    }

    /// The earliest moment that is still known.
    pub fn since(&self) -> GlobalTime {
        self.since
    }

    /// The plan that was in force at a moment.
    pub fn plan_at(&self, at: GlobalTime) -> &Rc<Plan> {
        &self.plans[self.plans.partition_point(|&(edited, _)| edited <= at).saturating_sub(1)].1
    }

    /// An agent's past, if it has flown.
    pub fn life(&self, agent: AgentId) -> Option<&Life> {
        self.lives.get(&agent)
    }

    /// An agent's true state at a moment, or at the nearest one known.
    pub fn state(&self, agent: AgentId, at: GlobalTime) -> Option<State> {
        Some(self.life(agent)?.period_at(at)?.vehicle.leg.state_at(at))
    }

    /// A set, with the true time at which it starts.
    pub fn set(&self, id: SetId) -> Option<(GlobalTime, &ReachSet)> {
        let periods = &self.life(id.agent)?.periods;
        let period =
            &periods[periods.binary_search_by_key(&id.tick, |p| p.vehicle.ticks - 1).ok()?];
        Some((period.vehicle.leg.start, period.set.as_ref()?))
    }

    /// Where an agent stood on a subject at a moment.
    ///
    /// A later `uncertain` does not cancel a safe verdict. An edit hides it, true as it still is, so
    /// that what the edit does shows at once.
    pub fn standing(&self, agent: AgentId, subject: Subject, at: GlobalTime) -> Standing<'_> {
        let Some(claims) = self.life(agent).and_then(|life| life.claims.get(&subject)) else {
            return Standing::Silent;
        };
        let mut past = claims.range(..claims.partition_point(|(_, claim)| claim.at <= at)).rev();
        let Some((edits, latest)) = past.next() else { return Standing::Silent };
        let horizon = Span::from_secs(self.plan_at(at).verifier.horizon_s);
        let recent = past.take_while(|(e, claim)| e == edits && at < claim.at + horizon);
        let covering =
            recent.map(|(_, claim)| claim).chain([latest]).filter(|claim| claim.covers(at));
        match covering.max_by_key(|claim| (claim.until, claim.at)) {
            Some(claim) => Standing::Safe(claim),
            None if latest.is_safe() => Standing::Silent,
            None => Standing::Uncertain(latest),
        }
    }

    /// Whether true motion was breaking a rule at a moment, as far as the referee has judged.
    pub fn is_violated(&self, topic: Topic, at: GlobalTime) -> bool {
        self.violations
            .iter()
            .any(|&(t, from, to)| t == topic && from <= at && to.is_none_or(|to| at < to))
    }

    pub(crate) fn note_plan(&mut self, at: GlobalTime, plan: Rc<Plan>) {
        self.plans.retain(|&(edited, _)| edited < at);
        self.plans.push_back((at, plan));
    }

    pub(crate) fn note_event(&mut self, agent: AgentId, event: Event) {
        let life = self.lives.entry(agent).or_default();
        match event {
            Event::Flew { vehicle, .. } => {
                life.periods.push_back(Period { verified: vehicle.leg.start, vehicle, set: None });
            }
            Event::Verified { at, set, .. } => {
                if let Some(period) = life.periods.back_mut() {
                    (period.verified, period.set) = (at, set);
                }
            }
            Event::Heard(delivery) => life.deliveries.push_back(delivery),
            Event::Claimed(claim) => {
                life.claims
                    .entry(claim.finding.subject)
                    .or_default()
                    .push_back((life.edits, claim));
            }
            Event::Replanned => life.edits += 1,
        }
    }

    pub(crate) fn note_incident(&mut self, incident: &Incident) {
        match *incident {
            Incident::Violation { at, topic, .. } => self.violations.push((topic, at, None)),
            Incident::Recovery { at, topic } => {
                if let Some((_, _, end)) = self.violations.iter_mut().rfind(|(t, ..)| *t == topic) {
                    *end = Some(at);
                }
            }
            Incident::FalseClaim(_) => {}
        }
    }

    /// Drops what is too old at `now`.
    pub(crate) fn forget_before(&mut self, now: GlobalTime) {
        let oldest_plan = self.plans[self.plans.len().saturating_sub(MAX_PLANS)].0;
        let since = self.since.max(now - time_kept(self.plan_at(now))).max(oldest_plan.min(now));
        self.since = since;
        while self.plans.get(1).is_some_and(|&(edited, _)| edited <= since) {
            self.plans.pop_front();
        }
        self.violations.retain(|&(topic, _, end)| {
            end.is_none_or(|end| since <= end)
                && self.plans.iter().any(|(_, plan)| topic.is_in(plan))
        });
        self.lives.retain(|_, life| {
            drop_while(&mut life.periods, |period| period.vehicle.leg.end < since);
            drop_while(&mut life.deliveries, |delivery| delivery.at < since);
            life.claims.retain(|_, claims| {
                drop_while(claims, |(_, claim)| claim.until < since);
                !claims.is_empty()
            });
            !life.periods.is_empty() || !life.claims.is_empty()
        });
    }
}

impl Life {
    /// The period in which a moment falls, or the last one if it is later still.
    pub fn period_at(&self, at: GlobalTime) -> Option<&Period> {
        self.periods_by(at).next()
    }

    /// The agent's own newest set at a moment, with the true time at which it starts.
    pub fn set_at(&self, at: GlobalTime) -> Option<(GlobalTime, &ReachSet)> {
        let period =
            self.periods_by(at).find(|period| period.verified <= at && period.set.is_some())?;
        Some((period.vehicle.leg.start, period.set.as_ref()?))
    }

    /// The periods that had begun by a moment, newest first.
    fn periods_by(&self, at: GlobalTime) -> impl Iterator<Item = &Period> {
        self.periods.range(..self.periods.partition_point(|p| p.vehicle.leg.start <= at)).rev()
    }
}

fn time_kept(plan: &Plan) -> Span {
    let ticks_per_s: f64 = plan.members.iter().map(|m| 1.0 / m.mission.period.secs()).sum();
    let events_per_tick = (2 * plan.members.len() + plan.properties.len() + 4) as f64;
    let affordable_s = (MAX_EVENTS / (ticks_per_s * events_per_tick)).min(MAX_KEPT_S);
    // The sets behind a verdict that still stands must stay.
    Span::from_secs(affordable_s.max(plan.verifier.horizon_s + 1.0))
}

fn drop_while<T>(items: &mut VecDeque<T>, is_old: impl Fn(&T) -> bool) {
    while items.front().is_some_and(&is_old) {
        items.pop_front();
    }
}
