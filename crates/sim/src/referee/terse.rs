//! A safe verdict by range, in a quarter of the bytes. A large fleet has one or two for each pair.

use reachbox_agent::{AgentId, Finding, Limit, LocalTime, SetId, Span, Subject, Verdict};

use super::Topic;
use super::claims::Ruling;
use crate::{Claim, GlobalTime};

/// It leaves out what follows from its topic. Spans are in microseconds.
#[derive(Debug)]
pub(super) struct Terse {
    pub(super) at: GlobalTime,
    length: i32,
    /// How far the agent's clock was ahead, and what it gains by the end.
    lead: i32,
    gain: i16,
    clock_bound: i32,
    clock_kept: bool,
    /// Those of the agent's own set, and of its peer's.
    ticks: [u32; 2],
    apart: f32,
    closing: f32,
    pub(super) ruling: Ruling,
}

impl Terse {
    /// `None` for any other verdict, or if a number does not fit.
    pub(super) fn of(claim: &Claim, ruling: Ruling) -> Option<Self> {
        let Finding { subject: Subject::Collision { .. }, verdict, ref sets, gap: None } =
            claim.finding
        else {
            return None;
        };
        let Verdict::Safe { until, limit: Limit::Range { apart, closing }, if_held: false } =
            verdict
        else {
            return None;
        };
        let [own, theirs] = sets[..] else { return None };
        let length = claim.until - claim.at;
        Some(Self {
            at: claim.at,
            length: length.micros().try_into().ok()?,
            lead: (claim.reading.since_zero() - claim.at.since_zero()).micros().try_into().ok()?,
            gain: (until - claim.reading - length).micros().try_into().ok()?,
            clock_bound: claim.clock_bound.micros().try_into().ok()?,
            clock_kept: claim.clock_kept,
            ticks: [own.tick, theirs.tick],
            apart,
            closing,
            ruling,
        })
    }

    pub(super) fn until(&self) -> GlobalTime {
        self.at + span(self.length)
    }

    /// The whole verdict, as `agent` gave it on a topic with this safe distance.
    pub(super) fn claim(&self, agent: AgentId, topic: Topic, safe_distance: f32) -> Option<Claim> {
        let Topic::Pair(rule, [first, second]) = topic else { return None };
        let peer = if agent == first { second } else { first };
        let Self { at, clock_kept, ticks: [own, theirs], apart, closing, .. } = *self;
        let reading = LocalTime::after_zero(at.since_zero() + span(self.lead));
        let until = reading + span(self.length) + span(self.gain.into());
        let finding = Finding {
            subject: Subject::Collision { rule, peer },
            verdict: Verdict::Safe {
                until,
                limit: Limit::Range { apart, closing },
                if_held: false,
            },
            sets: [SetId { agent, tick: own }, SetId { agent: peer, tick: theirs }].into(),
            gap: None,
        };
        let clock_bound = span(self.clock_bound);
        Some(Claim {
            at,
            reading,
            clock_bound,
            safe_distance,
            until: self.until(),
            clock_kept,
            finding,
        })
    }
}

fn span(micros: i32) -> Span {
    Span::from_micros(micros.into())
}

#[cfg(test)]
mod tests {
    use reachbox_agent::RuleId;

    use super::*;
    use crate::{Event, Layout, Plan, Run};

    #[test]
    fn nothing_of_a_verdict_is_lost() {
        let mut scenario = Layout::Random.scenario(30, 1);
        scenario.duration_s = 6.0;
        for (agent, drift_ppm) in scenario.agents.iter_mut().zip([300.0, -40.0, 5e3]) {
            agent.clock.drift_ppm = drift_ppm;
        }
        let mut counts = [0; 2];
        for (agent, event) in
            Run::new(&Plan::new(&scenario).unwrap()).flat_map(|frame| frame.events)
        {
            let Event::Claimed(claim) = event else { continue };
            let terse = Terse::of(&claim, Ruling::Standing);
            counts[usize::from(terse.is_some())] += 1;
            if let Some(terse) = terse {
                let mut of_a_property = claim.clone();
                of_a_property.finding.subject = Subject::Local(RuleId(0));
                assert!(Terse::of(&of_a_property, Ruling::Standing).is_none());
                let topic = Topic::of(agent, claim.finding.subject);
                assert_eq!(terse.claim(agent, topic, claim.safe_distance), Some(claim));
            }
        }
        assert!(counts[0] > 100 && counts[1] > 1_000, "{counts:?}");
    }
}
