//! Notices that the page was not running: the machine slept, or the browser froze the tab.

/// While time runs, a worker reports at least this often. A hidden tab's own timers may fire only
/// once a minute, so they cannot show that it is awake.
pub const HEARTBEAT_MS: f64 = 1_000.0;
/// A page that has heard nothing for this long was asleep.
const SLEEP_MS: f64 = 5_000.0;

#[derive(Debug, Default)]
pub(crate) struct SleepDetector(Option<Readings>);

#[derive(Clone, Copy, Debug)]
struct Readings {
    now_ms: f64,
    date_ms: f64,
}

impl SleepDetector {
    /// If the page has slept since the last call, gives the page's time at that call.
    ///
    /// On some systems `performance.now()` stands still during a sleep, and only the date moves.
    pub(crate) fn note(&mut self, now_ms: f64, date_ms: f64) -> Option<f64> {
        let last = self.0.replace(Readings { now_ms, date_ms })?;
        let gap_ms = (now_ms - last.now_ms).max(date_ms - last.date_ms);
        (gap_ms > SLEEP_MS).then_some(last.now_ms)
    }
}
