//! The reach problem that an agent poses at each control tick, and the set that it makes of the answer.

use reachbox_reach::{Budget, Interval, Phase, Problem, Settings, System, Tube, reach};
use serde::{Deserialize, Serialize};

use crate::guard::Guard;
use crate::{
    Assume, Bounded, Config, Exchange, LocalTime, Owner, ReachSet, SetId, Slice, Span, State,
};

/// How many boxes [`Exchange::Tube`] sends.
const TUBE_SLICES: i64 = 10;
/// An input may pass its limit by this share, as one that was clamped in `f32` does.
const ROUNDING: f64 = 1e-6;

/// What an agent knows at a control tick.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tick {
    /// How many ticks came before.
    pub number: u32,
    /// What its clock read.
    pub stamp: LocalTime,
    /// What its sensors read.
    pub reading: State,
    /// The input that lasts until the next tick.
    pub input: State,
}

impl Tick {
    /// `reading` has a value for each of the model's states, and `input` for each of its inputs.
    ///
    /// # Panics
    ///
    /// If either has more than 12.
    pub fn new(number: u32, stamp: LocalTime, reading: &[f64], input: &[f64]) -> Self {
        let [reading, input] = [reading, input].map(|values| values.iter().copied().collect());
        Self { number, stamp, reading, input }
    }

    /// Whether it has a time, and an input that leaves the config's assumption standing.
    pub(crate) fn makes_sense(&self, config: &Config) -> bool {
        let keeps_limits = |(&value, bounded): (&f64, &Bounded)| {
            let [least, most] = bounded.limits;
            let slack = ROUNDING * least.abs().max(most.abs());
            (least - slack..=most + slack).contains(&value)
        };
        self.stamp.since_zero().is_known()
            && self.input.len() == config.model.inputs.len()
            && (config.assume == Assume::Held
                || self.input.iter().zip(&config.model.inputs).all(keeps_limits))
    }
}

/// Where a system may be now, and what its inputs may do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    /// Bounds on each state.
    pub initial: Vec<Interval>,
    /// The end of each phase in seconds, and bounds on each input during it.
    pub phases: Vec<(f64, Vec<Interval>)>,
}

impl Forecast {
    /// What an agent with this configuration may assume after this tick.
    pub fn after(tick: &Tick, config: &Config) -> Self {
        Self::holding(tick, config, config.period)
    }

    /// The same, where the tick's input is known to last only for `hold`.
    pub(crate) fn holding(tick: &Tick, config: &Config, hold: Span) -> Self {
        let Config { horizon, assume, sensor, ref model, .. } = *config;
        let range = |bounded: &Bounded| Interval::new(bounded.least(), bounded.most());
        let others = || {
            model
                .disturbances
                .iter()
                .map(range)
                .chain(model.parameter_values().map(Interval::point))
        };
        let current = tick.input.iter().copied().map(Interval::point).chain(others()).collect();
        let any = model.inputs.iter().map(range).chain(others()).collect();
        // Rounded so that the known input ends no later, and the horizon no sooner, than in truth.
        let hold_s = hold.secs().next_down();
        let horizon_s = horizon.secs().next_up();
        let phases = match assume {
            // If a guard dies, whoever carries the vehicle on cannot know the input that it chose.
            Assume::Bounded if config.guard => vec![(horizon_s, any)],
            Assume::Bounded if hold == Span::ZERO => vec![(horizon_s, any)],
            Assume::Bounded if hold <= horizon => vec![(hold_s, current), (horizon_s, any)],
            _ => vec![(horizon_s, current)],
        };
        Self { initial: sensor.enclose(model, &tick.reading), phases }
    }

    /// When the last phase ends.
    pub fn horizon_s(&self) -> f64 {
        self.phases.last().map_or(0.0, |&(until_s, _)| until_s)
    }

    /// The tube of `system` under this forecast.
    pub fn solve(&self, system: &System, settings: &Settings, budget: &mut dyn Budget) -> Tube {
        let phases =
            self.phases.iter().map(|(until_s, inputs)| Phase { until_s: *until_s, inputs });
        let phases: Vec<_> = phases.collect();
        reach(&Problem { system, initial: &self.initial, phases: &phases }, settings, budget)
    }
}

impl ReachSet {
    /// Cuts `tube` into slices. `None` if it does not reach the horizon.
    pub(crate) fn from_tube(
        tube: &Tube,
        tick: &Tick,
        config: &Config,
        guard: &Guard,
    ) -> Option<Self> {
        let count = match config.exchange {
            Exchange::Tube => TUBE_SLICES,
            Exchange::Hull => 1,
        };
        let slice = |index: i64| {
            let [from, to] = [index, index + 1].map(|cut| config.horizon * cut / count);
            // A span is seldom exact in seconds, so ask for a hair more on each side.
            let bounds =
                tube.hull_between(from.secs().next_down().max(0.0), to.secs().next_up())?;
            Some(Slice { from, to, bounds: bounds[..].into() })
        };
        let state = config.sensor.enclose(&config.model, &tick.reading);
        Some(Self {
            id: SetId { agent: config.id, tick: tick.number },
            start: tick.stamp,
            clock_bound: config.clock_bound,
            assume: config.assume,
            slices: (0..count).map(slice).collect::<Option<_>>()?,
            roaming: Some(Owner {
                layout: config.model.layout(),
                has_height: config.model.has_height,
                motion_bound: config.model.motion_bound(&state, config.max_speed),
                promise: guard.promise,
                intent: guard.intent.clone().map(Box::new),
            }),
        })
    }
}
