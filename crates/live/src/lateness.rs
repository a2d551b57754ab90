//! Whether verifiers are missing their periods.

use std::collections::VecDeque;

/// Late periods are counted over this many beats, and matter if they are this share of all.
const BEATS: usize = 6;
const LATE_SHARE: f64 = 0.1;

#[derive(Debug, Default)]
pub(crate) struct Lateness {
    /// The periods of working verifiers since the last beat.
    counts: PeriodCounts,
    recent: VecDeque<PeriodCounts>,
}

#[derive(Clone, Copy, Debug, Default)]
struct PeriodCounts {
    total: u32,
    late: u32,
}

impl PeriodCounts {
    fn late_share(self) -> f64 {
        f64::from(self.late) / f64::from(self.total.max(1))
    }
}

impl Lateness {
    pub(crate) fn note_period(&mut self, late: bool) {
        self.counts.total += 1;
        self.counts.late += u32::from(late);
    }

    pub(crate) fn note_beat(&mut self) {
        self.recent.push_front(std::mem::take(&mut self.counts));
        self.recent.truncate(BEATS);
    }

    /// What went before a change of speed says nothing of the new one.
    pub(crate) fn forget_periods(&mut self) {
        self.recent.clear();
    }

    /// The share of recent periods that were late, if they were many and it was not in one stall.
    pub(crate) fn share(&self) -> Option<f64> {
        let bad_beats = self.recent.iter().filter(|beat| beat.late_share() >= LATE_SHARE).count();
        let sum = PeriodCounts {
            total: self.recent.iter().map(|beat| beat.total).sum(),
            late: self.recent.iter().map(|beat| beat.late).sum(),
        };
        (bad_beats >= BEATS / 2).then(|| sum.late_share())
    }
}
