//! Linear systems against their exact ranges.

use std::f64::consts::PI;

use reachbox_solver::Method;

use crate::support::{assert_encloses, assert_holds, assert_safe, solved, test};

#[test]
fn a_stiff_system_is_followed_for_a_billion_time_constants() {
    let solution =
        solved("x' = 1e9*(y - x); y' = u - y; u(t) in [1, 2]; x(0) = 0; y(0) in [0, 1]; until 3");
    let decay = f64::exp(-3.0);
    assert_encloses(solution.final_bounds[1], [1.0 - decay, 2.0 - decay], 1e-3);
    assert_encloses(solution.final_bounds[0], [1.0 - decay + 1e-9, 2.0 - decay - 1e-9], 1e-3);
    assert_eq!(solution.passes[0], (Method::Linear, 3));
}

#[test]
fn an_undamped_spring_does_not_wrap_in_a_thousand_radians() {
    let solution =
        assert_safe("x'' = -x; x(0) in [0.9, 1]; x'(0) = 0; until 1000; unsafe: x > 1.03");
    let cosine = f64::cos(1000.0);
    assert_encloses(solution.final_bounds[0], [0.9 * cosine, cosine], 1e-6);
    for at_s in (0..5000).map(|step| f64::from(step) / 5.0) {
        assert_holds(&solution, at_s, &[at_s.cos(), -at_s.sin()], 1e-12);
    }
}

#[test]
fn an_input_at_resonance_adds_just_the_integral_of_its_push() {
    let solution =
        solved("x'' = u - x; u(t) in [-1, 1]; x(0) = 0; x'(0) = 0; until 31.41592653589793");
    assert_encloses(solution.final_bounds[0], [-20.0, 20.0], 0.02);
}

#[test]
fn an_input_that_narrows_is_forgotten() {
    let solution = solved(
        "x' = u - x; u(t) = [-1, 1] until 1, then [2, 2.5] until 2, then 0; x(0) = 0; until 4",
    );
    let gain = 1.0 - f64::exp(-1.0);
    let [early, late] = [-3.0, -2.0].map(|age| gain * f64::exp(age));
    assert_encloses(solution.final_bounds[0], [2.0 * late - early, 2.5 * late + early], 1e-3);
}

#[test]
fn waves_and_exponentials_in_time_keep_a_system_linear() {
    let solution = solved(
        "x' = cos(2*pi*t + 1); y' = e^(-t/2) - t; z' = sin(3*t); x(0) = 0; y(0) = 0; z(0) = 0; until 7.3",
    );
    let exact = [
        (f64::sin(2.0 * PI * 7.3 + 1.0) - f64::sin(1.0)) / (2.0 * PI),
        2.0 - 2.0 * f64::exp(-3.65) - 7.3 * 7.3 / 2.0,
        (1.0 - f64::cos(21.9)) / 3.0,
    ];
    for (range, x) in solution.final_bounds.into_iter().zip(exact) {
        assert_encloses(range, [x; 2], 1e-6);
    }
    assert_eq!(solution.passes[0], (Method::Linear, 3));
}

#[test]
fn a_slanted_constraint_is_proved_of_the_set_and_not_of_its_box() {
    assert_safe(
        "x' = u - x; y' = u - y; u(t) in [-5, 5]; x(0) = 0; y(0) in [0, 0.1]; unsafe: y - x > 0.11; until 9",
    );
}

#[test]
fn heat_spreads_along_forty_cells() {
    let cell = |index: i32| match index {
        0 => "u".to_owned(),
        41 => "0".to_owned(),
        _ => format!("x{index}"),
    };
    let line = |i| {
        format!("x{i}' = 1000*({} - 2*x{i} + {}); x{i}(0) in [0, 0.01]\n", cell(i - 1), cell(i + 1))
    };
    let cells: String = (1..=40).map(line).collect();
    let solution = assert_safe(&format!("{cells}u(t) in [0.9, 1]; until 10; unsafe: x20 > 0.52"));
    assert_encloses(solution.final_bounds[19], [0.9 * 21.0 / 41.0, 21.0 / 41.0], 0.005);
}
