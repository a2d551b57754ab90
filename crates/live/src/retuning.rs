//! How fast a worker may change whom it listens to.
//!
//! Opening a channel costs a browser far more than a message does, and in a crush every agent wants
//! a hundred at once. A change that waits loses messages, which is safe.

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Tier};

/// How many changes a whole fleet may make in a real second.
const CHANGES_PER_S: f64 = 1_000.0;
/// How many one worker may make at once, after a quiet time.
const BURST: f64 = 4.0;

/// The changes that one worker has yet to make.
#[derive(Debug, Default)]
pub struct Retuning {
    waiting: IndexMap<AgentId, Tier>,
    allowance: f64,
    settled_ms: f64,
}

impl Retuning {
    /// Takes a wish, in place of any that still waits for that peer.
    pub fn want(&mut self, peer: AgentId, tier: Tier) {
        self.waiting.insert(peer, tier);
    }

    /// The changes to make now, in a fleet of this size. The fastest tiers come first.
    pub fn take_due(&mut self, now_ms: f64, agents: usize) -> Vec<(AgentId, Tier)> {
        let per_s = CHANGES_PER_S / agents as f64;
        let earned = per_s * (now_ms - self.settled_ms) / 1e3;
        self.allowance = (self.allowance + earned).min(BURST.max(per_s));
        self.settled_ms = now_ms;
        let count = self.waiting.len().min(self.allowance as usize);
        self.allowance -= count as f64;
        self.waiting.sort_by_key(|_, &tier| tier);
        self.waiting.drain(..count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crush_is_tuned_in_to_by_degrees_and_its_closest_peers_first() {
        let mut retuning = Retuning::default();
        (0..100).for_each(|peer| retuning.want(AgentId(peer), Tier::Far));
        retuning.want(AgentId(50), Tier::Close);
        let first = retuning.take_due(60e3, 200);
        assert_eq!((first.len(), first[0]), (5, (AgentId(50), Tier::Close)));
        assert_eq!(retuning.take_due(60e3, 200), []);
        let later =
            (1..=200).flat_map(|tick| retuning.take_due(60e3 + 200.0 * f64::from(tick), 200));
        assert_eq!(later.count(), 95);
    }
}
