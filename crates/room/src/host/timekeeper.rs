//! Global time in a room, and the leases that let guests rely on it.
//!
//! A guest cannot know that it has missed an order to pause. So each beat promises that the time base
//! holds until a stated moment, and a change waits until no guest can still hold an older promise.

use reachbox_live::Timebase;
use reachbox_sim::GlobalTime;

/// How long a lease lasts.
pub(super) const LEASE_MS: f64 = 1_500.0;
/// While a change waits, all leases end this long after it was asked for. A guest that answers such a
/// beat has given up its longer lease.
const SHORT_LEASE_MS: f64 = 400.0;
/// How long to wait for those answers. The rest of a short lease is for the next beat to arrive.
const HURRY_MS: f64 = 200.0;

/// All times in milliseconds are by the host's steady clock.
#[derive(Debug)]
pub(super) struct Timekeeper {
    timebase: Timebase,
    /// Where time is to halt, until the time base does as near as it can.
    wanted: Option<GlobalTime>,
    hurry: Option<Hurry>,
}

#[derive(Clone, Copy, Debug)]
struct Hurry {
    since_ms: f64,
    /// The sequence number of the first beat with a short lease.
    first_beat: Option<u32>,
}

impl Timekeeper {
    pub(super) fn halted(at: GlobalTime) -> Self {
        Self { timebase: Timebase::halted(at, 1.0), wanted: None, hurry: None }
    }

    pub(super) fn timebase(&self) -> Timebase {
        self.timebase
    }

    pub(super) fn is_hurrying(&self) -> bool {
        self.hurry.is_some()
    }

    pub(super) fn want(&mut self, stop: GlobalTime) {
        self.wanted = Some(stop);
    }

    /// The end of the lease in a beat that leaves now.
    pub(super) fn lease_ms(&self, now_ms: f64) -> f64 {
        self.hurry.map_or(now_ms + LEASE_MS, |hurry| hurry.since_ms + SHORT_LEASE_MS)
    }

    pub(super) fn note_beat(&mut self, sequence: u32) {
        if let Some(hurry) = &mut self.hurry {
            hurry.first_beat.get_or_insert(sequence);
        }
    }

    /// When the lease of a guest that has heard this beat ends at the latest, if that is known.
    pub(super) fn lease_after_ms(&self, beat: u32) -> Option<f64> {
        let hurry = self.hurry?;
        (beat >= hurry.first_beat?).then_some(hurry.since_ms + SHORT_LEASE_MS)
    }

    /// Takes when the last lease that any guest can hold ends. Says whether to beat at once.
    pub(super) fn settle(&mut self, now_ms: f64, leased_ms: f64) -> bool {
        let Some(wanted) = self.wanted else { return false };
        let from_ms = leased_ms.max(now_ms);
        let is_agreed = match self.hurry {
            Some(Hurry { since_ms, .. }) => {
                leased_ms <= since_ms + SHORT_LEASE_MS || now_ms >= since_ms + HURRY_MS
            }
            None => leased_ms <= now_ms,
        };
        match self.timebase.changed_from(now_ms, from_ms, wanted) {
            // Time is about to halt by itself, and the change must wait for that.
            None => self.hurry.take().is_some(),
            Some(changed) if is_agreed || wanted == self.timebase.stop => {
                self.timebase = changed;
                self.wanted = None;
                self.hurry = None;
                true
            }
            Some(_) if self.hurry.is_some() => false,
            Some(_) => {
                self.hurry = Some(Hurry { since_ms: now_ms, first_beat: None });
                true
            }
        }
    }

    /// When to settle again, if nothing else happens.
    pub(super) fn next_wake_ms(&self) -> f64 {
        self.hurry.map_or(f64::INFINITY, |hurry| hurry.since_ms + HURRY_MS)
    }
}
