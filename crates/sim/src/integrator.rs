//! Solves differential equations in plain floats. It shares no method with the verifier.

/// A span is cut into more steps until doubling them moves no state by more than this share.
const TOLERANCE: f64 = 1e-11;
const MAX_STEPS: u32 = 256;

/// The state `span_s` after `start`, by the classical Runge–Kutta method. `rates` writes the
/// derivative of its first argument to its second. `None` if the solution is undefined or overflows.
pub fn integrate(
    start: &[f64],
    span_s: f64,
    rates: &impl Fn(&[f64], &mut [f64]),
) -> Option<Vec<f64>> {
    let (mut steps, mut coarse) = (1, runge_kutta(start, span_s, 1, rates));
    loop {
        steps *= 2;
        let fine = runge_kutta(start, span_s, steps, rates);
        // The finer result's own error is a fifteenth of the difference.
        let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= 15.0 * TOLERANCE * (1.0 + b.abs());
        if steps == MAX_STEPS || coarse.iter().zip(&fine).all(agree) {
            return fine.iter().all(|value| value.abs() < 1e100).then_some(fine);
        }
        coarse = fine;
    }
}

fn runge_kutta(
    start: &[f64],
    span_s: f64,
    steps: u32,
    rates: &impl Fn(&[f64], &mut [f64]),
) -> Vec<f64> {
    let (step_s, mut state) = (span_s / f64::from(steps), start.to_vec());
    let mut scratch = vec![0.0; 3 * start.len()];
    let (probe, rest) = scratch.split_at_mut(start.len());
    let (slope, total) = rest.split_at_mut(start.len());
    for _ in 0..steps {
        slope.fill(0.0);
        total.fill(0.0);
        for (share, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            (0..state.len()).for_each(|i| probe[i] = state[i] + share * step_s * slope[i]);
            rates(probe, slope);
            (0..state.len()).for_each(|i| total[i] += weight * slope[i]);
        }
        (0..state.len()).for_each(|i| state[i] += step_s / 6.0 * total[i]);
    }
    state
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spring_is_followed_closely_and_a_blow_up_is_refused() {
        let end = integrate(&[1.0, 0.0], 1.0, &|state, rates| {
            rates.copy_from_slice(&[state[1], -state[0]])
        })
        .unwrap();
        assert!((end[0] - 1f64.cos()).abs() < 1e-10 && (end[1] + 1f64.sin()).abs() < 1e-10);
        assert_eq!(integrate(&[1.0], 2.0, &|state, rates| rates[0] = state[0] * state[0]), None);
    }
}
