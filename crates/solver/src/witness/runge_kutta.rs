//! Dormand and Prince's steps of order five, in plain numbers.

use crate::formula::Program;
use crate::rounding::add_scaled;

/// The weights of the earlier slopes in each stage. The last stage is the step's end.
const STAGES: [&[f64]; 7] = [
    &[],
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
/// Their weights in the estimate of the error.
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

#[derive(Default)]
pub(super) struct RungeKutta {
    slopes: [Vec<f64>; 7],
    values: Vec<f64>,
    /// The axes at the end of the last step, then the signals.
    pub(super) end: Vec<f64>,
    /// About the error of each axis in that step.
    pub(super) errors: Vec<f64>,
}

impl RungeKutta {
    /// `start` is the axes, then the signals.
    pub(super) fn step(&mut self, rates: &Program, start: &[f64], length_s: f64) {
        for (stage, weights) in STAGES.iter().enumerate() {
            start.clone_into(&mut self.end);
            for (weight, slopes) in weights.iter().zip(&self.slopes) {
                add_scaled(&mut self.end, length_s * weight, slopes);
            }
            rates.estimate_all(&self.end, &mut self.values);
            self.slopes[stage].clear();
            self.slopes[stage].extend(rates.results.iter().map(|&result| self.values[result]));
        }
        self.errors.clear();
        self.errors.resize(rates.results.len(), 0.0);
        for (weight, slopes) in ERROR.iter().zip(&self.slopes) {
            add_scaled(&mut self.errors, length_s * weight, slopes);
        }
    }
}
