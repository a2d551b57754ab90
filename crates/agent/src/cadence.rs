//! For how long an input can be taken to last, going by the ticks so far.

use crate::{Config, LocalTime, Span, Tick};

/// Holds a driver's ticks against the period that it declared.
#[derive(Debug, Default)]
pub(crate) struct Cadence {
    last: Option<Seen>,
    /// The shortest time that may have lain between two ticks, once that is less than their period.
    shortest: Option<Span>,
    /// Whether a tick has come earlier than any clock error explains.
    is_broken: bool,
}

/// A tick, with the terms that it came under.
#[derive(Clone, Copy, Debug)]
struct Seen {
    tick: Tick,
    period: Span,
    clock_bound: Span,
    /// The earliest global time at which it can have come, if no tick up to it came early.
    earliest: LocalTime,
}

impl Cadence {
    /// Takes a tick, and says whether it is the first that is proved to have come early.
    pub(crate) fn note(&mut self, tick: &Tick, config: &Config) -> bool {
        let Config { period, clock_bound, .. } = *config;
        let mut seen =
            Seen { tick: *tick, period, clock_bound, earliest: tick.stamp - clock_bound };
        let mut is_early = false;
        if let Some(last) = self.last {
            if (last.tick.stamp, last.tick.input) == (tick.stamp, tick.input) {
                // The same tick, computed again.
                return false;
            }
            let periods = i64::from(tick.number.saturating_sub(last.tick.number).max(1));
            // A period such as 1/60 s has been rounded, and so have the stamps.
            let least_period = last.period - Span::MICROSECOND;
            // Shortfalls add up from tick to tick, so in the end one shows through any clock error.
            let due = last.earliest + least_period * periods;
            is_early = tick.stamp + clock_bound < due;
            seen.earliest = seen.earliest.max(due);

            let gap = (tick.stamp - last.tick.stamp) / periods;
            if gap < least_period {
                let least = (gap - last.clock_bound - clock_bound).max(Span::ZERO);
                self.shortest = Some(self.shortest.map_or(least, |shortest| shortest.min(least)));
            }
        }
        self.last = Some(seen);
        let is_first = is_early && !self.is_broken;
        self.is_broken |= is_early;
        is_first
    }

    /// For how long the last tick's input lasts. A timer that was once early may be at any time.
    pub(crate) fn hold(&self, period: Span) -> Span {
        if self.is_broken { Span::ZERO } else { self.shortest.unwrap_or(period).min(period) }
    }
}
