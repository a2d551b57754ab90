//! Monitors one value of the safe distance, for every pair of agents.
//!
//! A pair costs nothing in a frame unless it is close. The time under a safe verdict is added up only
//! when that is forgotten, or when it is asked for.

use std::collections::BTreeSet;
use std::ops::Range;

use reachbox_agent::{AgentId, Separation, Spacing, Span};

use super::claims::{Claims, Ruling};
use super::frame_judge::FrameJudge;
use super::geometry::{Chord, Shape};
use super::incident::Observations;
use super::lifespan::Lifespan;
use super::pairs::Pairs;
use super::track::{Tracks, join_pair};
use super::{Topic, WARM_UP};
use crate::{Claim, GlobalTime};

/// Nothing is kept for the sake of a claim that comes later than this.
const MAX_LATE: Span = Span::from_secs(10.0);

#[derive(Debug)]
pub(super) struct SpacingMonitor {
    pub(super) spacing: Spacing,
    shape: Shape,
    pub(super) lifespan: Lifespan,
    pairs: Pairs,
    /// The lesser id first, here and below.
    pub(super) breached: BTreeSet<[AgentId; 2]>,
    /// When the last of all claims runs out.
    claimed_until: GlobalTime,
    /// The time that was under no safe verdicts but those that it has forgotten.
    counted: Span,
}

impl SpacingMonitor {
    pub(super) fn new(spacing: Spacing, separation: Separation, since: GlobalTime) -> Self {
        Self {
            spacing,
            shape: Shape::apart(separation),
            lifespan: Lifespan::new(since),
            pairs: Pairs::default(),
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
        let peer = if agent == ids[0] { ids[1] } else { ids[0] };
        let claims = self.pairs.entry([agent, peer], tracks.len());
        // A guest's claim may come late, and must not overlap one that has been counted.
        let spent = claim.at.clamp(judged - MAX_LATE, judged);
        self.counted = self.counted + claims.forget_before(spent, lifespan.clip(WARM_UP..judged));
        claims.hear(claim, ruling);
        self.claimed_until = self.claimed_until.max(claim.until);
    }

    /// The time under a safe verdict, summed over ordered pairs.
    pub(super) fn time_proved(&self, judged: GlobalTime) -> Span {
        self.counted + time_proved(self.pairs.iter(), self.lifespan.clip(WARM_UP..judged))
    }

    /// Drops the pairs of an agent that is gone, and keeps their time under safe verdicts.
    pub(super) fn forget(&mut self, agent: AgentId, lifespan: Lifespan, judged: GlobalTime) {
        self.breached.retain(|ids| !ids.contains(&agent));
        let counted = self.lifespan.and(lifespan).clip(WARM_UP..judged);
        self.counted = self.counted + time_proved(self.pairs.remove(agent).iter(), counted);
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
            let sides = [ids, [ids[1], ids[0]]];
            let mut claims = sides.map(|side| std::mem::take(self.pairs.entry(side, tracks.len())));
            let mut judge =
                FrameJudge { topic, shape, lifespan, cast: &ids, claims: &mut claims, seen };
            let in_breach = judge.judge(frame.clone(), &chord, self.breached.contains(&ids));
            for (side, claims) in sides.into_iter().zip(claims) {
                *self.pairs.entry(side, tracks.len()) = claims;
            }
            if in_breach {
                self.breached.insert(ids);
            } else {
                self.breached.remove(&ids);
            }
        }
    }
}

fn time_proved<'a>(pairs: impl Iterator<Item = &'a Claims>, span: Range<GlobalTime>) -> Span {
    pairs.fold(Span::ZERO, |sum, claims| sum + claims.time_proved(span.clone()))
}

fn shared_lifespan(rule: Lifespan, [a, b]: [AgentId; 2], tracks: &Tracks) -> Option<Lifespan> {
    Some(rule.and(tracks.get(&a)?.lifespan).and(tracks.get(&b)?.lifespan))
}
