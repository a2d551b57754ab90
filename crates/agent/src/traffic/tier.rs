//! How often a peer is heard.

use serde::{Deserialize, Serialize};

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
    /// By the whole fleet: every 25.6 s, or every period if it is the only tier.
    Fleet,
}

impl Tier {
    /// From the fastest to the slowest.
    pub const ALL: [Self; 4] = [Self::Close, Self::Near, Self::Far, Self::Fleet];

    /// The time between its sets. Each divides the next.
    pub(super) fn interval(self) -> Span {
        Span::from_micros([0, 1_600_000, 6_400_000, 25_600_000][self as usize])
    }
}
