//! Taylor models against flows that are known in closed form, and on wide sets.

use reachbox_solver::{Method, Options};

use crate::support::{assert_encloses, assert_safe, solved, solved_with, test};

#[test]
fn each_function_integrates_to_its_antiderivative() {
    type Antiderivative = fn(f64) -> f64;
    let cases: [(&str, Antiderivative); 14] = [
        ("1/x", f64::ln),
        ("sqrt(x)", |x| x.powf(1.5) / 1.5),
        ("x^-1.3", |x| x.powf(-0.3) / -0.3),
        ("x^-3 + x^7", |x| x.powi(8) / 8.0 - 0.5 / (x * x)),
        ("2^x", |x| x.exp2() / f64::ln(2.0)),
        ("ln(x)", |x| x * x.ln() - x),
        ("sin(9*x) + cos(x)", |x| x.sin() - (9.0 * x).cos() / 9.0),
        ("tan(x)", |x| -x.cos().ln()),
        ("tanh(4*x - 2)", |x| (4.0 * x - 2.0).cosh().ln() / 4.0),
        ("sinh(x) + 2*cosh(x)", |x| x.cosh() + 2.0 * x.sinh()),
        ("asin(x)", |x| x * x.asin() + (1.0 - x * x).sqrt()),
        ("acos(x)", |x| x * x.acos() - (1.0 - x * x).sqrt()),
        ("atan2(3*x, 1)", |x| x * (3.0 * x).atan() - (9.0 * x * x).ln_1p() / 6.0),
        ("abs(x - 0.5) + min(x, 1)", |x| (x - 0.5) * (x - 0.5).abs() / 2.0 + x * x / 2.0),
    ];
    for (rate, antiderivative) in cases {
        let text = format!("x' = 1; y' = {rate}; x(0) in [0.25, 0.3125]; y(0) = 0; until 0.5");
        let solution =
            solved_with(&text, Options { method: Method::TaylorModels, prove: false }, 500.0);
        let ends = (0..=64).map(|step| 0.25 + f64::from(step) / 1024.0);
        let values = Vec::from_iter(ends.map(|x| antiderivative(x + 0.5) - antiderivative(x)));
        let exact = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap());
        assert_encloses(solution.final_bounds[1], exact, 1e-3);
    }
}

#[test]
fn an_unknown_parameter_keeps_its_value() {
    let solution = solved("x' = r*x*(1 - x); r in [0.5, 1.5]; x(0) in [0.01, 0.1]; until 4");
    let logistic =
        |start: f64, rate: f64| 1.0 / (1.0 + (1.0 / start - 1.0) * f64::exp(-4.0 * rate));
    assert_encloses(solution.final_bounds[0], [logistic(0.01, 0.5), logistic(0.1, 1.5)], 0.01);
}

#[test]
fn a_start_from_one_point_stays_thin_for_ten_orbits() {
    let solution = solved(
        "x'' = -x/hypot(x, y)^3; y'' = -y/hypot(x, y)^3; x(0) = 1; y(0) = 0; x'(0) = 0; y'(0) = 1; until 63",
    );
    assert_encloses(solution.final_bounds[0], [f64::cos(63.0); 2], 1e-5);
}

#[test]
fn wide_sets_kinks_and_inputs_are_proved_safe() {
    assert_safe("a'' = -sin(a); a(0) in [0.9, 1]; a'(0) = 0; until 100; unsafe: a > 1.05");
    assert_safe(
        "a'' = u - 9.81*sin(a) - a'/2; a(0) in [0.9, 1]; a'(0) = 0; u(t) in [-0.2, 0.2]; until 30; unsafe: a > 1.1",
    );
    assert_safe(
        "v' = 9.81 - c*v*abs(v); c in [0.002, 0.003]; v(0) in [-20, -15]; until 30; unsafe: v > 71",
    );
    assert_safe(
        "x'' = clamp(3*(1 - x) - 3*x', -1, 1); x(0) in [-0.2, 0]; x'(0) = 0; until 20; unsafe: x > 1.2",
    );
    assert_safe(
        "x'' = -x - x'/10; x(0) in [0.9, 1]; x'(0) in [0, 0.1]; until 50; unsafe: x^2 + x'^2 > 1.02",
    );
}

#[test]
fn the_default_is_no_wider_than_face_lifting_where_that_is_best() {
    let car = "x' = cos(h); h' = w; w(t) in [-1, 1]; x(0) = 0; h(0) = 0; until 3";
    let [best, lifted] = [Method::Best, Method::FaceLifting].map(|method| {
        solved_with(car, Options { method, prove: false }, 300.0).final_bounds[0].width()
    });
    assert!(best < 1.05 * lifted, "{best} against {lifted}");
}
