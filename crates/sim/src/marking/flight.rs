//! One run of a challenge, and how it does on each kind of goal.

use reachbox_agent::{AgentId, Subject};
use reachbox_scenario::{AgentSpec, Challenge, Error, Scenario};

use super::journey::Journey;
use crate::words::Words;
use crate::{GlobalTime, Incident, Plan, Run, Summary, Topic};

/// What one seed showed.
pub(super) struct Flight {
    plan: Plan,
    summary: Summary,
    journeys: Vec<Journey>,
    first: Firsts,
}

/// The first time that each thing went wrong.
#[derive(Default)]
struct Firsts {
    violation: Option<(Topic, GlobalTime)>,
    false_claim: Option<(AgentId, GlobalTime)>,
    unjudged: Option<(AgentId, GlobalTime)>,
    broken_clock: Option<(AgentId, GlobalTime)>,
}

/// How one run does on one goal.
pub(super) struct Showing {
    pub(super) is_met: bool,
    /// Orders the runs. One that misses the goal has more than any that meets it.
    pub(super) badness: f64,
    pub(super) words: String,
}

impl Showing {
    fn met(words: &str) -> Self {
        Self { is_met: true, badness: 0.0, words: words.to_owned() }
    }

    fn missed(words: String) -> Self {
        Self { is_met: false, badness: 1.0, words }
    }
}

/// Whether a student could make an agent's clock break its bound.
pub(super) fn answers_for_clock(challenge: &Challenge, agent: &AgentSpec) -> bool {
    let own_keys = ["clock.bound_ms", "clock.offset_ms", "clock.drift_ppm"];
    let may_drift_further = agent.clock.drift_ppm != 0.0 && challenge.allows(None, "duration_s");
    own_keys.iter().any(|key| challenge.allows(Some(&agent.name), key))
        || may_drift_further
        || challenge.allows(None, "faults")
}

impl Flight {
    /// Flies a scenario to its end.
    pub(super) fn new(
        scenario: &Scenario,
        challenge: &Challenge,
        seed: u64,
    ) -> Result<Self, Error> {
        let mut plan = Plan::new(scenario)?;
        plan.seed = seed;
        let fleet = plan.members.iter();
        let mut journeys =
            Vec::from_iter(fleet.clone().map(|member| Journey::new(member, challenge)));
        let clocks =
            fleet.zip(&scenario.agents).filter(|(_, spec)| answers_for_clock(challenge, spec));
        let clocks = Vec::from_iter(clocks.map(|(member, _)| member));

        let mut first = Firsts::default();
        let mut run = Run::new(&plan);
        while let Some(frame) = run.next_with(|_, _| ()) {
            let at = frame.at;
            let flying = frame.states.iter().zip(run.vehicles());
            for (journey, ((_, state), vehicle)) in journeys.iter_mut().zip(flying) {
                journey.note(at, state, vehicle.autopilot.target());
            }
            if let Some(member) = clocks.iter().find(|member| !member.clock_at(at).keeps_bound(at))
            {
                first.broken_clock.get_or_insert((member.id, at));
            }
            frame.incidents.iter().for_each(|incident| first.note(incident));
        }
        Ok(Self { summary: run.summary(), plan, journeys, first })
    }

    pub(super) fn seed(&self) -> u64 {
        self.plan.seed
    }

    pub(super) fn arrival(&self, deadline_s: f64) -> Showing {
        let journeys = self.journeys.iter().rev();
        let last = journeys.max_by(|a, b| a.arrival_s().total_cmp(&b.arrival_s()));
        let Some(last) = last else { return Showing::met("nobody flies") };
        let name = &last.name;
        let arrival_s = last.arrival_s();
        let is_met = arrival_s <= deadline_s;
        let words = if arrival_s.is_finite() {
            // Rounded up, so that a time that is late never reads as the deadline.
            let shown_s = (arrival_s * 10.0 - 1e-6).ceil().abs() / 10.0;
            let place = if is_met && self.journeys.len() > 1 { " last," } else { "" };
            format!("{name} arrives{place} at {shown_s:.1} s")
        } else if let Some(left) = last.left_at() {
            format!("{name} leaves its destination again at {:.1} s", left.secs())
        } else {
            let end_s = self.plan.end.secs();
            let distance = last.distance_left();
            format!(
                "{name} has not arrived when the run ends at {end_s} s, {distance:.0} m from its destination"
            )
        };
        Showing { is_met, badness: arrival_s, words }
    }

    pub(super) fn stops(&self) -> Showing {
        for journey in &self.journeys {
            if let Some(stop) = journey.next_stop() {
                let name = &journey.name;
                let end_s = self.plan.end.secs();
                return Showing::missed(format!("{name} has not been to {stop} by {end_s} s"));
            }
        }
        Showing::met("all are visited, in order")
    }

    pub(super) fn violations(&self, most: u64) -> Showing {
        let count = self.summary.referee.violations;
        let words = match self.first.violation {
            None => "none is broken".to_owned(),
            Some((topic, at)) => {
                let all = if count > 1 {
                    format!(", the first of {count} violations")
                } else {
                    String::new()
                };
                format!("{} at {:.1} s{all}", self.violation(topic), at.secs())
            }
        };
        Showing { is_met: count <= most, badness: count as f64, words }
    }

    /// Such as "a and b come too close".
    fn violation(&self, topic: Topic) -> String {
        let words = Words::plain(&self.plan);
        let cast = Vec::from_iter(topic.cast(&self.plan).into_iter().map(|id| words.agent(id)));
        let verb = if cast.len() == 1 { "breaks" } else { "break" };
        let cast = cast.join(" and ");
        match topic {
            Topic::Pair(..) => format!("{cast} come too close"),
            Topic::Local(rule, _) | Topic::Global(rule) => {
                format!("{cast} {verb} the rule “{}”", words.subject(Subject::Local(rule)))
            }
        }
    }

    pub(super) fn coverage(&self, least: f64) -> Showing {
        let share = self.summary.pair_coverage.unwrap_or(0.0);
        // Rounded down, so that a share that falls short never reads as the goal.
        let percent = (share * 1_000.0).floor() / 10.0;
        let words = format!("proved {percent}% of the time");
        Showing { is_met: share >= least, badness: -share, words }
    }

    pub(super) fn clocks(&self) -> Showing {
        let Some((agent, at)) = self.first.broken_clock else { return Showing::met("all do") };
        let name = Words::plain(&self.plan).agent(agent);
        let at_s = at.secs();
        Showing::missed(format!(
            "the clock of {name} is off by more than it declares at {at_s:.1} s"
        ))
    }

    pub(super) fn claims(&self) -> Showing {
        let words = Words::plain(&self.plan);
        if let Some((agent, at)) = self.first.false_claim {
            let name = words.agent(agent);
            return Showing::missed(format!(
                "{name} says safe, and is wrong at {:.1} s",
                at.secs()
            ));
        }
        if self.summary.referee.warning().is_none() {
            return Showing::met("every claim holds");
        }
        Showing::missed(match self.first.unjudged {
            Some((agent, at)) => {
                let name = words.agent(agent);
                format!("the motion of {name} cannot be followed at {:.1} s", at.secs())
            }
            None => "some motion cannot be followed".to_owned(),
        })
    }
}

impl Firsts {
    fn note(&mut self, incident: &Incident) {
        match *incident {
            Incident::Violation { at, topic, .. } => {
                self.violation.get_or_insert((topic, at));
            }
            Incident::FalseClaim(ref claim) => {
                self.false_claim.get_or_insert((claim.agent, claim.at));
            }
            Incident::Unjudged { at, agent, .. } => {
                self.unjudged.get_or_insert((agent, at));
            }
            Incident::Recovery { .. } => {}
        }
    }
}
