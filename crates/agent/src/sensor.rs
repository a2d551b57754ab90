//! From a reading to the true states that could have caused it.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::Model;

/// For each state, `|reading - truth| <= absolute + relative * |truth|`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of sensor bounds")]
pub struct SensorBound {
    /// The share of the true value. The paper's "2% GPS error" is this, and vanishes at the origin.
    pub relative: f64,
    /// The fixed part, for positions.
    pub absolute: f64,
    /// The fixed part, for speeds and every other state.
    pub absolute_speed: f64,
    /// The whole error of a heading, whose size says nothing of how well it is known.
    pub absolute_heading: f64,
}

impl Default for SensorBound {
    fn default() -> Self {
        Self { relative: 0.02, absolute: 0.0, absolute_speed: 0.0, absolute_heading: 0.0 }
    }
}

impl SensorBound {
    /// The fixed and the relative part of the error in a model's state with this index.
    pub fn parts(&self, model: &Model, state: usize) -> [f64; 2] {
        match state {
            _ if state < model.axes() => [self.absolute, self.relative],
            _ if model.heading == Some(state) => [self.absolute_heading, 0.0],
            _ => [self.absolute_speed, self.relative],
        }
    }

    /// A box that holds every true state that can give this reading.
    pub fn enclose(&self, model: &Model, reading: &[f64]) -> Vec<Interval> {
        // The bound says `reading = truth * (1 + r) + a` for some small r and a. Solve for the
        // truth: applying the error to the reading instead would miss a truth that was read low.
        let solve = |(state, &value)| {
            let [absolute, relative] =
                self.parts(model, state).map(|bound| Interval::new(-bound, bound));
            (Interval::point(value) - absolute) / (Interval::point(1.0) + relative)
        };
        reading.iter().enumerate().map(solve).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::X;

    #[test]
    fn a_truth_that_was_read_low_is_enclosed() {
        let x = SensorBound::default().enclose(&Model::quadcopter(0.3), &[980.0, 0.0, 0.0, 0.0])[X];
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
            let bound = SensorBound { relative, absolute, absolute_speed, absolute_heading: 0.0 };
            let fixed = [absolute, absolute, absolute_speed, absolute_speed];
            let read = |i: usize| truth[i] + share * (fixed[i] + relative * truth[i].abs());
            let enclosure = bound.enclose(&Model::quadcopter(0.3), &[0, 1, 2, 3].map(read));
            prop_assert!(enclosure.iter().zip(truth).all(|(bounds, value)| bounds.contains(value)));
        }
    }
}
