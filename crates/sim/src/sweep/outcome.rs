//! Flies one run of a sweep, and takes its measures.

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Span, Subject};
use serde::{Deserialize, Serialize};

use crate::referee::WARM_UP;
use crate::{Event, GlobalTime, Incident, Plan, Run, Topic};

/// A proof shorter than this does not end a warning.
const LULL: Span = Span::from_secs(1.0);

/// What one run showed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub(super) proved_share: Option<f64>,
    pub(super) needless_warnings: u64,
    /// The violations that began after the start, and their total time of warning.
    pub(super) onsets: u64,
    pub(super) warning_s: f64,
    pub(super) false_claims: u64,
    pub(super) violations: u64,
    pub(super) mission_s: Option<f64>,
    /// Some of it could not be judged, so those counts may be too low.
    pub(super) is_unjudged: bool,
}

/// The time in which one agent had no proof on one subject.
#[derive(Default)]
struct Lapses {
    proved_until: GlobalTime,
    /// In order, and after the warm-up.
    spans: Vec<[GlobalTime; 2]>,
}

impl Outcome {
    /// Runs a plan to its end, in virtual time.
    pub fn of(plan: &Plan) -> Self {
        let mut run = Run::new(plan);
        let mut outcome = Self::default();
        let mut lapses: IndexMap<(AgentId, Subject), Lapses> = IndexMap::new();
        for agent in plan.members.iter().map(|member| member.id) {
            lapses
                .extend(plan.subjects(agent).map(|subject| ((agent, subject), Lapses::default())));
        }
        let mut breaches: IndexMap<Topic, Vec<[GlobalTime; 2]>> = IndexMap::new();
        let mut see = |agent, event| {
            if let Event::Claimed(claim) = event
                && claim.is_safe()
            {
                lapses[&(agent, claim.finding.subject)].prove(claim.at, claim.until);
            }
        };
        while let Some(frame) = run.next_with(&mut see) {
            for incident in frame.incidents {
                match incident {
                    Incident::Violation { at, topic, warning, .. } => {
                        breaches.entry(topic).or_default().push([at, plan.end]);
                        outcome.onsets += u64::from(at > GlobalTime::ZERO);
                        outcome.warning_s += warning.unwrap_or_default().secs();
                    }
                    Incident::Recovery { at, topic } => {
                        if let Some([_, end]) = breaches[&topic].last_mut() {
                            *end = at;
                        }
                    }
                    Incident::FalseClaim(_) => {}
                    Incident::Unjudged { .. } => outcome.is_unjudged = true,
                }
            }
            outcome.mission_s =
                outcome.mission_s.or_else(|| run.has_arrived().then(|| frame.at.secs()));
        }

        let mut unproved: IndexMap<AgentId, Vec<[GlobalTime; 2]>> = IndexMap::new();
        for ((agent, subject), mut lapses) in lapses {
            lapses.prove(plan.end, plan.end);
            let broken = breaches.get(&Topic::of(agent, subject)).map_or(&[][..], Vec::as_slice);
            let is_needless = |[from, to]: &[GlobalTime; 2]| {
                !broken.iter().any(|[start, end]| start <= to && from <= end)
            };
            outcome.needless_warnings +=
                merged(&lapses.spans, LULL).iter().filter(|span| is_needless(span)).count() as u64;
            unproved.entry(agent).or_default().extend(lapses.spans);
        }
        let whole_s = (plan.end - WARM_UP).secs() * unproved.len() as f64;
        let mut lost_s = 0.0;
        for mut spans in unproved.into_values() {
            spans.sort_unstable();
            lost_s += merged(&spans, Span::ZERO)
                .iter()
                .map(|&[from, to]| (to - from).secs())
                .sum::<f64>();
        }
        let findings = run.summary().referee;
        Self {
            proved_share: (whole_s > 0.0).then(|| (1.0 - lost_s / whole_s).max(0.0)),
            false_claims: findings.false_claims,
            violations: findings.violations,
            ..outcome
        }
    }
}

impl Lapses {
    fn prove(&mut self, from: GlobalTime, until: GlobalTime) {
        let lapsed = self.proved_until.max(WARM_UP);
        if lapsed < from {
            self.spans.push([lapsed, from]);
        }
        self.proved_until = self.proved_until.max(until);
    }
}

/// Joins spans, in order of their starts, that are at most `gap` apart.
fn merged(spans: &[[GlobalTime; 2]], gap: Span) -> Vec<[GlobalTime; 2]> {
    let mut merged: Vec<[GlobalTime; 2]> = Vec::new();
    for &[from, to] in spans {
        match merged.last_mut() {
            Some([_, end]) if from <= *end + gap => *end = to.max(*end),
            _ => merged.push([from, to]),
        }
    }
    merged
}
