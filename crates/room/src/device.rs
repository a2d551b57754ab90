//! The machine that a party runs on, and noticing that it slept.

use reachbox_reach::Budget;

/// A machine's clocks. Times are in milliseconds.
pub trait Device {
    /// A clock that is never set. It may stand still while the machine sleeps.
    fn steady_ms(&self) -> f64;
    /// The calendar's clock. It may be set, and goes on during a sleep.
    fn date_ms(&self) -> f64;
    /// How far a reading of either can be from what a finer clock would read.
    fn resolution_ms(&self) -> f64;
    /// A budget for one reach set.
    fn budget(&self, ms: f64) -> impl Budget + use<Self>;
}

/// What counts as a sleep.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sleep {
    /// A time between two looks. A party wakes far more often.
    pub(crate) gap_ms: f64,
    /// What the calendar gains or loses on the steady clock between two looks, beyond what their
    /// resolution and drift explain. A loss counts, as setting the calendar back could hide a sleep.
    pub(crate) slip_ms: f64,
}

/// Tells from a device's two clocks whether it has stopped running.
#[derive(Debug)]
pub(crate) struct Vigil {
    sleep: Sleep,
    last: Option<Readings>,
}

#[derive(Clone, Copy, Debug)]
struct Readings {
    before_ms: f64,
    date_ms: f64,
    after_ms: f64,
}

impl Vigil {
    pub(crate) fn new(sleep: Sleep) -> Self {
        Self { sleep, last: None }
    }

    /// Gives the steady time, and whether the device has slept since the last look.
    pub(crate) fn look(&mut self, device: &impl Device) -> (f64, bool) {
        // A thread may be held up between two readings, so the date is read between two others.
        let before_ms = device.steady_ms();
        let date_ms = device.date_ms();
        let steady_ms = device.steady_ms();
        let has_slept = self.last.is_some_and(|last| {
            let gap_ms = steady_ms - last.before_ms;
            let allowed_ms =
                self.sleep.slip_ms + 4.0 * device.resolution_ms() + crate::DRIFT * gap_ms;
            let explained_ms = before_ms - last.after_ms - allowed_ms..=gap_ms + allowed_ms;
            gap_ms > self.sleep.gap_ms || !explained_ms.contains(&(date_ms - last.date_ms))
        });
        self.last = Some(Readings { before_ms, date_ms, after_ms: steady_ms });
        (steady_ms, has_slept)
    }
}
