//! One topic under watch: what agents have said of it, and whether it is being broken.

use std::collections::VecDeque;
use std::ops::Range;

use reachbox_agent::{AgentId, Column, Span};

use super::geometry::{Chord, Shape};
use super::{FRAME, FalseClaim, Incident, Topic};
use crate::{Claim, GlobalTime};

/// How long after an edit a worker may still make claims under the old rule.
const GRACE: Span = Span::from_secs(10.0);

#[derive(Debug)]
pub(super) struct Watch {
    shape: Shape,
    /// The agents whose states the rule reads. They are also the ones that check it.
    voices: Vec<Voice>,
    /// The states that it reads, each by its agent and index.
    pub(super) columns: Vec<(AgentId, usize)>,
    since: GlobalTime,
    retired: Option<GlobalTime>,
    pub(super) in_breach: bool,
}

/// One agent's verdicts that still matter, oldest first. A run of `uncertain` is kept as its first.
#[derive(Debug)]
struct Voice {
    agent: AgentId,
    claims: VecDeque<Said>,
}

#[derive(Debug)]
struct Said {
    claim: Claim,
    /// It has been reported as false, and must not be counted again.
    refuted: bool,
}

impl Watch {
    pub(super) fn new(
        shape: Shape,
        cast: &[AgentId],
        columns: &[Column],
        since: GlobalTime,
    ) -> Self {
        let columns = columns.iter().map(|column| (cast[column.role], column.state)).collect();
        let voices = cast.iter().map(|&agent| Voice { agent, claims: VecDeque::new() }).collect();
        Self { shape, voices, columns, since, retired: None, in_breach: false }
    }

    fn cast(&self) -> impl Iterator<Item = AgentId> {
        self.voices.iter().map(|voice| voice.agent)
    }

    pub(super) fn retire(&mut self, at: GlobalTime) {
        self.retired.get_or_insert(at);
    }

    pub(super) fn is_in_force(&self, at: GlobalTime) -> bool {
        self.since <= at && self.retired.is_none_or(|retired| at < retired)
    }

    pub(super) fn is_spent(&self, now: GlobalTime) -> bool {
        self.retired.is_some_and(|retired| retired + GRACE < now)
            && self
                .voices
                .iter()
                .flat_map(|voice| &voice.claims)
                .all(|said| said.claim.until <= now)
    }

    pub(super) fn hear(&mut self, agent: AgentId, claim: &Claim) {
        if let Some(Voice { claims, .. }) =
            self.voices.iter_mut().find(|voice| voice.agent == agent)
            && (claim.is_safe() || claims.back().is_none_or(|last| last.claim.is_safe()))
        {
            claims.push_back(Said { claim: claim.clone(), refuted: false });
        }
    }

    pub(super) fn forget_before(&mut self, time: GlobalTime) {
        self.voices.iter_mut().for_each(|voice| voice.forget_before(time));
    }

    /// Whether a breach found at `at` is the one that `old` was watching when an edit replaced it.
    pub(super) fn inherits_breach(&self, old: &Self, at: GlobalTime) -> bool {
        at <= self.since + FRAME
            && old.in_breach
            && old.retired.is_some()
            && old.shape.name() == self.shape.name()
            && old.cast().eq(self.cast())
    }

    pub(super) fn judge(
        &mut self,
        topic: Topic,
        frame: Range<GlobalTime>,
        chord: &Chord,
        incidents: &mut Vec<Incident>,
    ) {
        let length_s = (frame.end - frame.start).secs();
        let middle = frame.start + (frame.end - frame.start) / 2;
        if middle > frame.start && self.shape.is_close_call(chord) {
            let [first, second] = chord.split((middle - frame.start).secs() / length_s);
            self.judge(topic, frame.start..middle, &first, incidents);
            return self.judge(topic, middle..frame.end, &second, incidents);
        }
        let moment = |share: f64| frame.start + Span::from_secs(length_s * share);
        let mut recovery = self.in_breach.then_some(frame.start);
        for [enter, leave] in self.shape.breaches(chord).map(|part| part.map(moment)) {
            for voice in &mut self.voices {
                voice.refute(enter, leave, incidents);
            }
            if self.is_in_force(enter) && recovery != Some(enter) {
                incidents.extend(recovery.map(|at| Incident::Recovery { at, topic }));
                let warning = self.voices.iter().map(|voice| voice.warning(enter)).min().flatten();
                incidents.push(Incident::Violation { at: enter, topic, warning, inherited: false });
                recovery = Some(enter);
            }
            recovery = recovery.map(|_| leave);
        }
        self.in_breach = recovery == Some(frame.end);
        incidents.extend(
            recovery.filter(|_| !self.in_breach).map(|at| Incident::Recovery { at, topic }),
        );
    }

    /// How much of the frame lies under safe verdicts, summed over the agents.
    pub(super) fn time_proved(&self, frame: Range<GlobalTime>) -> Span {
        let mut proved = Span::ZERO;
        for voice in &self.voices {
            let mut counted_to = frame.start;
            for Said { claim, .. } in &voice.claims {
                let (from, to) = (claim.at.max(counted_to), claim.until.min(frame.end));
                if from < to {
                    proved = proved + (to - from);
                    counted_to = to;
                }
                if counted_to == frame.end {
                    break;
                }
            }
        }
        proved
    }
}

impl Voice {
    /// Drops claims that have run out, but not the latest, which says whether the agent is warning.
    fn forget_before(&mut self, time: GlobalTime) {
        while self.claims.get(1).is_some_and(|next| next.claim.at <= time)
            && self.claims[0].claim.until <= time
        {
            self.claims.pop_front();
        }
    }

    /// Reports the safe verdicts that cover any moment of a breach.
    fn refute(&mut self, enter: GlobalTime, leave: GlobalTime, incidents: &mut Vec<Incident>) {
        for Said { claim, refuted } in &mut self.claims {
            let at = claim.at.max(enter);
            if at <= leave && claim.covers(at) && !std::mem::replace(refuted, true) {
                let (agent, claim, broken) = (self.agent, claim.clone(), Vec::new());
                incidents.push(Incident::FalseClaim(FalseClaim { at, agent, claim, broken }));
            }
        }
    }

    /// For how long it had been saying `uncertain` at a moment, if it had.
    fn warning(&self, at: GlobalTime) -> Option<Span> {
        let latest = &self.claims.iter().rfind(|said| said.claim.at <= at)?.claim;
        (!latest.is_safe()).then(|| at - latest.at)
    }
}
