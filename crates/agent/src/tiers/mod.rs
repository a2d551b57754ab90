//! Traffic for a large fleet, in which everyone cannot hear everyone every period.
//!
//! Each agent sends its sets on several tiers, from every set to one in 25.6 s. Everyone hears the
//! slowest. An agent listens to a faster tier of each peer that could come close before then.
//!
//! Nothing here needs to be sound. A verdict rests on a message that came, and runs out by itself.

mod listening;
mod sending;

use serde::{Deserialize, Serialize};

pub(crate) use self::listening::{LeadTime, choose};
pub(crate) use self::sending::Schedule;
use crate::Span;

/// How often a peer is heard. A set that is sent on one tier is also sent on the faster ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tier {
    /// Every period.
    Close,
    /// Every 1.6 s.
    Near,
    /// Every 6.4 s.
    Far,
    /// Every 25.6 s, by the whole fleet.
    Fleet,
}

impl Tier {
    /// From the fastest to the slowest.
    pub const ALL: [Self; 4] = [Self::Close, Self::Near, Self::Far, Self::Fleet];

    /// The time between its sets. Each divides the next.
    fn interval(self) -> Span {
        Span::from_secs([0.0, 1.6, 6.4, 25.6][self as usize])
    }
}

/// Agents introduce themselves to the whole fleet one after another, within this time of starting.
pub fn introductions(agents: usize) -> Span {
    (Span::from_ms(20.0) * agents as i64).min(Span::from_secs(4.0))
}
