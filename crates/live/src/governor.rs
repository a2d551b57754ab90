//! How fast a run may go, so that it asks no more of the machine than it has.
//!
//! Nearly all of a run's work is in proportion to its speed. Too much of it feeds on itself: late
//! messages make agents listen harder, and the page is starved before it can tell them to stop. So a
//! crowd sets off slowly and gains speed while all is calm, and any run halves it under strain.

/// A fleet of up to this many workers cannot crowd the page out.
const FEW: usize = 8;
/// A crowd sets off as fast as this many agents would go in real time.
const STARTING_LOAD: f64 = 50.0;
/// The page is calm if it never waits this long for a core, and strained if it waits that long.
const CALM_WAIT_MS: f64 = 300.0;
const STRAINED_WAIT_MS: f64 = 550.0;
/// How old, in real time, a report may be when it is read.
const MAX_BACKLOG_MS: f64 = 1_000.0;
/// At real time or slower, a backlog must last this long to count. A page may be held up once.
const PATIENCE_MS: f64 = 3_000.0;
/// How long a cut takes to tell.
const SETTLING_MS: f64 = 1_000.0;
/// The gain in a calm beat: quick up to a share of the speed that was last too much, then wary.
const QUICK_GAIN: f64 = 1.2;
const WARY_GAIN: f64 = 1.03;
const WARY_SHARE: f64 = 0.7;
const LEAST_SPEED: f64 = 0.05;

/// Speeds are in simulated seconds for each real one.
#[derive(Debug)]
pub(crate) struct Governor {
    wanted: f64,
    limit: f64,
    last_cut: Option<Cut>,
    /// Since when every report has been old.
    behind_since_ms: Option<f64>,
    /// The page's longest wait since the last beat.
    wait_ms: f64,
}

#[derive(Clone, Copy, Debug)]
struct Cut {
    at_ms: f64,
    from: f64,
}

impl Governor {
    pub(crate) fn new() -> Self {
        Self {
            wanted: 1.0,
            limit: f64::INFINITY,
            last_cut: None,
            behind_since_ms: None,
            wait_ms: 0.0,
        }
    }

    /// The speed that the user asks for.
    pub(crate) fn wanted(&self) -> f64 {
        self.wanted
    }

    pub(crate) fn set_wanted(&mut self, speed: f64) {
        self.wanted = speed;
    }

    /// The speed to run at.
    pub(crate) fn speed(&self) -> f64 {
        self.wanted.min(self.limit)
    }

    /// Whether the run is slower than asked because the machine could not keep up.
    pub(crate) fn is_holding_back(&self) -> bool {
        self.limit < self.wanted && self.last_cut.is_some()
    }

    /// Takes the number of workers that are about to check everything afresh.
    pub(crate) fn ease_in(&mut self, workers: usize) {
        if workers > FEW {
            self.limit = self.limit.min(STARTING_LOAD / workers as f64);
        }
    }

    /// Takes how long the page has just been kept from running, beside this many workers.
    pub(crate) fn note_wait(&mut self, now_ms: f64, wait_ms: f64, workers: usize) {
        if workers > FEW {
            self.wait_ms = self.wait_ms.max(wait_ms);
            if wait_ms > STRAINED_WAIT_MS && self.has_settled(now_ms, SETTLING_MS) {
                self.cut(now_ms);
            }
        }
    }

    /// Takes the age of a report. Says whether reports pile up even at the least speed.
    pub(crate) fn note_report(&mut self, now_ms: f64, age_ms: f64) -> bool {
        self.behind_since_ms =
            self.behind_since_ms.or(Some(now_ms)).filter(|_| age_ms > MAX_BACKLOG_MS);
        let patience_ms = if self.speed() > 1.0 { 0.0 } else { PATIENCE_MS };
        let has_lasted = self.behind_since_ms.is_some_and(|since| since + patience_ms <= now_ms);
        if !has_lasted || !self.has_settled(now_ms, SETTLING_MS.max(patience_ms)) {
            return false;
        }
        let is_hopeless = self.speed() <= LEAST_SPEED;
        self.cut(now_ms);
        is_hopeless
    }

    /// Gains speed if the run has been playing, and calm, since the last beat.
    pub(crate) fn note_beat(&mut self, now_ms: f64, is_playing: bool) {
        let is_calm = std::mem::take(&mut self.wait_ms) < CALM_WAIT_MS
            && self.behind_since_ms.is_none()
            && self.has_settled(now_ms, SETTLING_MS);
        if is_playing && is_calm && self.limit < self.wanted {
            let is_wary = self.last_cut.is_some_and(|cut| self.limit > WARY_SHARE * cut.from);
            self.limit *= if is_wary { WARY_GAIN } else { QUICK_GAIN };
            // What has been passed in calm is no longer too much.
            self.last_cut = self.last_cut.filter(|cut| self.limit < cut.from);
        }
    }

    fn has_settled(&self, now_ms: f64, settling_ms: f64) -> bool {
        self.last_cut.is_none_or(|cut| cut.at_ms + settling_ms < now_ms)
    }

    fn cut(&mut self, now_ms: f64) {
        self.last_cut = Some(Cut { at_ms: now_ms, from: self.speed() });
        self.limit = (self.speed() / 2.0).max(LEAST_SPEED);
    }
}
