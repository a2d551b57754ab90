//! How much anyone in a room may send. A host holds its guests to this, and so does the embedded broker.

/// The most guests of one room, seated or waiting.
pub const MAX_GUESTS: usize = 80;
/// After a quiet time, what this many seconds allow may come at once, as after a stall of the network.
const BURST_S: f64 = 10.0;

/// What one sender may publish.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The size of one payload.
    pub message_bytes: usize,
    /// Messages in a second.
    pub messages_per_s: f64,
    /// Bytes of payload in a second.
    pub bytes_per_s: f64,
}

/// Those of a guest.
pub const GUEST_LIMITS: Limits =
    Limits { message_bytes: 64 << 10, messages_per_s: 100.0, bytes_per_s: 500e3 };

/// Those of a host, which speaks for every agent that has no guest.
pub const HOST_LIMITS: Limits =
    Limits { message_bytes: 512 << 10, messages_per_s: 2_000.0, bytes_per_s: 10e6 };

/// What is left of one sender's limits.
#[derive(Clone, Debug)]
pub struct Allowance {
    limits: Limits,
    /// The time by which all that was sent would have been, at the limit on messages and on bytes.
    paid_by_s: [f64; 2],
}

impl Allowance {
    /// That of a sender who has sent nothing.
    pub fn new(limits: Limits) -> Self {
        Self { limits, paid_by_s: [f64::NEG_INFINITY; 2] }
    }

    /// Counts a message, unless it would pass a limit. Says whether it did.
    pub fn spend(&mut self, now_s: f64, bytes: usize) -> bool {
        let costs_s = [1.0 / self.limits.messages_per_s, bytes as f64 / self.limits.bytes_per_s];
        let paid_by_s = [0, 1].map(|limit| self.paid_by_s[limit].max(now_s) + costs_s[limit]);
        let is_within = bytes <= self.limits.message_bytes
            && paid_by_s.iter().all(|&paid_s| paid_s <= now_s + BURST_S);
        if is_within {
            self.paid_by_s = paid_by_s;
        }
        is_within
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn burst(allowance: &mut Allowance, now_s: f64, bytes: usize) -> usize {
        (0..).take_while(|_| allowance.spend(now_s, bytes)).count()
    }

    #[test]
    fn a_burst_is_ten_seconds_worth_and_then_the_rate_holds() {
        let mut allowance = Allowance::new(GUEST_LIMITS);
        assert!((999..=1000).contains(&burst(&mut allowance, 5.0, 10)));
        assert!((99..=101).contains(&burst(&mut allowance, 6.0, 10)));
        assert!((99..=100).contains(&burst(&mut allowance, 1e3, 50_000)));
    }

    #[test]
    fn one_message_can_be_too_large() {
        let mut allowance = Allowance::new(GUEST_LIMITS);
        assert!(!allowance.spend(0.0, GUEST_LIMITS.message_bytes + 1));
        assert!(allowance.spend(0.0, GUEST_LIMITS.message_bytes));
    }
}
