//! How often to draw. A large fleet needs the cores more than the page does.

use crate::browser::now_ms;
use crate::moment::CROWD;
use crate::store::Store;

/// The time between drawings of a crowd.
const CROWD_MS: f64 = 190.0;

#[derive(Default)]
pub(crate) struct Pace {
    drawn_ms: f64,
}

impl Pace {
    /// If it says so, it counts the drawing as made.
    pub(crate) fn is_due(&mut self, store: &Store, is_urgent: bool) -> bool {
        let is_due = is_urgent
            || store.scenario().agents.len() <= CROWD
            || now_ms() >= self.drawn_ms + CROWD_MS;
        if is_due {
            self.drawn_ms = now_ms();
        }
        is_due
    }
}
