//! Solves differential equations in plain floats. It shares no method with the verifier.

/// A span is cut into more steps until that moves no state by more than this share.
const TOLERANCE: f64 = 1e-10;
/// A kink in a rate slows that down, so at the most steps less is accepted.
const LAST_TOLERANCE: f64 = 1e-6;
const MAX_STEPS: u32 = 255;

/// The state `span_s` after `start`, by the classical Runge–Kutta method. `rates` writes the
/// derivative of its first argument to its second. `None` if the solution is undefined, overflows, or is too fast to follow.
pub fn integrate(
    start: &[f64],
    span_s: f64,
    rates: &impl Fn(&[f64], &mut [f64]),
) -> Option<Vec<f64>> {
    let (mut steps, mut coarse) = (1, runge_kutta(start, span_s, 1, rates));
    loop {
        // Doubled steps would sample the same times, and could agree on the crests of a fast wave.
        steps = 2 * steps + 1;
        let fine = runge_kutta(start, span_s, steps, rates);
        let tolerance = if steps == MAX_STEPS { LAST_TOLERANCE } else { TOLERANCE };
        if coarse
            .iter()
            .zip(&fine)
            .all(|(a, b)| (a - b).abs() <= tolerance * (1.0 + b.abs()) && b.abs() < 1e100)
        {
            return Some(fine);
        } else if steps == MAX_STEPS {
            return None;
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
        // Four whole waves, whose crests fall on every point that one step or two would sample.
        let wave = |state: &[f64], rates: &mut [f64]| {
            rates.copy_from_slice(&[(8.0 * std::f64::consts::PI * state[1]).cos(), 1.0])
        };
        assert!(integrate(&[0.0, 0.0], 1.0, &wave).unwrap()[0].abs() < 1e-9);
    }
}
