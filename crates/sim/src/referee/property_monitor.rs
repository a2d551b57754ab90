//! One linear property under watch: what agents have said of it, and whether it is being broken.

use std::ops::Range;

use reachbox_agent::{AgentId, Rule};

use super::Topic;
use super::geometry::{Chord, Shape};
use super::incident::Observations;
use super::tenure::Tenure;
use super::track::Tracks;
use super::trial::Trial;
use super::voice::Voice;
use crate::{Claim, GlobalTime};

#[derive(Debug)]
pub(super) struct Watch {
    rule: Rule,
    cast: Vec<AgentId>,
    voices: Vec<Voice>,
    pub(super) tenure: Tenure,
    pub(super) in_breach: bool,
}

impl Watch {
    /// `agent` is one of those that check the rule.
    pub(super) fn new(rule: Rule, agent: AgentId, since: GlobalTime) -> Self {
        let named = &rule.property.cast;
        let cast = if named.is_empty() { vec![agent] } else { named.clone() };
        let voices = cast.iter().map(|_| Voice::default()).collect();
        Self { rule, cast, voices, tenure: Tenure::new(since), in_breach: false }
    }

    pub(super) fn is_spent(&self, now: GlobalTime) -> bool {
        self.tenure.is_closed(now) && self.voices.iter().all(|voice| voice.is_over(now))
    }

    pub(super) fn hear(&mut self, agent: AgentId, claim: &Claim) {
        if let Some(role) = self.cast.iter().position(|&member| member == agent) {
            self.voices[role].hear(claim);
        }
    }

    /// Whether a breach found at `at` is the one that `old` was watching when an edit replaced it.
    pub(super) fn inherits_breach(&self, old: &Self, at: GlobalTime) -> bool {
        self.tenure.has_just_begun(at)
            && old.in_breach
            && old.tenure.is_retired()
            && (&old.rule.property.name, &old.cast) == (&self.rule.property.name, &self.cast)
    }

    /// `chord` is room to work in.
    pub(super) fn judge(
        &mut self,
        topic: Topic,
        frame: Range<GlobalTime>,
        tracks: &Tracks,
        chord: &mut Chord,
        seen: &mut Observations,
    ) {
        let Self { rule, cast, voices, tenure, in_breach } = self;
        let states =
            rule.columns.iter().map(|column| tracks.get(&cast[column.role])?.motion(column.state));
        if chord.join(states).is_some() {
            voices.iter_mut().for_each(|voice| voice.forget_before(frame.start));
            let shape = &Shape::Linear(rule.property.clone());
            *in_breach = Trial { topic, shape, tenure: *tenure, cast, voices, seen }
                .judge(frame, chord, *in_breach);
        }
    }
}
