//! The outcome of a run. Its JSON form is a public format: add to it, but change nothing.

use reachbox_agent::{Hazard, Intervention, Manoeuvre, Subject};
use serde::Serialize;

use crate::words::Words;
use crate::{Event, GlobalTime, Highlights, Plan, Topic};

/// The outcome of a run so far. A measure with nothing to measure is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many agents fly.
    pub agents: usize,
    /// Simulated time so far.
    pub duration_s: f64,
    /// Agents that have no waypoints, or flew their route to within the arrival radius of its end.
    pub arrived: usize,
    /// Guarded agents that cannot arrive as things stand.
    pub stuck: Stuck,
    /// Over ordered pairs and time after the first 5 s, the share under a safe collision verdict.
    pub pair_coverage: Option<f64>,
    /// Control periods.
    pub periods: Periods,
    /// Verdicts given.
    pub verdicts: Verdicts,
    /// What true motion showed.
    pub referee: Findings,
}

/// Counts of agents that are stuck, by what their guards say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stuck {
    /// The rules leave no way that it can find.
    pub no_way: usize,
    /// A peer is in the way.
    pub blocked: usize,
    /// A peer that could be near is not heard.
    pub silent: usize,
}

/// Counts of control periods, over all agents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Periods {
    /// All of them.
    pub total: u64,
    /// Those whose verification did not finish within the period.
    pub late: u64,
}

/// Counts of verdicts, by check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdicts {
    /// On an agent's own states.
    pub local: Tally,
    /// On the distance to a peer.
    pub collision: Tally,
    /// On the states of named agents.
    pub global: Tally,
}

/// Counts of the two verdicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tally {
    /// Proved.
    pub safe: u64,
    /// Not proved.
    pub uncertain: u64,
}

/// What the referee found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// Safe verdicts that true motion contradicted.
    pub false_claims: u64,
    /// Episodes in which true motion broke a property. A pair of agents counts once.
    pub violations: u64,
    /// The least true distance between two agents.
    pub min_distance: Option<f64>,
    /// Safe verdicts that could not be judged, for want of true motion.
    pub unjudged: u64,
    /// The time in which some true motion could not be followed. Violations in it go uncounted.
    pub unjudged_s: f64,
}

/// A summary as programs get it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct SummaryWithWarnings {
    /// The figures.
    #[serde(flatten)]
    pub summary: Summary,
    /// Reasons not to take them at face value, in sentences.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// When, and between whom, the least distance was.
    #[serde(skip_serializing_if = "Option::is_none")]
    closest_approach: Option<Moment>,
    /// When each set was first violated by each agent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    crossings: Vec<Moment>,
    /// Why each agent that is stuck is so, in sentences.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub why_stuck: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Moment {
    t: f64,
    agents: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set: Option<String>,
}

impl Stuck {
    /// The counts of those that stand out as stuck.
    pub fn among(highlights: &Highlights) -> Self {
        let mut counts = Self::default();
        for hazard in highlights.stuck.values() {
            match hazard {
                Hazard::Peer(_) => counts.blocked += 1,
                Hazard::Silent(_) => counts.silent += 1,
                Hazard::NoWay { .. } | Hazard::Rule(_) | Hazard::Unprovable => counts.no_way += 1,
            }
        }
        counts
    }

    /// Such as "1 with no way, 2 blocked". `None` if nobody is stuck.
    pub fn in_words(self) -> Option<String> {
        let counts = [
            (self.no_way, "with no way"),
            (self.blocked, "blocked"),
            (self.silent, "for want of news"),
        ];
        let counted = counts.into_iter().filter(|&(count, _)| count > 0);
        let parts = Vec::from_iter(counted.map(|(count, why)| format!("{count} {why}")));
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

impl Findings {
    /// A sentence on what was not judged, if anything.
    pub fn warning(&self) -> Option<String> {
        (self.unjudged_s > 0.0 || self.unjudged > 0).then(|| {
            format!(
                "True motion could not be followed for {} s, so that time was not judged and may hide \
                 violations. Safe verdicts left unjudged: {}.",
                (self.unjudged_s * 100.0).ceil() / 100.0,
                self.unjudged
            )
        })
    }
}

impl Summary {
    /// Adds the warnings of its plan, its own, and what stands out.
    pub fn with_warnings(self, plan: &Plan, highlights: &Highlights) -> SummaryWithWarnings {
        let words = Words::plain(plan);
        let of_plan = plan.warnings.iter().map(|warning| warning.text.clone());
        let delays = highlights.delays.iter().map(|(&agent, &delay)| words.delay(agent, delay));
        let moment = |topic: Topic, at: GlobalTime| Moment {
            t: at.secs(),
            agents: topic.cast(plan).into_iter().map(|id| words.agent(id).to_owned()).collect(),
            set: match topic {
                Topic::Pair(..) => None,
                Topic::Local(rule, _) | Topic::Global(rule) => {
                    Some(words.subject(Subject::Local(rule)).to_owned())
                }
            },
        };
        let why_stuck = highlights.stuck.iter().map(|(&agent, &hazard)| {
            let said = words.intervention(Intervention { manoeuvre: Manoeuvre::Stuck, hazard });
            format!("{} {said}.", words.agent(agent))
        });
        SummaryWithWarnings {
            why_stuck: why_stuck.collect(),
            summary: self,
            warnings: of_plan.chain(delays).chain(self.referee.warning()).collect(),
            closest_approach: highlights
                .closest
                .map(|closest| moment(Topic::Pair(plan.spacing.id, closest.agents), closest.at)),
            crossings: highlights.crossings.iter().map(|(&topic, &at)| moment(topic, at)).collect(),
        }
    }

    /// Counts an event `times` times. A negative number takes it back.
    pub(crate) fn count(&mut self, event: &Event, times: i64) {
        let add = |count: &mut u64| *count = count.saturating_add_signed(times);
        match event {
            Event::Verified { late, .. } => {
                add(&mut self.periods.total);
                if *late {
                    add(&mut self.periods.late);
                }
            }
            Event::Claimed(claim) => {
                let tally = match claim.finding.subject {
                    Subject::Local(_) => &mut self.verdicts.local,
                    Subject::Collision { .. } => &mut self.verdicts.collision,
                    Subject::Global(_) => &mut self.verdicts.global,
                };
                add(if claim.is_safe() { &mut tally.safe } else { &mut tally.uncertain });
            }
            Event::Flew { .. } | Event::Heard(_) | Event::Replanned => {}
        }
    }
}
