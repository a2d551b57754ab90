//! Where a step's run pauses.

use reachbox_agent::Span;
use reachbox_live::{Grounds, Session};
use reachbox_scenario::{Cue, Step};
use reachbox_sim::GlobalTime;

/// How long after an event its moment is shown, so that it has surely happened there.
const AFTER: Span = Span::from_ms(20.0);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    At(GlobalTime),
    On(Cue),
}

impl Stop {
    /// By then drones have sets, and have heard each other.
    pub(super) const EARLY: Self = Self::At(GlobalTime::after_zero(Span::from_secs(1.0)));

    pub(super) fn of(step: &Step) -> Option<Self> {
        step.until
            .map(Self::On)
            .or(step.until_s.map(|until_s| Self::At(GlobalTime::from_secs(until_s))))
    }

    /// Its moment in a run, once that is known, with the verdict that it is about.
    pub(super) fn find(self, session: &Session) -> Option<(GlobalTime, Option<Grounds>)> {
        let cue = match self {
            Self::At(at) => return Some((at, None)),
            Self::On(cue) => cue,
        };
        let entry = session.log().first(cue)?;
        Some(match (cue, &entry.grounds) {
            // At its end, a false claim is furthest from the truth.
            (Cue::FalseClaim, Some(grounds)) => (grounds.claim.until, Some(grounds.clone())),
            _ => (entry.at + AFTER, None),
        })
    }

    /// What is said when a run has ended without it.
    pub(super) fn absence(self) -> &'static str {
        match self {
            Self::At(_) => "",
            Self::On(Cue::Uncertain) => "The run is over, and nobody turned uncertain.",
            Self::On(Cue::Violation) => "The run is over, and no rule was broken.",
            Self::On(Cue::FalseClaim) => "The run is over, and no claim was false.",
            Self::On(Cue::Guard) => "The run is over, and no guard stepped in.",
        }
    }
}
