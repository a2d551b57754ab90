//! How much of the page's time its own work may take. The rest is for its user, and its workers.

use gloo_timers::callback::Interval;

use super::browser::{is_hidden, now_ms};

/// The time between drawings of a crowd.
const CROWD_MS: f64 = 190.0;
/// A drawing that takes longer than this is followed by a rest of some times its length.
const QUICK_MS: f64 = 30.0;
const RESTS_PER_DRAWING: f64 = 3.0;
/// The longest stretch of work on a run, and the longest rest after it.
const SHIFT_MS: f64 = 60.0;
const MAX_REST_MS: f64 = 1_000.0;
/// How often the page looks whether it has been kept waiting.
const WATCH_MS: u32 = 50;

/// Tells of each time that the page was kept from running, and for how long. A hidden tab's timers
/// are throttled, so they tell nothing.
pub(crate) fn watch_waits(tell: impl Fn(f64) + 'static) -> Interval {
    let mut last_seen_ms = None;
    Interval::new(WATCH_MS, move || {
        let seen_ms = (!is_hidden()).then(now_ms);
        let wait_ms = seen_ms.zip(last_seen_ms).map_or(0.0, |(seen, last)| seen - last);
        last_seen_ms = seen_ms;
        if wait_ms > f64::from(2 * WATCH_MS) {
            tell(wait_ms);
        }
    })
}

/// When to draw.
#[derive(Default)]
pub(crate) struct Pace {
    drawn_ms: f64,
    rest_until_ms: f64,
}

impl Pace {
    /// If it says so, it counts the drawing as begun. A crowd is drawn seldom, unless the user acts.
    pub(crate) fn is_due(&mut self, is_idle_crowd: bool) -> bool {
        let is_wanted = !is_idle_crowd || now_ms() >= self.drawn_ms + CROWD_MS;
        let is_due = is_wanted && now_ms() >= self.rest_until_ms;
        if is_due {
            self.drawn_ms = now_ms();
        }
        is_due
    }

    /// Takes the start of a drawing that has just ended.
    pub(crate) fn note_drawing(&mut self, start_ms: f64) {
        let took_ms = now_ms() - start_ms;
        if took_ms > QUICK_MS {
            self.rest_until_ms = now_ms() + RESTS_PER_DRAWING * took_ms;
        }
    }
}

/// Work that comes in many small pieces, and must not follow on without end.
///
/// A rest lasts until a timer fires, which shows that the browser has got through all else that waited.
#[derive(Default)]
pub(crate) struct Shift {
    worked_ms: f64,
    last_end_ms: f64,
}

impl Shift {
    /// A hidden tab has no user to wait for, and its timers are throttled.
    pub(crate) fn is_resting(&self, now_ms: f64) -> bool {
        self.worked_ms >= SHIFT_MS && now_ms < self.last_end_ms + MAX_REST_MS && !is_hidden()
    }

    pub(crate) fn note_work(&mut self, start_ms: f64, end_ms: f64) {
        if start_ms >= self.last_end_ms + MAX_REST_MS {
            self.worked_ms = 0.0;
        }
        self.worked_ms += end_ms - start_ms;
        self.last_end_ms = end_ms;
    }

    pub(crate) fn note_timer(&mut self) {
        self.worked_ms = 0.0;
    }
}
