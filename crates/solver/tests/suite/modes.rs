//! Jumps: where they lead, when they never end, and when a trajectory has none to take.

use reachbox_solver::Options;

use crate::support::{
    assert_doubt, assert_encloses, assert_holds, assert_safe, decided, solved, solved_with, test,
};

pub(crate) fn ball(horizon_s: f64, guard: &str, unsafe_set: &str) -> String {
    format!(
        "horizon_s = {horizon_s}\nunsafe = [{unsafe_set}]
        states.x = {{ initial = [10, 10.2], rate = 'v' }}
        states.v = {{ initial = 0, rate = -9.81 }}
        modes.flying.while = ['x >= 0']
        jumps = [{{ from = 'flying', to = 'flying', when = ['{guard}'], reset.v = '-0.75*v' }}]"
    )
}

/// One state, which is in `a` at first, and has one way from each mode to the other.
pub(crate) fn switch(initial: &str, [a, b]: [[&str; 3]; 2], unsafe_set: &str) -> String {
    let mode = |name, other, [rate, invariant, guard]: [&str; 3]| {
        format!(
            "[modes.{name}]\nwhile = ['{invariant}']\nrates.x = '{rate}'
            [[jumps]]\nfrom = '{name}'\nto = '{other}'\nwhen = ['{guard}']\n"
        )
    };
    let head = format!(
        "horizon_s = 20\nunsafe = ['{unsafe_set}']\ninitial_mode = 'a'\nstates.x.initial = {initial}"
    );
    format!("{head}\n{}{}", mode("a", "b", a), mode("b", "a", b))
}

/// The height and velocity of a ball that was dropped from `height`.
fn bounced(height: f64, mut time_s: f64) -> [f64; 2] {
    let mut speed = f64::sqrt(2.0 * 9.81 * height);
    time_s += speed / 9.81;
    while time_s > 2.0 * speed / 9.81 {
        time_s -= 2.0 * speed / 9.81;
        speed *= 0.75;
    }
    [speed * time_s - 9.81 * time_s * time_s / 2.0, speed - 9.81 * time_s]
}

#[test]
fn a_ball_stays_tight_over_many_bounces() {
    let solution = solved(&ball(8.5, "x == 0 and v < 0", "'x < 0'"));
    assert_eq!((&solution.doubt, &solution.warnings), (&None, &Vec::new()));
    for at_s in (0..=1700).map(|step| f64::from(step) / 200.0) {
        for height in [10.0, 10.13, 10.2] {
            assert_holds(&solution, at_s, &bounced(height, at_s), 1e-9);
        }
    }
    let velocities = (0..=2000).map(|step| bounced(10.0 + f64::from(step) / 1e4, 8.5)[1]);
    let exact = [f64::min, f64::max].map(|pick| velocities.clone().reduce(pick).unwrap());
    assert_encloses(solution.final_bounds[1], exact, 0.03);
}

#[test]
fn jumps_that_never_end_stop_the_tube_and_say_so() {
    let relay =
        switch("[0.9, 1]", [["-1", "x >= 0", "x <= 0"], ["1", "x <= 0", "x >= 0"]], "x > 3");
    let fall_s = f64::sqrt(20.0 / 9.81);
    for (text, end_s) in [
        (ball(20.0, "x <= 0 and v <= 0", ""), 7.0 * fall_s),
        (ball(5.0, "x <= 0", ""), fall_s),
        (relay, 0.9),
    ] {
        let solution = decided(&text);
        assert_doubt(&solution, "jumps seem to follow each other without end");
        assert!((0.99 * end_s..=end_s).contains(&solution.reached_s), "{}", solution.reached_s);
    }
}

#[test]
fn modes_that_share_an_edge_do_not_jump_to_and_fro_on_it() {
    assert_safe(&switch(
        "[0.5, 1]",
        [["-2*sin(t)", "x >= 0", "x <= 0"], ["-sin(t)", "x <= 0", "x >= 0"]],
        "x > 1.1",
    ));
}

#[test]
fn a_jump_that_may_wait_is_followed_from_every_moment() {
    let modes = [["1", "x <= 3", "x >= 2"], ["-1", "x >= -1", "x <= -1"]];
    let solution = assert_safe(&switch("0", modes, "x > 3.1 or x < -1.1"));
    for peak in [2.0, 2.3, 3.0] {
        for at_s in (0..50).map(|step| f64::from(step) / 10.0) {
            assert_holds(&solution, at_s, &[peak - (at_s - peak).abs()], 1e-9);
        }
    }
}

#[test]
fn each_way_of_vanishing_gives_a_warning() {
    let resting = ["0", "x >= 0", "x <= -9"];
    for (initial, rising, words) in [
        ("[1, 3]", ["1", "x <= 2", "x >= 2"], "may start outside the `while` of the mode “a”"),
        (
            "[-1, 0]",
            ["1", "x <= 2", "x >= -0.5"],
            "jump 1 may land outside the `while` of the mode “b”",
        ),
        (
            "[0, 1]",
            ["1", "x <= 2", "x >= 2 and t >= 1.5"],
            "the edge of `x <= 2` in the mode “a” with no jump",
        ),
    ] {
        let warnings = decided(&switch(initial, [rising, resting], "x > 5")).warnings;
        assert!(warnings.iter().any(|warning| warning.contains(words)), "{warnings:?}");
    }
}

#[test]
fn a_model_whose_trajectories_all_vanish_is_not_safe() {
    let solution = decided(&switch(
        "[0, 1]",
        [["1", "x <= 2", "x >= 3"], ["0", "x >= 0", "x <= -1"]],
        "x > 2.5",
    ));
    assert_doubt(&solution, "no trajectory is left");
    assert!((2.0..2.01).contains(&solution.reached_s));
}

#[test]
fn inputs_stay_tight_over_two_hundred_timed_switches() {
    let solution = assert_safe(
        "horizon_s = 2\nunsafe = ['x > 0.6']\ninitial_mode = 'on'\ninputs.u = [0.9, 1.1]
        states.x = { initial = 0, rate = '-5*x' }
        states.c = { initial = 0, rate = 1 }
        modes.on = { while = ['c <= 0.01'], rates.x = '5*(u - x)' }
        modes.off.while = ['c <= 0.01']
        jumps = [
            { from = 'on', to = 'off', when = ['c >= 0.01'], reset.c = 0 },
            { from = 'off', to = 'on', when = ['c >= 0.01'], reset.c = 0 },
        ]",
    );
    let mean = (1.0 - f64::exp(-10.0)) / (1.0 + f64::exp(0.05));
    assert_encloses(solution.final_bounds[0], [0.9 * mean, 1.1 * mean], 0.005);
}

#[test]
fn a_warning_does_not_depend_on_the_units() {
    for scale in ["1", "1e-9", "1e9"] {
        let text = format!("q' = 0; q(0) in [0, {scale}]; while q^2 <= ({scale}/10)^2; until 1");
        assert!(decided(&text).warnings[0].contains("may start outside"), "{scale}");
    }
}

#[test]
fn two_exponents_with_one_range_are_not_taken_to_be_equal() {
    let ranges = "k in [1, 2]; j in [1, 2]; m in [k, k]; n in [j, j]; x(0) = 2; y(0) = 0";
    let text = format!("{ranges}; x' = 0; y' = 1; until 3; while y <= x^m; unsafe: y > x^n");
    assert_doubt(&solved_with(&text, Options::default(), 20.0), "cannot be ruled out");
}
