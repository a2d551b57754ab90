//! Global time, and the imperfect clocks through which agents see it.

use reachbox_agent::{Instant, LocalTime, Span};
use reachbox_scenario::ClockSpec;
use serde::{Deserialize, Serialize};

/// The longest of the referee's frames, and the time between states in a trace.
pub const FRAME: Span = Span::from_ms(20.0);

/// The time scale of the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Global;

/// True time since the run began.
pub type GlobalTime = Instant<Global>;

/// An agent's clock as it really is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    /// δ, which the agent believes and the clock may break.
    pub bound: Span,
    offset: Span,
    drift: f64,
}

impl Clock {
    pub(crate) fn new(spec: &ClockSpec) -> Self {
        Self {
            bound: Span::from_ms(spec.bound_ms),
            offset: Span::from_ms(spec.offset_ms),
            drift: spec.drift_ppm / 1e6,
        }
    }

    pub(crate) fn stepped(self, step: Span) -> Self {
        Self { offset: self.offset + step, ..self }
    }

    /// How far ahead of global time it is.
    pub fn error(&self, at: GlobalTime) -> Span {
        self.offset + Span::from_micros((self.drift * at.since_zero().micros() as f64) as i64)
    }

    /// Whether its error is within δ.
    pub fn keeps_bound(&self, at: GlobalTime) -> bool {
        self.error(at).abs() <= self.bound
    }

    /// What it reads. Later times never read less.
    pub fn read(&self, at: GlobalTime) -> LocalTime {
        LocalTime::after_zero(at.since_zero() + self.error(at))
    }

    /// The first time at which it reads `reading` or more.
    pub fn when(&self, reading: LocalTime) -> GlobalTime {
        if self.drift == 0.0 {
            return GlobalTime::after_zero(reading.since_zero() - self.offset);
        }
        let estimate = (reading.since_zero() - self.offset).secs() / (1.0 + self.drift);
        // Rounding puts the estimate within two microseconds of the answer.
        let mut at = GlobalTime::from_secs(estimate) - Span::from_micros(3);
        while self.read(at) < reading {
            at = at + Span::MICROSECOND;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(offset_ms: f64, drift: f64) -> Clock {
        Clock { bound: Span::from_ms(3.0), offset: Span::from_ms(offset_ms), drift }
    }

    #[test]
    fn drift_carries_a_clock_out_of_its_bound() {
        let clock = clock(2.0, 100e-6);
        assert_eq!(clock.read(GlobalTime::from_secs(5.0)), LocalTime::from_secs(5.0025));
        assert!(clock.keeps_bound(GlobalTime::from_secs(10.0)));
        assert!(!clock.keeps_bound(GlobalTime::from_secs(10.1)));
    }

    #[test]
    fn when_finds_the_first_time_of_a_reading() {
        for clock in [clock(0.0, 0.0), clock(-1500.0, 0.1), clock(2.5, -0.1), clock(7.0, 13e-6)] {
            for micros in (0..86_400_000_000).step_by(86_399_993) {
                let reading = LocalTime::after_zero(Span::from_micros(micros));
                let at = clock.when(reading);
                assert!(clock.read(at - Span::MICROSECOND) < reading && reading <= clock.read(at));
            }
        }
    }
}
