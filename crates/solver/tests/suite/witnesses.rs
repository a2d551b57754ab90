//! A witness is a true trajectory, and there is none where the unsafe set is only touched.

use reachbox_solver::Witness;

use crate::modes::{ball, switch};
use crate::support::{assert_doubt, assert_holds, decided, test};

#[track_caller]
fn witness(text: &str) -> Witness {
    let solution = decided(text);
    assert_doubt(&solution, "proved to enter the unsafe set");
    let witness = solution.witness.clone().unwrap();
    assert!(witness.entry.at_s <= solution.reached_s);
    assert_holds(&solution, witness.entry.at_s, &witness.entry.state, 1e-9);
    assert_eq!(witness.path.last(), Some(&witness.entry));
    witness
}

#[test]
fn a_resonant_input_is_found_and_replays() {
    let Witness { inputs, entry, .. } =
        witness("x'' = u - x; u(t) in [-1, 1]; x(0) = 0; x'(0) = 0; until 100; unsafe: x > 62");
    let mut held = 0.0;
    let mut x = 0.0;
    for &(from_s, value) in &inputs[0] {
        assert_eq!(value.abs(), 1.0);
        x += (value - held) * (1.0 - (entry.at_s - from_s).cos());
        held = value;
    }
    assert!(x > 62.0 && (x - entry.state[0]).abs() < 1e-6, "{x}");
}

#[test]
fn a_start_in_the_middle_of_a_range_is_found_with_its_parameter() {
    let Witness { initial, parameters, entry, .. } = witness(
        "x' = -k*x^2; k in [1, 2]; x(0) in [1, 5]; until 1; unsafe: 0.7 < x < 0.701 and t > 0.99",
    );
    let x = 1.0 / (1.0 / initial[0] + parameters[0] * entry.at_s);
    assert!((1.0..=5.0).contains(&initial[0]) && (0.7..0.701).contains(&x) && entry.at_s > 0.99);
}

#[test]
fn a_witness_takes_jumps_at_edges_and_by_choice() {
    let Witness { initial, jumps, entry, .. } =
        witness(&ball(8.0, "x <= 0 and v <= 0", "'x >= 3.2', 't >= 4'"));
    let fall_s = f64::sqrt(2.0 * initial[0] / 9.81);
    assert!(
        matches!(jumps[..], [(first_s, 0), (second_s, 0)] if (first_s - fall_s).abs() + (second_s - 2.5 * fall_s).abs() < 1e-8)
    );
    assert!(entry.state[0] >= 3.2 && initial[0] * 0.75_f64.powi(4) >= 3.2);

    let modes = [["1", "x <= 9", "x >= 2"], ["-1", "x >= -99", "x <= -99"]];
    let Witness { jumps, entry, .. } =
        witness(&switch("0", modes, "t > 10 and t < 10.2 and x > 0 and x < 1"));
    assert!((entry.state[0] - (2.0 * jumps[0].0 - entry.at_s)).abs() < 1e-8 && entry.mode == 1);
}

#[test]
fn an_initial_set_that_is_partly_unsafe_is_a_witness_at_once() {
    assert_eq!(witness("x' = -x^3; x(0) in [0, 1]; until 1; unsafe: x > 0.99").entry.at_s, 0.0);
}

#[test]
fn a_set_that_is_only_touched_has_neither_proof_nor_witness() {
    let solution =
        decided(&switch("0", [["1", "x <= 2", "x >= 2"], ["-1", "x >= 0", "x <= 0"]], "x >= 2"));
    assert_doubt(
        &solution,
        "a simulated trajectory reaches it, but could not be proved to enter it",
    );
    assert_eq!(solution.witness, None);
}

#[test]
fn a_range_that_was_widened_gives_no_witness() {
    let solution =
        decided("x' = k - 2; k in [1, 2]; x(0) in [k, 1.5]; until 1; unsafe: k > 1.9 and x > 1");
    assert!(solution.doubt.is_some() && solution.witness.is_none());
}
