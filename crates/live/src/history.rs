//! The recent past of a run, which can be asked how things stood at any moment in it.

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, ReachSet, Receipt, SetId, Span, State, Subject};
use reachbox_sim::trace::Record;
use reachbox_sim::{
    Claim, Envelope, Event, FRAME, Fate, GlobalTime, Incident, Member, Plan, Topic, Vehicle,
};

use crate::{AgentHistory, Period, Tuning};

/// The past is kept for this long, or for as long as this many events last if that is less.
const MAX_KEPT_S: f64 = 180.0;
const MAX_EVENTS: f64 = 160_000.0;
/// The size of a leg that takes the memory of one event.
const LEG_SIZE_PER_EVENT: usize = 40;
/// Edits made while paused take no time, so their number and size need bounds of their own.
const MAX_PLANS: usize = 256;
const MAX_WAYPOINTS: usize = 10_000_000;
/// The most sets of one peer that are sent again after a rewind.
const MAX_BACKLOG: usize = 50;

/// The recent past of a run.
#[derive(Debug)]
pub struct History {
    since: GlobalTime,
    /// Each plan, with the time of the edit that made it. Never empty.
    plans: VecDeque<(GlobalTime, Rc<Plan>)>,
    agents: IndexMap<AgentId, AgentHistory>,
    violations: IndexMap<Topic, Vec<Episode>>,
}

/// One violation.
#[derive(Debug)]
struct Episode {
    start: GlobalTime,
    /// `None` while it goes on.
    end: Option<GlobalTime>,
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
    pub(crate) fn new(plan: Rc<Plan>, since: GlobalTime) -> Self {
        Self {
            since,
            plans: [(since, plan)].into(),
            agents: IndexMap::new(),
            violations: IndexMap::new(),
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
    pub fn of(&self, agent: AgentId) -> Option<&AgentHistory> {
        self.agents.get(&agent)
    }

    /// An agent's true state at a moment, or at the nearest one known.
    pub fn state(&self, agent: AgentId, at: GlobalTime) -> Option<State> {
        Some(self.of(agent)?.period_at(at)?.vehicle.leg.state_at(at))
    }

    /// The same, but only at a moment for which its motion is known.
    pub fn known_state(&self, agent: AgentId, at: GlobalTime) -> Option<State> {
        let leg = &self.of(agent)?.period_at(at)?.vehicle.leg;
        (at <= leg.end).then(|| leg.state_at(at))
    }

    /// A set, with the true time at which it starts.
    pub fn set(&self, id: SetId) -> Option<(GlobalTime, &ReachSet)> {
        let periods = &self.of(id.agent)?.periods;
        let period = &periods[periods.binary_search_by_key(&id.tick, |p| p.tick.number).ok()?];
        Some((period.vehicle.leg.start, period.set.as_ref()?))
    }

    /// Where an agent stood on a subject at a moment.
    ///
    /// A later `uncertain` does not cancel a safe verdict. An edit hides it, true as it still is, so
    /// that what the edit does shows at once.
    pub fn standing(&self, agent: AgentId, subject: Subject, at: GlobalTime) -> Standing<'_> {
        let Some(claims) = self.of(agent).and_then(|past| past.claims.get(&subject)) else {
            return Standing::Silent;
        };
        let mut past = claims.range(..claims.partition_point(|(_, claim)| claim.at <= at)).rev();
        let Some((edits, latest)) = past.next() else { return Standing::Silent };
        let longest = self.plan_at(at).longest_verdict();
        let recent = past.take_while(|(e, claim)| e == edits && at < claim.at + longest);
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
        self.violations.get(&topic).is_some_and(|episodes| is_during(episodes, at))
    }

    /// Every topic of which that is so.
    pub fn violated(&self, at: GlobalTime) -> impl Iterator<Item = Topic> {
        self.violations
            .iter()
            .filter(move |(_, episodes)| is_during(episodes, at))
            .map(|(&topic, _)| topic)
    }

    pub(crate) fn note_plan(&mut self, at: GlobalTime, plan: Rc<Plan>) {
        self.plans.retain(|&(edited, _)| edited < at);
        self.plans.push_back((at, plan));
    }

    pub(crate) fn note_event(&mut self, agent: AgentId, event: Event) {
        self.agents.entry(agent).or_default().note(event);
    }

    pub(crate) fn note_incident(&mut self, incident: &Incident) {
        match *incident {
            Incident::Violation { at, topic, .. } => {
                self.violations.entry(topic).or_default().push(Episode { start: at, end: None })
            }
            Incident::Recovery { at, topic } => {
                if let Some(Episode { end, .. }) =
                    self.violations.get_mut(&topic).and_then(|all| all.last_mut())
                {
                    *end = Some(at);
                }
            }
            Incident::FalseClaim(_) | Incident::Unjudged { .. } => {}
        }
    }

    /// Drops what is too old at `now`.
    pub(crate) fn forget_before(&mut self, now: GlobalTime) {
        let waypoints: usize =
            self.plan_at(now).members.iter().map(|m| m.mission.waypoints.len()).sum();
        let plans_kept = (MAX_WAYPOINTS / waypoints.max(1)).clamp(1, MAX_PLANS);
        let oldest_plan = self.plans[self.plans.len().saturating_sub(plans_kept)].0;
        let since =
            self.since.max(now - self.time_kept(self.plan_at(now))).max(oldest_plan.min(now));
        self.since = since;
        while self.plans.get(1).is_some_and(|&(edited, _)| edited <= since) {
            self.plans.pop_front();
        }
        self.violations.retain(|topic, episodes| {
            episodes.retain(|episode| episode.end.is_none_or(|end| since <= end));
            !episodes.is_empty() && self.plans.iter().any(|(_, plan)| topic.is_in(plan))
        });
        for past in self.agents.values_mut() {
            past.forget_before(since);
        }
        let newest = &self.plans[self.plans.len() - 1].1;
        self.agents.retain(|&agent, past| newest.member(agent).is_some() || !past.is_over(since));
    }

    fn time_kept(&self, plan: &Plan) -> Span {
        let heard = Tuning::of(plan.traffic).typically_heard.unwrap_or(plan.members.len());
        let events_per_s = |member: &Member| {
            let last = self.of(member.id).and_then(|past| past.periods.back());
            let leg = last.map_or(0, |period| period.vehicle.leg.size() / LEG_SIZE_PER_EVENT);
            (2 * heard + plan.properties.len() + 4 + leg) as f64 / member.mission.period.secs()
        };
        let affordable_s = MAX_EVENTS / plan.members.iter().map(events_per_s).sum::<f64>();
        // The sets behind a verdict that still stands must stay.
        Span::from_secs(affordable_s.min(MAX_KEPT_S).max(plan.longest_horizon().secs() + 1.0))
    }

    /// Undoes each agent's period that has begun by `at`, and all that came after. Incidents are
    /// undone from `judged`. Gives the events that the referee had counted.
    pub(crate) fn rewind(&mut self, at: GlobalTime, judged: GlobalTime) -> Vec<Event> {
        self.plans.truncate(self.plans.partition_point(|&(edited, _)| edited <= at).max(1));
        for episodes in self.violations.values_mut() {
            episodes.retain(|episode| episode.start < judged);
            for episode in episodes.iter_mut() {
                episode.end = episode.end.filter(|&end| end < judged);
            }
        }
        let flying = self.plan_at(at).members.iter().filter_map(|m| self.of(m.id)?.period_at(at));
        let cut = flying.map(|period| period.vehicle.leg.start).fold(at, Ord::min);
        self.agents.values_mut().flat_map(|past| past.rewind(at, cut)).collect()
    }

    /// A vehicle as it was before its period that has begun by `at`, on its route as it was at `at`.
    pub(crate) fn vehicle_before(&self, member: &Member, at: GlobalTime) -> Vehicle {
        let periods = || self.of(member.id).into_iter().flat_map(|past| past.periods_by(at));
        let Some(Period { vehicle, .. }) = periods().find(|period| period.vehicle.leg.end <= at)
        else {
            return Vehicle::new(
                member,
                periods().next().map_or(at, |first| first.vehicle.leg.start),
            );
        };
        let then = self.plan_at(vehicle.leg.start).member(member.id);
        let mut vehicle = vehicle.clone();
        vehicle
            .autopilot
            .reroute(&then.unwrap_or(member).mission.waypoints, &member.mission.waypoints);
        vehicle
    }

    /// What a worker that takes over `agent` needs to know what the agent knew: from each peer, the
    /// newest set that it had taken, and those still on their way.
    pub(crate) fn backlog(&self, agent: AgentId) -> Vec<Envelope> {
        let deliveries =
            || self.of(agent).into_iter().flat_map(|past| past.deliveries.iter().rev());
        let mut backlog = Vec::new();
        for (&peer, past) in self.agents.iter().filter(|&(&peer, _)| peer != agent) {
            let from_peer = || deliveries().filter(|delivery| delivery.set.agent == peer);
            let newest = from_peer()
                .find(|delivery| delivery.fate == Fate::Read(Receipt::Taken))
                .map(|d| d.set.tick);
            let periods = past.periods.iter().rev().take(MAX_BACKLOG);
            for period in periods.take_while(|period| newest <= Some(period.tick.number)) {
                let lost = |set| {
                    from_peer().any(|delivery| (delivery.set, delivery.fate) == (set, Fate::Lost))
                };
                let kept = period.set.iter().filter(|set| !lost(set.id));
                backlog.extend(kept.map(|set| Envelope {
                    set: set.id,
                    sent: period.verified,
                    bytes: set.encode().into(),
                }));
            }
        }
        backlog
    }

    /// The trace of all that is kept, up to a moment.
    pub fn trace(&self, until: GlobalTime) -> Vec<Record<'_>> {
        let frames = |time: GlobalTime| time.since_zero().micros() / FRAME.micros();
        let first = frames(self.since + FRAME - Span::MICROSECOND);
        let mut records = Vec::new();
        for at in (first..=frames(until)).map(|frame| GlobalTime::after_zero(FRAME * frame)) {
            let plan = self.plan_at(at);
            let states =
                plan.members.iter().filter_map(|m| Some((m.id, self.known_state(m.id, at)?)));
            records
                .extend(states.map(|(agent, state)| (at, Record::state(plan, at, agent, state))));
        }
        for (&agent, past) in &self.agents {
            let claims = past.claims.values().flatten().map(|(_, claim)| claim);
            for claim in claims.filter(|claim| (self.since..=until).contains(&claim.at)) {
                // A worker hears of an edit a moment late, so its verdict may be on the plan before.
                let topic = Topic::of(agent, claim.finding.subject);
                let plan = self.plans.iter().map(|(_, plan)| plan).rfind(|plan| topic.is_in(plan));
                records.extend(plan.map(|plan| (claim.at, Record::verdict(plan, agent, claim))));
            }
        }
        records.sort_by_key(|&(at, _)| at);
        records.into_iter().map(|(_, record)| record).collect()
    }
}

fn is_during(episodes: &[Episode], at: GlobalTime) -> bool {
    episodes.iter().any(|episode| episode.start <= at && episode.end.is_none_or(|end| at < end))
}
