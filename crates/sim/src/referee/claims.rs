//! The verdicts that one agent has given on one topic.

use std::ops::Range;

use reachbox_agent::{AgentId, Span};
use smallvec::SmallVec;

use super::incident::Observations;
use super::terse::Terse;
use super::{FalseClaim, Incident, Topic};
use crate::{Claim, GlobalTime};

/// The verdicts that still matter, oldest first. A run of `uncertain` is kept as its first.
///
/// A large fleet has millions of these, and most hold one terse verdict.
#[derive(Debug, Default)]
pub(super) struct Claims(SmallVec<[Kept; 1]>);

#[derive(Debug)]
enum Kept {
    Terse(Terse),
    Uncertain(GlobalTime),
    Safe(Range<GlobalTime>, Box<Claim>, Ruling),
}

/// How a verdict has been counted so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ruling {
    Standing,
    Unjudged,
    Refuted,
}

impl Claims {
    pub(super) fn hear(&mut self, claim: &Claim, ruling: Ruling) {
        if claim.is_safe() {
            let whole = || Kept::Safe(claim.at..claim.until, claim.clone().into(), ruling);
            self.0.push(Terse::of(claim, ruling).map_or_else(whole, Kept::Terse));
        } else if !matches!(self.0.last(), Some(Kept::Uncertain(_))) {
            self.0.push(Kept::Uncertain(claim.at));
        }
    }

    /// Drops claims that have run out, but not the latest, which says whether the agent is warning.
    /// Gives how much of `counted` lay under those alone.
    pub(super) fn forget_before(&mut self, time: GlobalTime, counted: Range<GlobalTime>) -> Span {
        let is_spent = |pair: &&[Kept]| pair[1].span().start <= time && pair[0].span().end <= time;
        let spent = self.0.windows(2).take_while(is_spent).count();
        let Some(end) = self.0[..spent].iter().map(|kept| kept.span().end).max() else {
            return Span::ZERO;
        };
        let counted = counted.start..counted.end.min(end);
        let before = self.time_proved(counted.clone());
        self.0.drain(..spent);
        before - self.time_proved(counted)
    }

    pub(super) fn is_over(&self, now: GlobalTime) -> bool {
        self.0.iter().all(|kept| kept.span().end <= now)
    }

    /// Reports the safe verdicts that cover any moment of a breach.
    pub(super) fn refute(
        &mut self,
        (agent, topic, safe_distance): (AgentId, Topic, f32),
        [enter, leave]: [GlobalTime; 2],
        seen: &mut Observations,
    ) {
        for kept in &mut self.0 {
            let span = kept.span();
            let at = span.start.max(enter);
            let Some(ruling) = kept.ruling().filter(|_| at <= leave && span.contains(&at)) else {
                continue;
            };
            let before = std::mem::replace(ruling, Ruling::Refuted);
            let claim = match kept {
                _ if before == Ruling::Refuted => None,
                Kept::Terse(terse) => terse.claim(agent, topic, safe_distance),
                Kept::Safe(_, claim, _) => Some(Claim::clone(claim)),
                Kept::Uncertain(_) => None,
            };
            seen.unjudged_claims -= i64::from(before == Ruling::Unjudged);
            let refuted = claim.map(|claim| FalseClaim { at, agent, claim, broken: Vec::new() });
            seen.incidents.extend(refuted.map(Incident::FalseClaim));
        }
    }

    /// Counts the safe verdicts that cover any moment of a span in which the truth is not known.
    pub(super) fn leave_unjudged(&mut self, unknown: &Range<GlobalTime>, seen: &mut Observations) {
        for kept in &mut self.0 {
            let span = kept.span();
            if span.start.max(unknown.start) < span.end.min(unknown.end)
                && let Some(ruling @ Ruling::Standing) = kept.ruling()
            {
                *ruling = Ruling::Unjudged;
                seen.unjudged_claims += 1;
            }
        }
    }

    /// For how long it had been saying `uncertain` at a moment, if it had.
    pub(super) fn warning(&self, at: GlobalTime) -> Option<Span> {
        match self.0.iter().rfind(|kept| kept.span().start <= at)? {
            Kept::Uncertain(since) => Some(at - *since),
            Kept::Terse(_) | Kept::Safe(..) => None,
        }
    }

    /// How much of a span lies under its safe verdicts.
    pub(super) fn time_proved(&self, span: Range<GlobalTime>) -> Span {
        let mut proved = Span::ZERO;
        let mut counted_to = span.start;
        for Range { start, end } in self.0.iter().map(Kept::span) {
            if counted_to >= span.end {
                break;
            }
            let from = start.max(counted_to);
            let to = end.min(span.end);
            if from < to {
                proved = proved + (to - from);
                counted_to = to;
            }
        }
        proved
    }
}

impl Kept {
    /// What it covers, from when it was made.
    fn span(&self) -> Range<GlobalTime> {
        match self {
            Self::Terse(terse) => terse.at..terse.until(),
            Self::Uncertain(at) => *at..*at,
            Self::Safe(span, ..) => span.clone(),
        }
    }

    fn ruling(&mut self) -> Option<&mut Ruling> {
        match self {
            Self::Terse(Terse { ruling, .. }) | Self::Safe(_, _, ruling) => Some(ruling),
            Self::Uncertain(_) => None,
        }
    }
}
