//! An event as another machine tells it, which may be nonsense.

use reachbox_agent::{Autopilot, Hazard, Intervention, ReachSet, Span, State, Subject, Tick};
use reachbox_scenario::FaultKind;
use serde::{Deserialize, Serialize};

use crate::motion::MAX_VALUE;
use crate::{Claim, Delivery, Event, GlobalTime, Leg, Member, Plan, Premise, Vehicle};

/// How far another machine's time may be ahead.
const MAX_LEAD: Span = Span::from_secs(5.0);
/// Longer than any control period.
const MAX_LEG: Span = Span::from_secs(3600.0);
/// How much longer a bad clock may make a verdict, besides by its steps. The referee keeps each until it ends.
const MAX_STRETCH: Span = Span::from_secs(10.0);

/// An [`Event`] that has yet to be [vetted](Self::vetted).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Account(Told);

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Told {
    Flew(Box<Flight>),
    Verified { at: GlobalTime, set: Option<Vec<u8>>, late: bool },
    Heard(Delivery),
    Claimed(Claim),
    Replanned,
}

/// A tick, less the autopilot's memory, which could not be vetted.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Flight {
    leg: Leg,
    tick: Tick,
    target: usize,
    intervention: Option<Intervention>,
    broken: Vec<Premise>,
}

impl From<Event> for Account {
    fn from(event: Event) -> Self {
        Self(match event {
            Event::Flew { vehicle, tick, broken } => Told::Flew(Box::new(Flight {
                target: vehicle.autopilot.target(),
                intervention: vehicle.intervention,
                leg: vehicle.leg,
                tick: *tick,
                broken,
            })),
            Event::Verified { at, set, late } => {
                Told::Verified { at, set: set.as_ref().map(ReachSet::encode), late }
            }
            Event::Heard(delivery) => Told::Heard(delivery),
            Event::Claimed(claim) => Told::Claimed(claim),
            Event::Replanned => Told::Replanned,
        })
    }
}

impl Account {
    /// Whether it tells of a safe verdict.
    pub fn is_safe_claim(&self) -> bool {
        matches!(&self.0, Told::Claimed(claim) if claim.is_safe())
    }

    /// The event, if the node of `member` can have had it by `now`. That does not make it true.
    pub fn vetted(self, plan: &Plan, member: &Member, now: GlobalTime) -> Option<Event> {
        let has_been = |at: GlobalTime| (GlobalTime::ZERO..=now + MAX_LEAD).contains(&at);
        let states = member.mission.model.states.len();
        match self.0 {
            Told::Flew(flight) if has_been(flight.leg.start) => flight.vetted(member),
            Told::Verified { at, set, late } if has_been(at) => {
                let set = set.as_deref().map(ReachSet::decode).transpose().ok()?;
                let is_its = |set: &ReachSet| {
                    set.id.agent == member.id && set.slices[0].bounds.len() == states
                };
                set.as_ref().is_none_or(is_its).then_some(Event::Verified { at, set, late })
            }
            Told::Heard(delivery) if has_been(delivery.at) && has_been(delivery.sent) => {
                plan.has_used(delivery.set.agent.0).then_some(Event::Heard(delivery))
            }
            Told::Claimed(claim) if has_been(claim.at) => {
                is_possible(&claim, plan, member).then_some(Event::Claimed(claim))
            }
            Told::Replanned => Some(Event::Replanned),
            _ => None,
        }
    }
}

impl Flight {
    fn vetted(self, member: &Member) -> Option<Event> {
        let Self { leg, tick, target, intervention, broken } = self;
        let mission = &member.mission;
        let model = &mission.model;
        let has = |values: &State, count: usize| {
            values.len() == count && values.iter().all(|value| value.abs() <= MAX_VALUE)
        };
        let own_premises = [Premise::Clock(member.id), Premise::Sensor(member.id)];
        let is_possible = leg.is_well_formed(model.states.len())
            && leg.end - leg.start <= MAX_LEG
            && has(&tick.reading, model.states.len())
            && has(&tick.input, model.inputs.len())
            && broken.len() <= own_premises.len()
            && broken.iter().all(|premise| own_premises.contains(premise));
        let ticks = tick.number.checked_add(1).filter(|_| is_possible)?;
        let autopilot = Autopilot::under_way(mission, &leg.state_at(leg.end), target);
        let intervention = intervention.filter(|said| match said.hazard {
            Hazard::NoWay { waypoint } => waypoint < mission.waypoints.len(),
            _ => true,
        });
        let vehicle = Box::new(Vehicle { ticks, leg, autopilot, intervention });
        Some(Event::Flew { vehicle, tick: tick.into(), broken })
    }
}

fn is_possible(claim: &Claim, plan: &Plan, member: &Member) -> bool {
    let is_a_subject = match claim.finding.subject {
        Subject::Collision { rule, peer } => {
            peer != member.id && plan.has_used(peer.0) && plan.has_used(rule.0)
        }
        Subject::Local(rule) | Subject::Global(rule) => plan.has_used(rule.0),
    };
    let steps = member.faults.iter().filter(|fault| fault.kind == FaultKind::ClockStep);
    let stretch = steps.fold(MAX_STRETCH, |sum, step| sum + Span::from_ms(step.amount).abs());
    let longest = if claim.is_safe() { plan.longest_verdict() + stretch } else { Span::ZERO };
    is_a_subject
        && claim.finding.sets.len() <= plan.members.len().max(2)
        && (claim.at..=claim.at + longest).contains(&claim.until)
}
