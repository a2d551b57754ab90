//! From a reading to the true states that could have caused it.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::quadcopter::{State, VX, VY};

/// For each state, `|reading - truth| <= absolute + relative * |truth|`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of sensor bounds")]
pub struct SensorBound {
    /// The share of the true value. The paper's "2% GPS error" is this, and vanishes at the origin.
    pub relative: f64,
    /// The fixed part, for positions.
    pub absolute: f64,
    /// The fixed part, for speeds.
    pub absolute_speed: f64,
}

impl Default for SensorBound {
    fn default() -> Self {
        Self { relative: 0.02, absolute: 0.0, absolute_speed: 0.0 }
    }
}

impl SensorBound {
    /// The fixed part of the error in the state with this index.
    pub fn absolute_for(&self, state: usize) -> f64 {
        if matches!(state, VX | VY) { self.absolute_speed } else { self.absolute }
    }

    /// A box that holds every true state that can give this reading.
    pub fn enclose(&self, reading: &State) -> [Interval; 4] {
        // The bound says `reading = truth * (1 + r) + a` for some small r and a. Solve for the
        // truth: applying the error to the reading instead would miss a truth that was read low.
        let within = |bound: f64| Interval::new(-bound, bound);
        let scale = Interval::point(1.0) + within(self.relative);
        std::array::from_fn(|state| {
            (Interval::point(reading[state]) - within(self.absolute_for(state))) / scale
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_truth_that_was_read_low_is_enclosed() {
        let [x, ..] = SensorBound::default().enclose(&[980.0, 0.0, 0.0, 0.0]);
        assert!(x.contains(1000.0), "980 + 2% is only 999.6");
        assert!(x.hi() < 1000.001 && x.lo() > 960.78);
    }

    proptest! {
        #[test]
        fn the_truth_is_enclosed(
            truth in prop::array::uniform4(-1e3..1e3f64),
            share in prop_oneof![Just(-0.999_999), Just(0.999_999), -1.0..1.0],
            (relative, absolute, absolute_speed) in (0.0..0.5, 0.0..50.0, 0.0..5.0),
        ) {
            let bound = SensorBound { relative, absolute, absolute_speed };
            let fixed = [absolute, absolute_speed, absolute, absolute_speed];
            let read = |i: usize| truth[i] + share * (fixed[i] + relative * truth[i].abs());
            let enclosure = bound.enclose(&std::array::from_fn(read));
            prop_assert!(enclosure.iter().zip(truth).all(|(bounds, value)| bounds.contains(value)));
        }
    }
}
