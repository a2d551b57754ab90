//! Whether the machine keeps up with a run.

use std::collections::VecDeque;

/// How old, in real time, a report may be when it is read.
const MAX_BACKLOG_MS: f64 = 1_000.0;
/// At real time or slower, a backlog must last this long to count. A page may be held up once.
const PATIENCE_MS: f64 = 3_000.0;
/// For how long a slowing down is news.
const NEWS_MS: f64 = 15_000.0;
/// Late periods are counted over this many beats, and matter if they are this share of all.
const BEATS: usize = 6;
const LATE_SHARE: f64 = 0.1;

#[derive(Debug, Default)]
pub(crate) struct LoadMonitor {
    /// Since when every report has been old.
    behind_since_ms: Option<f64>,
    /// When it last had the run slowed down.
    slowed_ms: Option<f64>,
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

impl LoadMonitor {
    /// Takes the age of a report, and says whether to slow down. Old reports are piling up, and would
    /// in the end freeze the page.
    pub(crate) fn note_report(&mut self, now_ms: f64, age_ms: f64, speed: f64) -> bool {
        self.behind_since_ms =
            self.behind_since_ms.or(Some(now_ms)).filter(|_| age_ms > MAX_BACKLOG_MS);
        let patience_ms = if speed > 1.0 { 0.0 } else { PATIENCE_MS };
        let must_slow =
            self.behind_since_ms.is_some_and(|since_ms| since_ms + patience_ms <= now_ms)
                && self
                    .slowed_ms
                    .is_none_or(|slowed_ms| slowed_ms + MAX_BACKLOG_MS.max(patience_ms) < now_ms);
        if must_slow {
            self.slowed_ms = Some(now_ms);
        }
        must_slow
    }

    pub(crate) fn has_slowed(&self, now_ms: f64) -> bool {
        self.slowed_ms.is_some_and(|slowed_ms| now_ms < slowed_ms + NEWS_MS)
    }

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
    pub(crate) fn lateness(&self) -> Option<f64> {
        let bad_beats = self.recent.iter().filter(|beat| beat.late_share() >= LATE_SHARE).count();
        let sum = PeriodCounts {
            total: self.recent.iter().map(|beat| beat.total).sum(),
            late: self.recent.iter().map(|beat| beat.late).sum(),
        };
        (bad_beats >= BEATS / 2).then(|| sum.late_share())
    }
}
