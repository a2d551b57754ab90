//! What a node reports to the referee and the page. Nothing here ever reaches an agent.

use reachbox_agent::{
    Finding, LocalTime, Malformed, ReachSet, Receipt, SetId, Span, TSafeTerms, Tick, X,
};
use reachbox_scenario::FaultKind;
use serde::{Deserialize, Serialize};

use crate::{GlobalTime, Member, Premise, Vehicle};

/// Something that happened at one node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// The vehicle had a control tick.
    Flew {
        /// The vehicle just after it.
        vehicle: Box<Vehicle>,
        /// What the agent was told of it.
        tick: Box<Tick>,
        /// The premises that its stamp and reading broke.
        broken: Vec<Premise>,
    },
    /// The verification of that tick is over.
    Verified {
        /// When it ended, and the set left.
        at: GlobalTime,
        /// The set that was sent, if one was computed.
        set: Option<ReachSet>,
        /// It did not end within the period, or never began.
        late: bool,
    },
    /// A message met its fate.
    Heard(Delivery),
    /// The agent gave a verdict.
    Claimed(Claim),
    /// The agent took an edited plan. A fresh verdict follows on every subject but distant peers.
    Replanned,
}

/// The end of one message's way to one agent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Delivery {
    /// The set that it carried.
    pub set: SetId,
    /// When it left.
    pub sent: GlobalTime,
    /// When it met its fate.
    pub at: GlobalTime,
    /// That fate.
    pub fate: Fate,
}

/// What became of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fate {
    /// The link dropped it, or the agent's verifier was down.
    Lost,
    /// It could not be read.
    Malformed(Malformed),
    /// The agent read it.
    Read(Receipt),
}

/// A finding, placed in global time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    /// When it was made.
    pub at: GlobalTime,
    /// What the agent's clock read then.
    pub reading: LocalTime,
    /// The δ that it then took that clock to keep.
    pub clock_bound: Span,
    /// The safe distance that it then went by, for display.
    pub safe_distance: f32,
    /// For a safe verdict, when the agent's clock, as it then ran, reaches T_safe. Otherwise `at`.
    pub until: GlobalTime,
    /// Whether that clock keeps its bound from `at` to `until`.
    pub clock_kept: bool,
    /// What the agent found.
    pub finding: Finding,
}

impl Claim {
    /// Whether it is a safe verdict that covers this moment.
    pub fn covers(&self, moment: GlobalTime) -> bool {
        (self.at..self.until).contains(&moment)
    }

    /// The numbers that the check used. `None` if it compared no sets, or if `set_by_id` lacks one.
    pub fn terms<'a>(
        &self,
        set_by_id: impl Fn(SetId) -> Option<&'a ReachSet>,
    ) -> Option<TSafeTerms> {
        TSafeTerms::of(&self.finding, self.reading, self.clock_bound, self.safe_distance, set_by_id)
    }

    /// Whether it is a safe verdict.
    pub fn is_safe(&self) -> bool {
        matches!(self.finding.verdict, reachbox_agent::Verdict::Safe { .. })
    }
}

impl Vehicle {
    /// The report of its last tick.
    pub fn report(&self, member: &Member, tick: Tick) -> Event {
        let at = self.leg.start;
        let mission = &member.mission;
        let truth = self.leg.state_at(at)[X];
        let is_biased = member.faults_at(FaultKind::Sensor, at).next().is_some()
            && !mission.sensor.enclose(&mission.model, &tick.reading)[X].contains(truth);
        let clock = (!member.clock_at(at).keeps_bound(at)).then_some(Premise::Clock(member.id));
        let sensor = is_biased.then_some(Premise::Sensor(member.id));
        let broken = clock.into_iter().chain(sensor).collect();
        Event::Flew { vehicle: self.clone().into(), tick: tick.into(), broken }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use reachbox_agent::RangeTerms;
    use reachbox_scenario::{AgentSpec, BuiltIn, Scenario, TrafficSpec};

    use super::*;
    use crate::{Plan, Run};

    #[test]
    fn the_terms_of_each_safe_verdict_give_its_t_safe() {
        assert_eq!(check_terms(TrafficSpec::Plain), ["conflict", "end"]);
        assert_eq!(check_terms(TrafficSpec::Tiered), ["cap", "end", "range"]);
    }

    /// Gives the kinds of term that ended some verdict.
    fn check_terms(traffic: TrafficSpec) -> Vec<&'static str> {
        let mut scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
        scenario.network.traffic = traffic;
        scenario.agents[0].clock.bound_ms = 40.0;
        scenario.agents.push(AgentSpec::new("far", [0.0, 5_000.0]));

        let mut sets = BTreeMap::new();
        let mut limits_seen = BTreeSet::new();
        for (_, event) in Run::new(&Plan::new(&scenario).unwrap()).flat_map(|frame| frame.events) {
            if let Event::Verified { set: Some(set), .. } = &event {
                sets.insert(set.id, set.clone());
            }
            let Event::Claimed(claim) = event else { continue };
            let Some(t_safe) = claim.finding.verdict.until() else { continue };
            match claim.terms(|id| sets.get(&id)).unwrap() {
                TSafeTerms::Sets { ends, conflict } => {
                    let earliest = ends.iter().map(|end| end.until()).chain(conflict).min();
                    assert_eq!(earliest, Some(t_safe));
                    limits_seen.insert(if conflict.is_some() { "conflict" } else { "end" });
                }
                TSafeTerms::Range(terms) => {
                    let RangeTerms { reading, apart, safe_distance, closing, cap, .. } = terms;
                    let closing_time = Span::from_secs(((apart - safe_distance) / closing).into());
                    let shown = reading + closing_time.min(cap) - terms.checker_bound;
                    assert!((shown - t_safe).abs() < Span::from_ms(0.1), "{terms:?}");
                    assert_eq!(terms.until, t_safe);
                    limits_seen.insert(if closing_time < cap { "range" } else { "cap" });
                }
            }
        }
        Vec::from_iter(limits_seen)
    }
}
