//! What a guest knows of the host's clock: an interval that surely holds it.
//!
//! A message cannot arrive before it left. So a hello bounds the host's clock from above, and a beat
//! bounds it from below, however long either took.

use std::collections::VecDeque;

/// How much two steady clocks may gain on each other: a millisecond in a second. Crystals keep
/// within a tenth of that, and NTP slews a clock by at most half.
pub const DRIFT: f64 = 1e-3;
/// How many hellos may wait for their answer.
const MAX_PENDING: usize = 32;

/// The host's half of an exchange, by its own clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Answer {
    /// The sequence number of the hello.
    pub(crate) hello: u32,
    /// No sooner than the hello came.
    pub(crate) heard_ms: f64,
    /// No later than the beat left.
    pub(crate) sent_ms: f64,
}

/// The least and the most that a clock can read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub(crate) least_ms: f64,
    pub(crate) most_ms: f64,
}

/// Every time that it is given is the guest's own.
#[derive(Debug, Default)]
pub(crate) struct HostClock {
    /// When it was last narrowed, and the host's clock then. `None` while it is void.
    known: Option<(f64, Reading)>,
    /// When each recent hello left.
    pending: VecDeque<(u32, f64)>,
    round_trip_ms: Option<f64>,
}

impl Reading {
    pub(crate) fn middle_ms(self) -> f64 {
        self.least_ms.midpoint(self.most_ms)
    }

    pub(crate) fn half_width_ms(self) -> f64 {
        (self.most_ms - self.least_ms) / 2.0
    }
}

impl HostClock {
    /// Takes a time before a hello leaves.
    pub(crate) fn note_hello(&mut self, sequence: u32, now_ms: f64) {
        self.pending.push_front((sequence, now_ms));
        self.pending.truncate(MAX_PENDING);
    }

    /// Forgets all, also the exchanges under way.
    pub(crate) fn void(&mut self) {
        self.known = None;
        self.pending.clear();
    }

    /// Takes an answer that has come by `now_ms`. Says whether it is to a hello since the last void,
    /// and agrees with all before it.
    pub(crate) fn note_answer(&mut self, answer: Answer, now_ms: f64, resolution_ms: f64) -> bool {
        let Some(&(_, left_ms)) = self.pending.iter().find(|&&(hello, _)| hello == answer.hello)
        else {
            return false;
        };
        // Both ends of the exchange were read off a coarse clock. `at` allows for the later one.
        let since_ms = now_ms - left_ms;
        let most_ms = answer.heard_ms + (since_ms + 2.0 * resolution_ms) * (1.0 + DRIFT);
        let mut reading = Reading { least_ms: answer.sent_ms, most_ms };
        if let Some(before) = self.aged(now_ms) {
            reading.least_ms = reading.least_ms.max(before.least_ms);
            reading.most_ms = reading.most_ms.min(before.most_ms);
        }
        let slack_ms = 2.0 * resolution_ms;
        if !(reading.least_ms - slack_ms..f64::INFINITY).contains(&reading.most_ms) {
            // Some clock has broken its bound on drift.
            self.void();
            return false;
        }
        self.known = Some((now_ms, reading));
        let sample_ms = (since_ms - (answer.sent_ms - answer.heard_ms)).max(0.0);
        let before_ms = self.round_trip_ms.unwrap_or(sample_ms);
        self.round_trip_ms = Some(before_ms + (sample_ms - before_ms) / 8.0);
        true
    }

    /// What the host's clock reads when the guest's reads `now_ms`.
    pub(crate) fn at(&self, now_ms: f64, resolution_ms: f64) -> Option<Reading> {
        let Reading { least_ms, most_ms } = self.aged(now_ms)?;
        // The readings at an exchange and now may each be off, in opposite ways.
        let least_ms = least_ms - 2.0 * resolution_ms * (1.0 + DRIFT);
        Some(Reading { least_ms, most_ms })
    }

    /// The mean time that recent exchanges spent on their way.
    pub(crate) fn round_trip_ms(&self) -> Option<f64> {
        self.round_trip_ms
    }

    fn aged(&self, now_ms: f64) -> Option<Reading> {
        let (then_ms, Reading { least_ms, most_ms }) = self.known?;
        let age_ms = now_ms - then_ms;
        let spread_ms = DRIFT * age_ms.abs();
        Some(Reading {
            least_ms: least_ms + age_ms - spread_ms,
            most_ms: most_ms + age_ms + spread_ms,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The host's clock is 1,000 ms ahead, and holds a hello for 50 ms.
    fn exchange(clock: &mut HostClock, at_ms: f64, [up_ms, down_ms]: [f64; 2]) -> bool {
        let hello = at_ms as u32;
        clock.note_hello(hello, at_ms);
        let heard_ms = at_ms + up_ms + 1000.0;
        let answer = Answer { hello, heard_ms, sent_ms: heard_ms + 50.0 };
        clock.note_answer(answer, at_ms + up_ms + 50.0 + down_ms, 0.0)
    }

    fn leads_ms(clock: &HostClock, now_ms: f64) -> [f64; 2] {
        let reading = clock.at(now_ms, 0.0).unwrap();
        [reading.least_ms, reading.most_ms].map(|ms| (ms - now_ms).round())
    }

    #[test]
    fn all_the_delay_may_be_on_either_way() {
        for (delays_ms, leads) in [([80.0, 0.0], [1000.0, 1080.0]), ([0.0, 80.0], [920.0, 1000.0])]
        {
            let mut clock = HostClock::default();
            assert!(exchange(&mut clock, 0.0, delays_ms));
            assert_eq!(leads_ms(&clock, 130.0), leads);
            assert_eq!(clock.round_trip_ms(), Some(80.0));
        }
    }

    #[test]
    fn the_quickest_way_up_and_the_quickest_down_count_together() {
        let mut clock = HostClock::default();
        exchange(&mut clock, 0.0, [2.0, 90.0]);
        exchange(&mut clock, 150.0, [70.0, 3.0]);
        assert_eq!(leads_ms(&clock, 273.0), [997.0, 1002.0]);
    }

    #[test]
    fn the_interval_grows_while_nothing_is_exchanged() {
        let mut clock = HostClock::default();
        exchange(&mut clock, 0.0, [2.0, 2.0]);
        assert_eq!(leads_ms(&clock, 60_054.0), [938.0, 1062.0]);
    }

    #[test]
    fn an_exchange_that_spans_a_void_is_thrown_away() {
        let mut clock = HostClock::default();
        clock.note_hello(1, 0.0);
        clock.void();
        assert!(!clock.note_answer(Answer { hello: 1, heard_ms: 5.0, sent_ms: 6.0 }, 9.0, 0.0));
        assert!(clock.at(9.0, 0.0).is_none());
    }

    #[test]
    fn exchanges_that_disagree_void_the_clock() {
        let mut clock = HostClock::default();
        exchange(&mut clock, 0.0, [2.0, 2.0]);
        clock.note_hello(9, 100.0);
        assert!(!clock.note_answer(
            Answer { hello: 9, heard_ms: 1500.0, sent_ms: 1501.0 },
            105.0,
            0.0
        ));
        assert!(clock.at(105.0, 0.0).is_none());
    }
}
