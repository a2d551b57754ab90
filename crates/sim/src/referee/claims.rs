//! The verdicts that one agent has given on one topic.

use std::collections::VecDeque;
use std::ops::Range;

use reachbox_agent::{AgentId, Span};

use super::incident::Observations;
use super::{FalseClaim, Incident};
use crate::{Claim, GlobalTime};

/// Up to this many claims are kept with no room to spare.
const FEW: usize = 16;

/// The verdicts that still matter, oldest first. A run of `uncertain` is kept as its first.
#[derive(Debug, Default)]
pub(super) struct Claims(VecDeque<RuledClaim>);

#[derive(Debug)]
struct RuledClaim {
    claim: Claim,
    ruling: Ruling,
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
        if claim.is_safe() || self.0.back().is_none_or(|last| last.claim.is_safe()) {
            // A large fleet has a million of these, and most hold two claims.
            if self.0.len() < FEW {
                self.0.reserve_exact(if self.0.is_empty() { 2 } else { 1 });
            }
            self.0.push_back(RuledClaim { claim: claim.clone(), ruling });
        }
    }

    /// Drops claims that have run out, but not the latest, which says whether the agent is warning.
    pub(super) fn forget_before(&mut self, time: GlobalTime) {
        while self.0.get(1).is_some_and(|next| next.claim.at <= time)
            && self.0[0].claim.until <= time
        {
            self.0.pop_front();
        }
    }

    pub(super) fn is_over(&self, now: GlobalTime) -> bool {
        self.0.iter().all(|ruled| ruled.claim.until <= now)
    }

    /// Reports the safe verdicts that cover any moment of a breach.
    pub(super) fn refute(
        &mut self,
        agent: AgentId,
        [enter, leave]: [GlobalTime; 2],
        seen: &mut Observations,
    ) {
        for RuledClaim { claim, ruling } in &mut self.0 {
            let at = claim.at.max(enter);
            if at <= leave && claim.covers(at) && *ruling != Ruling::Refuted {
                seen.unjudged_claims -= i64::from(*ruling == Ruling::Unjudged);
                *ruling = Ruling::Refuted;
                let claim = claim.clone();
                let broken = Vec::new();
                seen.incidents.push(Incident::FalseClaim(FalseClaim { at, agent, claim, broken }));
            }
        }
    }

    /// Counts the safe verdicts that cover any moment of a span in which the truth is not known.
    pub(super) fn leave_unjudged(&mut self, span: &Range<GlobalTime>, seen: &mut Observations) {
        for RuledClaim { claim, ruling } in &mut self.0 {
            let at = claim.at.max(span.start);
            if at < span.end && claim.covers(at) && *ruling == Ruling::Standing {
                *ruling = Ruling::Unjudged;
                seen.unjudged_claims += 1;
            }
        }
    }

    /// For how long it had been saying `uncertain` at a moment, if it had.
    pub(super) fn warning(&self, at: GlobalTime) -> Option<Span> {
        let latest = &self.0.iter().rfind(|ruled| ruled.claim.at <= at)?.claim;
        (!latest.is_safe()).then(|| at - latest.at)
    }

    /// How much of a span lies under its safe verdicts.
    pub(super) fn time_proved(&self, span: Range<GlobalTime>) -> Span {
        let mut proved = Span::ZERO;
        let mut counted_to = span.start;
        for RuledClaim { claim, .. } in &self.0 {
            let from = claim.at.max(counted_to);
            let to = claim.until.min(span.end);
            if from < to {
                proved = proved + (to - from);
                counted_to = to;
            }
        }
        proved
    }
}
