//! What a sweep can vary.

use reachbox_scenario::{AgentSpec, ClockSpec, Scenario};
use serde::{Deserialize, Serialize};

/// One number, set alike for the whole fleet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Setting {
    /// Each clock's declared δ. Its true error is scaled with it, so an honest clock stays honest.
    Bound,
    /// The true offset, ahead and behind by turns through the fleet, whatever δ is declared.
    Offset,
    /// The delay of every message.
    Delay,
    /// The probability of loss.
    Loss,
    /// The horizon.
    Horizon,
    /// The budget.
    Budget,
    /// The absolute error of a position.
    AbsoluteError,
    /// The relative error of a reading.
    RelativeError,
    /// The safe distance.
    SafeDistance,
    /// The speed limit.
    Speed,
}

impl Setting {
    /// All of them.
    pub const ALL: [Self; 10] = [
        Self::Bound,
        Self::Offset,
        Self::Delay,
        Self::Loss,
        Self::Horizon,
        Self::Budget,
        Self::AbsoluteError,
        Self::RelativeError,
        Self::SafeDistance,
        Self::Speed,
    ];

    /// Its key, label and unit, and a range worth trying.
    fn facts(self) -> (&'static str, &'static str, &'static str, [f64; 2]) {
        match self {
            Self::Bound => ("bound_ms", "clock bound δ", "ms", [0.0, 1000.0]),
            Self::Offset => ("offset_ms", "true clock offset", "ms", [0.0, 1000.0]),
            Self::Delay => ("delay_ms", "delay", "ms", [0.0, 2500.0]),
            Self::Loss => ("loss", "loss", "", [0.0, 1.0]),
            Self::Horizon => ("horizon_s", "horizon", "s", [0.2, 4.2]),
            Self::Budget => ("budget_ms", "budget", "ms", [0.0, 0.05]),
            Self::AbsoluteError => ("sensor_absolute", "sensor error", "m", [0.0, 50.0]),
            Self::RelativeError => ("sensor_relative", "relative sensor error", "", [0.0, 0.1]),
            Self::SafeDistance => ("safe_distance", "safe distance", "m", [0.0, 300.0]),
            Self::Speed => ("max_speed", "speed", "m/s", [5.0, 30.0]),
        }
    }

    /// Its name on the command line and in CSV.
    pub fn key(self) -> &'static str {
        self.facts().0
    }

    /// Its name for people, with its unit.
    pub fn label(self) -> String {
        match self.facts() {
            (_, label, "", _) => label.to_owned(),
            (_, label, unit, _) => format!("{label}, {unit}"),
        }
    }

    pub(super) fn usual_range(self) -> [f64; 2] {
        self.facts().3
    }

    pub(super) fn noun(self) -> &'static str {
        self.facts().1
    }

    /// A value with its unit.
    pub(super) fn amount(self, value: f64) -> String {
        format!("{value} {}", self.facts().2).trim_end().to_owned()
    }

    pub(super) fn describe(self, value: f64) -> String {
        format!("{} {}", self.noun(), self.amount(value))
    }

    pub(super) fn apply(self, scenario: &mut Scenario, value: f64) {
        match self {
            Self::Delay => scenario.network.delay_ms = [value; 2],
            Self::Loss => scenario.network.loss = value,
            Self::Horizon => scenario.verifier.horizon_s = value,
            Self::Budget => scenario.verifier.budget_ms = value,
            Self::SafeDistance => scenario.safe_distance = value,
            _ => {}
        }
        for (agent, sign) in scenario.agents.iter_mut().zip([1.0, -1.0].into_iter().cycle()) {
            let AgentSpec { clock, sensor, .. } = agent;
            match self {
                Self::Bound => rebound(clock, value),
                Self::Offset => clock.offset_ms = sign * value + 0.0,
                Self::Horizon => agent.horizon_s = None,
                Self::Budget => agent.budget_ms = None,
                Self::AbsoluteError => sensor.absolute = value,
                Self::RelativeError => sensor.relative = value,
                Self::Speed => agent.max_speed = value,
                Self::Delay | Self::Loss | Self::SafeDistance => {}
            }
        }
    }
}

/// A clock that starts outside its bound is a premise broken on purpose, and keeps its true error.
fn rebound(clock: &mut ClockSpec, bound_ms: f64) {
    if clock.bound_ms > 0.0 && clock.offset_ms.abs() <= clock.bound_ms {
        clock.offset_ms = clock.offset_ms / clock.bound_ms * bound_ms + 0.0;
        clock.drift_ppm = (clock.drift_ppm / clock.bound_ms * bound_ms).clamp(-1e5, 1e5) + 0.0;
    }
    clock.bound_ms = bound_ms;
}
