//! Solves differential equations in plain floats. It shares no method with the verifier.
//!
//! The steps are Dormand and Prince's, of order 5, with lengths chosen by their error estimate.

/// The error allowed in a step, as a share of each state's [`scale`].
const TOLERANCE: f64 = 1e-9;
/// What is allowed instead, where that would take too many steps.
const ROUGH_TOLERANCE: f64 = 1e-6;
/// The most steps to try over a span, at each tolerance.
const MAX_STEPS: u32 = 1_000;
/// The least. It is not whole, so that no wave of a round frequency is sampled only at its crests.
const MIN_STEPS: f64 = 5.37;
/// A state this large has overflowed, as far as the referee's sums are concerned.
const MAX_SIZE: f64 = 1e100;

/// For each stage after the first, the weights of the slopes before it. The last stage is the end.
const STAGES: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
/// The weights of the end, less those of a method of order 4.
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

/// The state `span_s` after `start`. `rates` writes the derivative of its first argument to its
/// second. `None` if the solution is undefined, overflows, or is too fast to follow.
pub fn integrate(
    start: &[f64],
    span_s: f64,
    rates: &mut impl FnMut(&[f64], &mut [f64]),
) -> Option<Vec<f64>> {
    Some(Solution::find(start, span_s, rates)?.end().to_vec())
}

/// What errors in a state are measured against, given its size and how far it moves.
///
/// A small state is held to its own size. A large one is often a place far from the origin, which
/// says nothing of how finely it matters.
pub(super) fn scale(size: f64, travel: f64) -> f64 {
    size.clamp(1e-6, 10.0).max(size / 1e3).max(travel)
}

/// The states and their slopes at the start, and at the end of each step.
pub(super) struct Solution {
    times_s: Vec<f64>,
    states: Vec<f64>,
    slopes: Vec<f64>,
    width: usize,
    /// It keeps only the rough tolerance.
    pub(super) is_rough: bool,
}

impl Solution {
    /// On the terms of [`integrate`].
    pub(super) fn find(
        start: &[f64],
        span_s: f64,
        rates: &mut impl FnMut(&[f64], &mut [f64]),
    ) -> Option<Self> {
        Self::within(TOLERANCE, start, span_s, rates)
            .or_else(|| Self::within(ROUGH_TOLERANCE, start, span_s, rates))
    }

    fn within(
        tolerance: f64,
        start: &[f64],
        span_s: f64,
        rates: &mut impl FnMut(&[f64], &mut [f64]),
    ) -> Option<Self> {
        let mut step = Step::from(start, rates)?;
        let mut solution = Self {
            times_s: vec![0.0],
            states: start.to_vec(),
            slopes: step.slope(0).to_vec(),
            width: start.len(),
            is_rough: tolerance > TOLERANCE,
        };
        let mut time_s = 0.0;
        let mut length_s = span_s;
        for _ in 0..MAX_STEPS {
            let end_s = span_s.min(time_s + length_s.min(span_s / MIN_STEPS));
            let excess = step.attempt(solution.end(), end_s - time_s, rates) / tolerance;
            // The error estimate goes as the fifth power of the length.
            length_s = (end_s - time_s) * (0.9 * libm::pow(excess, -0.2)).clamp(0.2, 5.0);
            if excess > 1.0 {
                continue;
            }
            step.advance();
            time_s = end_s;
            solution.times_s.push(time_s);
            solution.states.extend(&step.probe);
            solution.slopes.extend(step.slope(0));
            if time_s == span_s {
                return Some(solution);
            }
        }
        None
    }

    pub(super) fn end(&self) -> &[f64] {
        self.node(self.times_s.len() - 1)
    }

    /// The time and the states at each end of a step, from one time to another.
    pub(super) fn nodes(&self, from_s: f64, to_s: f64) -> impl Iterator<Item = (f64, &[f64])> {
        let first = self.times_s.partition_point(|&time_s| time_s < from_s);
        let nodes =
            (first..self.times_s.len()).map(|index| (self.times_s[index], self.node(index)));
        nodes.take_while(move |&(time_s, _)| time_s <= to_s)
    }

    /// The states at any time, on the cubic that has the right values and slopes at its step's ends.
    pub(super) fn at(&self, time_s: f64) -> impl Iterator<Item = f64> {
        let after = self.times_s.partition_point(|&end_s| end_s < time_s);
        let after = after.clamp(1, self.times_s.len() - 1);
        let length_s = self.times_s[after] - self.times_s[after - 1];
        let share = (time_s - self.times_s[after - 1]) / length_s;
        (0..self.width).map(move |state| {
            let [first, last] = [after - 1, after].map(|node| node * self.width + state);
            let travel = self.states[last] - self.states[first];
            let [leaving, arriving] = [first, last].map(|i| length_s * self.slopes[i] - travel);
            let curve = (1.0 - share) * ((1.0 - share) * leaving - share * arriving);
            self.states[last] - (1.0 - share) * travel + share * curve
        })
    }

    fn node(&self, index: usize) -> &[f64] {
        &self.states[index * self.width..][..self.width]
    }
}

/// Room to work out one step in.
struct Step {
    /// The slope at each stage in turn.
    slopes: Vec<f64>,
    /// The state at the last stage worked out.
    probe: Vec<f64>,
}

impl Step {
    /// `None` if the rates have no value at the start.
    fn from(start: &[f64], rates: &mut impl FnMut(&[f64], &mut [f64])) -> Option<Self> {
        let mut slopes = vec![0.0; ERROR.len() * start.len()];
        rates(start, &mut slopes[..start.len()]);
        let is_defined = slopes.iter().all(|slope| slope.is_finite());
        is_defined.then(|| Self { slopes, probe: start.to_vec() })
    }

    /// Leaves the step's end in `probe`, and gives its worst error as a share of a state's scale.
    fn attempt(
        &mut self,
        start: &[f64],
        length_s: f64,
        rates: &mut impl FnMut(&[f64], &mut [f64]),
    ) -> f64 {
        let width = start.len();
        for weights in STAGES {
            for (state, value) in start.iter().enumerate() {
                self.probe[state] = value + length_s * self.weighted(weights, state);
            }
            rates(&self.probe, &mut self.slopes[weights.len() * width..][..width]);
        }
        let error = |(state, (&from, &to)): (usize, (&f64, &f64))| {
            let error = (length_s * self.weighted(&ERROR, state)).abs();
            let is_defined = to.abs() < MAX_SIZE && error.is_finite();
            let scale = scale(from.abs().max(to.abs()), (to - from).abs());
            if is_defined { error / scale } else { f64::INFINITY }
        };
        start.iter().zip(&self.probe).enumerate().map(error).fold(0.0, f64::max)
    }

    /// The slope at the end of one step is the first of the next.
    fn advance(&mut self) {
        self.slopes.copy_within(STAGES.len() * self.probe.len().., 0);
    }

    fn slope(&self, stage: usize) -> &[f64] {
        &self.slopes[stage * self.probe.len()..][..self.probe.len()]
    }

    fn weighted(&self, weights: &[f64], state: usize) -> f64 {
        weights.iter().enumerate().map(|(stage, weight)| weight * self.slope(stage)[state]).sum()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_spring_is_followed_closely_between_steps_too() {
        let mut spring =
            |state: &[f64], rates: &mut [f64]| rates.copy_from_slice(&[state[1], -state[0]]);
        let solution = Solution::find(&[1.0, 0.0], 1.0, &mut spring).unwrap();
        let end = solution.end();
        assert!((end[0] - 1f64.cos()).abs() < 1e-9 && (end[1] + 1f64.sin()).abs() < 1e-9);
        for time_s in (0..=100).map(|step| f64::from(step) / 100.0) {
            assert!((solution.at(time_s).next().unwrap() - time_s.cos()).abs() < 1e-7);
        }
    }

    #[test]
    fn a_blow_up_and_a_rate_with_no_value_are_refused() {
        let mut square = |state: &[f64], rates: &mut [f64]| rates[0] = state[0] * state[0];
        assert_eq!(integrate(&[1.0], 2.0, &mut square), None);
        assert_eq!(integrate(&[1.0], 2.0, &mut |state, rates| rates[0] = state[0].ln().ln()), None);
    }

    #[test]
    fn no_wave_of_a_whole_frequency_is_taken_for_a_constant() {
        for waves in 1..=60 {
            let mut wave = |state: &[f64], rates: &mut [f64]| {
                rates.copy_from_slice(&[(f64::from(waves) * TAU * state[1]).cos(), 1.0]);
            };
            let solution = Solution::find(&[0.0, 0.0], 1.0, &mut wave).unwrap();
            let allowed = if solution.is_rough { 1e-4 } else { 1e-7 };
            assert!(solution.end()[0].abs() < allowed, "{waves}");
        }
    }
}
