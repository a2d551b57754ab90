//! All that happened in one epoch of a room, judged afterwards with nothing missing.

use std::collections::BTreeMap;
use std::rc::Rc;

use reachbox_agent::AgentId;
use reachbox_room::Report;
use reachbox_sim::words::Words;
use reachbox_sim::{Duty, Event, GlobalTime, Incident, Member, Plan, Referee, Topic, Vehicle};

use crate::Testimony;

/// How far a leg may start from where the last one ended, in metres.
const SEAM: f64 = 1e-3;

#[derive(Default)]
pub(crate) struct Epoch {
    /// Each with the time at which it came into force.
    plans: Vec<(GlobalTime, Rc<Plan>)>,
    careers: BTreeMap<AgentId, Career>,
}

/// One agent, whoever flew it.
struct Career {
    member: Member,
    first: Vehicle,
    /// Its ticks and verdicts.
    events: Vec<Event>,
}

impl Epoch {
    pub(crate) fn note_plan(&mut self, at: GlobalTime, plan: &Rc<Plan>) {
        if self.plans.last().is_none_or(|(_, last)| !Rc::ptr_eq(last, plan)) {
            self.plans.push((at, plan.clone()));
        }
    }

    pub(crate) fn note_takeoff(&mut self, member: &Member, vehicle: &Vehicle) {
        let career =
            || Career { member: member.clone(), first: vehicle.clone(), events: Vec::new() };
        self.careers.entry(member.id).or_insert_with(career);
    }

    pub(crate) fn note_events(&mut self, agent: AgentId, events: &[Event]) {
        let matters = |event: &&Event| matches!(event, Event::Flew { .. } | Event::Claimed(_));
        let career = self.careers.get_mut(&agent).expect("it has taken off");
        career.events.extend(events.iter().filter(matters).cloned());
    }

    pub(crate) fn note_report(&mut self, agent: AgentId, report: &Report) -> Result<(), String> {
        let (_, plan) = self.plans.last().expect("an epoch begins with a plan");
        let member = &self.careers[&agent].member;
        let events = report.accounts.iter().map(|account| {
            let event = account.clone().vetted(plan, member, report.until);
            event.ok_or_else(|| format!("the host would refuse an honest {account:?}"))
        });
        let events = events.collect::<Result<Vec<_>, _>>()?;
        self.note_events(agent, &events);
        Ok(())
    }

    pub(crate) fn judge(&self, testimony: &mut Testimony) {
        let Some(((start, plan), edits)) = self.plans.split_first() else { return };
        let mut referee = Referee::new(plan, *start);
        for (at, plan) in edits {
            referee.handle_plan(plan, *at);
        }
        let events = || self.careers.values().flat_map(|career| &career.events);
        let claims = events().filter_map(|event| match event {
            Event::Claimed(claim) if claim.is_safe() => Some(claim.until),
            _ => None,
        });
        testimony.claims += claims.clone().count() as u64;
        let end = claims.max().unwrap_or(*start);
        for career in self.careers.values() {
            testimony.faults.extend(career.tell(&mut referee, plan.seed, end).err());
        }
        for incident in referee.judge_until(end) {
            if self.breaks_a_promise(&incident) {
                let words = Words::plain(plan).incident(&incident);
                testimony.faults.push(format!("at {:.3} s: {words}", incident.at().secs()));
            } else if matches!(incident, Incident::Violation { .. }) {
                testimony.violations += 1;
            }
        }
    }

    /// A guard promises nothing of a vehicle or a rule that appears in flight.
    fn breaks_a_promise(&self, incident: &Incident) -> bool {
        let Incident::Violation { at, topic, .. } = *incident else {
            return matches!(incident, Incident::FalseClaim(_) | Incident::Unjudged { .. });
        };
        let is_promised = |plan: &Plan, topic: Topic| {
            let is_guarded = |agent: &AgentId| plan.member(*agent).is_some_and(|it| it.guard);
            topic.is_in(plan) && topic.cast(plan).iter().all(is_guarded)
        };
        self.plans[0].0 == GlobalTime::ZERO
            && at > GlobalTime::ZERO
            && self.plans.iter().all(|(_, plan)| is_promised(plan, topic))
    }
}

impl Career {
    /// Where no leg was reported, the vehicle braked, as one does that has no verifier.
    fn tell(&self, referee: &mut Referee, seed: u64, end: GlobalTime) -> Result<(), String> {
        let Self { member, first, events } = self;
        let brake_until = |until, vehicle: &mut Vehicle, referee: &mut Referee| {
            while vehicle.leg.end < until {
                let tick = vehicle.tick(member, seed, Duty::Brake);
                referee.handle_event(member.id, &vehicle.report(member, tick));
            }
        };
        let mut last = first.clone();
        for event in events {
            if let Event::Flew { vehicle, .. } = event {
                let at = vehicle.leg.start;
                brake_until(at, &mut last, referee);
                let [from, to] = [&last, vehicle]
                    .map(|vehicle| member.mission.model.position(&vehicle.leg.state_at(at)));
                if last.leg.end != at || from.distance(to) > SEAM {
                    return Err(format!(
                        "at {:.3} s, {} jumps from {from} to {to}",
                        at.secs(),
                        member.name
                    ));
                }
                last.clone_from(vehicle);
            }
            referee.handle_event(member.id, event);
        }
        brake_until(end, &mut last, referee);
        Ok(())
    }
}
