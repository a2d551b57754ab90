//! Who goes first.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use crate::AgentId;

/// The level of an agent that has left its last waypoint to let another by.
pub(super) const RETURNING: i32 = i32::MIN;
/// The level of one that has nowhere more to go. Any other starts at zero.
pub(super) const PARKED: i32 = i32::MIN + 1;

/// An agent plans round the ways of those with a greater rank. No two agents' ranks are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Rank {
    pub(super) level: i32,
    /// Whose rank it is, or is borrowed from.
    lender: Reverse<AgentId>,
    /// Through how many agents it was passed on.
    loans: Reverse<u8>,
    holder: Reverse<AgentId>,
}

impl Rank {
    pub(crate) fn new(level: i32, holder: AgentId) -> Self {
        Self { level, lender: Reverse(holder), loans: Reverse(0), holder: Reverse(holder) }
    }

    /// The rank of an agent that is getting out of this one's way, so that others make room for it.
    pub(super) fn lent_to(self, holder: AgentId) -> Self {
        Self { loans: Reverse(self.loans.0.saturating_add(1)), holder: Reverse(holder), ..self }
    }

    pub(super) fn is_under_way(self) -> bool {
        self.level > PARKED
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_borrowed_rank_is_below_its_lender_and_above_all_that_the_lender_outranks() {
        let [a, b, c] = [0, 1, 2].map(|id| Rank::new(0, AgentId(id)));
        let pushed = a.lent_to(AgentId(2));
        assert!([Rank::new(PARKED, AgentId(0)), c, b, pushed, a].is_sorted());
        assert!(Rank::new(1, AgentId(2)) > a);
    }
}
