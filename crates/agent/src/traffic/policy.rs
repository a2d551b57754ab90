//! All that differs between plain and tiered traffic.

use serde::{Deserialize, Serialize};

use super::tier::Tier;
use crate::Span;

/// Who hears which sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Traffic {
    /// Everyone hears every set, as in the paper.
    Plain,
    /// Each peer is heard as often as its distance calls for: see [`Tier`]. Verdicts
    /// then also rest on speed limits, so none may be raised in flight.
    Tiered,
}

impl Traffic {
    /// The tiers that sets go out on, from the fastest. The last is always [`Tier::Fleet`].
    pub fn tiers(self) -> &'static [Tier] {
        match self {
            Self::Plain => &[Tier::Fleet],
            Self::Tiered => &Tier::ALL,
        }
    }

    /// Whether every agent is sent every set, so that nobody chooses whom to listen to, and a set
    /// that does not come has been lost.
    pub fn everyone_hears_every_set(self) -> bool {
        self.tiers().len() == 1
    }

    /// Whether verdicts may rest on speed limits, which bridge the time between a peer's messages.
    pub fn promises_speeds(self) -> bool {
        !self.everyone_hears_every_set()
    }

    /// Whether an agent says each period whom it has no news of. A large fleet cannot afford to.
    pub(crate) fn repeats_want_of_news(self) -> bool {
        self.everyone_hears_every_set()
    }

    /// Agents introduce themselves to the whole fleet one after another, within this time of starting.
    pub fn introductions(self, agents: usize) -> Span {
        match self {
            Self::Plain => Span::ZERO,
            Self::Tiered => (Span::from_ms(20.0) * agents as i64).min(Span::from_secs(4.0)),
        }
    }
}
