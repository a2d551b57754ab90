//! Monitors one value of the safe distance, for every pair of agents.
//!
//! A pair costs nothing in a frame unless it is close. Its time under safe verdicts is added up only
//! when it is next heard from, or asked for.

use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Separation, Spacing, Span};
use rustc_hash::FxBuildHasher;

use super::claims::{Claims, Ruling};
use super::frame_judge::FrameJudge;
use super::geometry::{Chord, Shape};
use super::incident::Observations;
use super::lifespan::Lifespan;
use super::track::{Tracks, join_pair};
use super::{Topic, WARM_UP};
use crate::{Claim, GlobalTime};

#[derive(Debug)]
pub(super) struct SpacingMonitor {
    pub(super) spacing: Spacing,
    shape: Shape,
    pub(super) lifespan: Lifespan,
    /// The lesser id first, here and below.
    pairs: IndexMap<[AgentId; 2], Pair, FxBuildHasher>,
    pub(super) breached: BTreeSet<[AgentId; 2]>,
    /// When the last of all claims runs out.
    claimed_until: GlobalTime,
    /// The time under safe verdicts, of each pair up to its `counted_to`.
    counted: Span,
}

#[derive(Debug, Default)]
struct Pair {
    claims: [Claims; 2],
    counted_to: GlobalTime,
}

impl SpacingMonitor {
    pub(super) fn new(spacing: Spacing, separation: Separation, since: GlobalTime) -> Self {
        Self {
            spacing,
            shape: Shape::apart(separation),
            lifespan: Lifespan::new(since),
            pairs: IndexMap::default(),
            breached: BTreeSet::new(),
            claimed_until: since,
            counted: Span::ZERO,
        }
    }

    pub(super) fn is_spent(&self, now: GlobalTime) -> bool {
        self.lifespan.is_closed(now) && self.claimed_until <= now
    }

    /// Takes a claim by `agent`, when the time before `judged` has been judged.
    pub(super) fn hear(
        &mut self,
        ids: [AgentId; 2],
        agent: AgentId,
        (claim, ruling): (&Claim, Ruling),
        judged: GlobalTime,
        tracks: &Tracks,
    ) {
        let Some(lifespan) = shared_lifespan(self.lifespan, ids, tracks) else { return };
        let pair = self.pairs.entry(ids).or_default();
        self.counted = self.counted + pair.uncounted(lifespan, judged);
        pair.counted_to = judged;
        for claims in &mut pair.claims {
            claims.forget_before(judged);
        }
        pair.claims[usize::from(agent == ids[1])].hear(claim, ruling);
        self.claimed_until = self.claimed_until.max(claim.until);
    }

    /// The time under a safe verdict, summed over ordered pairs.
    pub(super) fn time_proved(&self, judged: GlobalTime) -> Span {
        let uncounted = self.pairs.values().map(|pair| pair.uncounted(self.lifespan, judged));
        uncounted.fold(self.counted, |sum, span| sum + span)
    }

    /// Drops the pairs of an agent that is gone, and keeps their time under safe verdicts.
    pub(super) fn forget(&mut self, agent: AgentId, lifespan: Lifespan, judged: GlobalTime) {
        self.breached.retain(|ids| !ids.contains(&agent));
        self.pairs.retain(|ids, pair| {
            if ids.contains(&agent) {
                self.counted = self.counted + pair.uncounted(self.lifespan.and(lifespan), judged);
            }
            !ids.contains(&agent)
        });
    }

    /// Judges those of the `close` pairs that may be too close, and those that were until now.
    pub(super) fn judge(
        &mut self,
        frame: Range<GlobalTime>,
        close: &[([AgentId; 2], f64)],
        tracks: &Tracks,
        seen: &mut Observations,
    ) {
        let mut suspects = self.breached.clone();
        suspects.extend(
            close.iter().filter(|(_, gap)| *gap <= self.spacing.distance).map(|&(ids, _)| ids),
        );
        let shape = &self.shape;
        let mut chord = Chord::default();
        for ids in suspects {
            let Some(lifespan) = shared_lifespan(self.lifespan, ids, tracks) else { continue };
            let Some(()) = join_pair(&mut chord, ids, tracks) else { continue };
            let topic = Topic::Pair(self.spacing.id, ids);
            let claims = &mut self.pairs.entry(ids).or_default().claims;
            let mut judge = FrameJudge { topic, shape, lifespan, cast: &ids, claims, seen };
            let in_breach = judge.judge(frame.clone(), &chord, self.breached.contains(&ids));
            if in_breach {
                self.breached.insert(ids);
            } else {
                self.breached.remove(&ids);
            }
        }
    }
}

impl Pair {
    fn uncounted(&self, lifespan: Lifespan, judged: GlobalTime) -> Span {
        let [first, second] = &self.claims;
        let span = lifespan.clip(self.counted_to.max(WARM_UP)..judged);
        first.time_proved(span.clone()) + second.time_proved(span)
    }
}

fn shared_lifespan(rule: Lifespan, [a, b]: [AgentId; 2], tracks: &Tracks) -> Option<Lifespan> {
    Some(rule.and(tracks.get(&a)?.lifespan).and(tracks.get(&b)?.lifespan))
}
