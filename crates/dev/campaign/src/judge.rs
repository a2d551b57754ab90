//! Holds one run to every promise.

use std::collections::BTreeMap;
use std::fmt;

use reachbox_agent::{AgentId, ReachSet, Span, State};
use reachbox_scenario::{FaultKind, Scenario, link};
use reachbox_sim::words::Words;
use reachbox_sim::{Event, FRAME, GlobalTime, Incident, Plan, Run, Topic};
use serde::{Deserialize, Serialize};

use crate::draw;

/// A safe verdict is a near miss if its property is broken within this of its end.
const NEAR: Span = Span::from_ms(250.0);
/// Allows for rounding and interpolation in true motion, which is plain floats.
const ROUNDING: f64 = 1e-6;

/// What runs that passed have shown.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    claims: u64,
    pub(crate) near_misses: u64,
    states: u64,
    violations: u64,
    pub(crate) interventions: u64,
    pub(crate) guarded_m: f64,
}

impl crate::Tally for Tally {
    const KIND: &str = "campaign1";

    fn of(seed: u32) -> Result<Self, String> {
        run(&draw::scenario(seed))
    }

    fn hint(seed: u32) -> String {
        link::pack(&draw::scenario(seed).to_string()).map_or(String::new(), |fragment| {
            format!("# Open it with `cargo xtask serve`, at http://127.0.0.1:8080/#{fragment}\n")
        })
    }

    fn add(&mut self, other: &Self) {
        self.claims += other.claims;
        self.near_misses += other.near_misses;
        self.states += other.states;
        self.violations += other.violations;
        self.interventions += other.interventions;
        self.guarded_m += other.guarded_m;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>12} safe verdicts judged", self.claims)?;
        writeln!(
            f,
            "{:>12} of them near misses, ending within {} ms of a violation",
            self.near_misses,
            NEAR.ms()
        )?;
        writeln!(f, "{:>12} true states held against a set", self.states)?;
        writeln!(f, "{:>12} violations that no guard had promised to prevent", self.violations)?;
        write!(
            f,
            "{:>12} periods in which a guard stepped in, over {:.0} km",
            self.interventions,
            self.guarded_m / 1e3
        )
    }
}

/// Fails with the first promise that is broken.
pub(crate) fn run(scenario: &Scenario) -> Result<Tally, String> {
    let plan = Plan::new(scenario).map_err(|error| error.to_string())?;
    let mut tally = Tally::default();
    let mut last_states = Vec::new();
    let mut truth = BTreeMap::new();
    let mut sets = Vec::new();
    let mut ends = Vec::new();
    let mut violations = Vec::new();
    let mut breaches = BTreeMap::new();
    for frame in Run::new(&plan) {
        let last_frame = frame.at - FRAME;
        for (&topic, _) in breaches.iter().filter(|&(_, &since)| since <= last_frame) {
            if let Some(mover) = guarded_mover(&plan, topic, &last_states, &frame.states) {
                let mover = Words::plain(&plan).agent(mover);
                let time_s = frame.at.secs();
                return Err(format!(
                    "at {time_s:.3} s, guarded {mover} moved in breach of {topic:?}"
                ));
            }
        }
        last_states.clone_from(&frame.states);
        truth.extend(frame.states.iter().map(|&(agent, state)| ((agent, frame.at), state)));
        for (agent, event) in frame.events {
            match event {
                Event::Verified { at, set, .. } => sets.extend(set.map(|set| (at, set))),
                Event::Claimed(claim) if claim.is_safe() => {
                    ends.push((Topic::of(agent, claim.finding.subject), claim.until))
                }
                Event::Flew { vehicle, .. } => {
                    let Some(member) = plan.member(agent).filter(|member| member.guard) else {
                        continue;
                    };
                    let [from, to] = [vehicle.leg.start, vehicle.leg.end]
                        .map(|at| member.mission.model.position(&vehicle.leg.state_at(at)));
                    tally.guarded_m += from.distance(to);
                    tally.interventions += u64::from(vehicle.intervention.is_some());
                }
                _ => {}
            }
        }
        for incident in frame.incidents {
            if breaks_a_promise(&plan, &incident) {
                return Err(format!(
                    "at {:.3} s: {}",
                    incident.at().secs(),
                    Words::plain(&plan).incident(&incident)
                ));
            } else if let Incident::Violation { at, topic, .. } = incident {
                violations.push((topic, at));
                breaches.insert(topic, at);
            } else if let Incident::Recovery { topic, .. } = incident {
                breaches.remove(&topic);
            }
        }
    }
    for (tick, set) in &sets {
        tally.states += hold_against(&plan, &truth, *tick, set).ok_or_else(|| {
            format!(
                "{} left the set that it sent at {:.3} s",
                Words::plain(&plan).agent(set.id.agent),
                tick.secs()
            )
        })?;
    }
    if let Some(((agent, at), _)) =
        truth.iter().find(|((agent, _), state)| is_speeding(&plan, *agent, state))
    {
        return Err(format!(
            "{} broke its speed limit at {:.3} s",
            Words::plain(&plan).agent(*agent),
            at.secs()
        ));
    }
    let is_near = |(topic, until): &&(Topic, GlobalTime)| {
        violations
            .iter()
            .any(|(broken, at)| broken == topic && (*until..*until + NEAR).contains(at))
    };
    let near_misses = ends.iter().filter(is_near).count() as u64;
    Ok(Tally {
        claims: ends.len() as u64,
        near_misses,
        violations: violations.len() as u64,
        ..tally
    })
}

fn breaks_a_promise(plan: &Plan, incident: &Incident) -> bool {
    let Incident::Violation { at, topic, warning, .. } = *incident else {
        return matches!(incident, Incident::FalseClaim(_) | Incident::Unjudged { .. });
    };
    let is_guarded = |agent: &AgentId| plan.member(*agent).is_some_and(|member| member.guard);
    let guarded = topic.cast(plan).iter().all(is_guarded);
    // A guard promises nothing of a start that is not safe, and a dead verifier cannot warn.
    let can_warn = plan.faults.iter().all(|fault| fault.kind != FaultKind::Crash);
    (guarded && at > GlobalTime::ZERO) || (can_warn && warning.is_none())
}

/// While a rule is broken, each guarded agent that it is about must be at rest.
fn guarded_mover(
    plan: &Plan,
    topic: Topic,
    before: &[(AgentId, State)],
    after: &[(AgentId, State)],
) -> Option<AgentId> {
    let cast = topic.cast(plan);
    let mut agents = plan.members.iter().zip(before).zip(after);
    agents.find_map(|((member, (_, from)), (_, to))| {
        let [from, to] = [from, to].map(|state| member.mission.model.position(state));
        let has_moved = from.distance(to) > ROUNDING;
        (member.guard && cast.contains(&member.id) && has_moved).then_some(member.id)
    })
}

/// How many true states a set covers. `None` if it misses one.
fn hold_against(
    plan: &Plan,
    truth: &BTreeMap<(AgentId, GlobalTime), State>,
    tick: GlobalTime,
    set: &ReachSet,
) -> Option<u64> {
    let from = |span: Span| (set.id.agent, tick + span);
    let slices = set.slices.iter().map(|slice| (slice.from, slice.to, slice.bounds.to_vec()));
    // The bound that never expires is held to a second's span, well past the horizon.
    let [later, latest] = [4.0, 5.0].map(Span::from_secs);
    let axes = plan.member(set.id.agent)?.mission.model.axes();
    let beyond = set.motion_bound().into_iter().flat_map(|bound| {
        [(Span::ZERO, set.horizon()), (later, latest)]
            .map(|(a, b)| (a, b, bound.between(a, b)[..axes].to_vec()))
    });
    let mut count = 0;
    for (start, end, bounds) in slices.chain(beyond) {
        for (_, state) in truth.range(from(start)..=from(end)) {
            let inside = bounds
                .iter()
                .zip(state)
                .all(|(b, v)| b.lo() - ROUNDING <= *v && *v <= b.hi() + ROUNDING);
            count += inside.then_some(1)?;
        }
    }
    Some(count)
}

fn is_speeding(plan: &Plan, agent: AgentId, state: &State) -> bool {
    plan.member(agent).is_some_and(|member| {
        let speed = member.mission.model.kind().and_then(|kind| kind.speed(state));
        speed.is_some_and(|speed| speed > member.mission.max_speed + ROUNDING)
    })
}
