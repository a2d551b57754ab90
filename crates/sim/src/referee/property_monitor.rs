//! Monitors one property: what agents have said of it, and whether it is being broken.

use std::ops::Range;

use reachbox_agent::{AgentId, Rule};

use super::Topic;
use super::claims::{Claims, Ruling};
use super::frame_judge::FrameJudge;
use super::geometry::{Chord, Shape};
use super::incident::Observations;
use super::lifespan::Lifespan;
use super::track::Tracks;
use crate::{Claim, GlobalTime};

#[derive(Debug)]
pub(super) struct PropertyMonitor {
    rule: Rule,
    cast: Vec<AgentId>,
    claims: Vec<Claims>,
    pub(super) lifespan: Lifespan,
    pub(super) in_breach: bool,
}

impl PropertyMonitor {
    /// `agent` is one of those that check the rule.
    pub(super) fn new(rule: Rule, agent: AgentId, since: GlobalTime) -> Self {
        let named = &rule.property.cast;
        let cast = if named.is_empty() { vec![agent] } else { named.clone() };
        let claims = cast.iter().map(|_| Claims::default()).collect();
        Self { rule, cast, claims, lifespan: Lifespan::new(since), in_breach: false }
    }

    pub(super) fn is_spent(&self, now: GlobalTime) -> bool {
        self.lifespan.is_closed(now) && self.claims.iter().all(|of_agent| of_agent.is_over(now))
    }

    pub(super) fn hear(&mut self, agent: AgentId, claim: &Claim, ruling: Ruling) {
        if let Some(role) = self.cast.iter().position(|&member| member == agent) {
            self.claims[role].hear(claim, ruling);
        }
    }

    /// Whether a breach found at `at` is the one that `old` was following when an edit replaced it.
    pub(super) fn inherits_breach(&self, old: &Self, at: GlobalTime) -> bool {
        self.lifespan.has_just_begun(at)
            && old.in_breach
            && old.lifespan.is_retired()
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
        let Self { rule, cast, claims, lifespan, in_breach } = self;
        let states =
            rule.columns.iter().map(|column| tracks.get(&cast[column.role])?.motion(column.state));
        let Some(()) = chord.join(states) else { return };
        for of_agent in claims.iter_mut() {
            of_agent.forget_before(frame.start, Range::default());
        }
        let shape = &Shape::Property(rule.property.clone());
        *in_breach = FrameJudge { topic, shape, lifespan: *lifespan, cast, claims, seen }
            .judge(frame, chord, *in_breach);
    }
}
