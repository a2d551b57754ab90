//! The Taylor method against flows that are known in closed form, alone and within `Best`.

use std::f64::consts::PI;

use reachbox_reach::{Interval, Method, Phase, Problem, Settings, System, Tube, WorkBudget, reach};

use crate::support::{State, assert_encloses, solve, solve_with, test};

fn taylor(states: &[State], horizon_s: f64, budget_ms: f64) -> Tube {
    let settings = Settings { method: Method::Taylor, ..Settings::default() };
    solve_with(states, horizon_s, settings, &mut WorkBudget::from_ms(budget_ms))
}

/// Every pass must hold the truth, however coarse, and the result must be close to it.
#[track_caller]
fn assert_converges(tube: &Tube, state: usize, truth: [f64; 2], slack: f64) {
    assert_eq!(tube.shortfall(), None);
    for pass in tube.passes().iter().filter(|pass| pass.reached_s == tube.reached_s()) {
        assert_encloses(pass.final_bounds[state], truth, f64::INFINITY);
    }
    assert_encloses(tube.final_bounds()[state], truth, slack);
}

/// The tube of states that start at zero, under one input that keeps within ±1.
fn pushed(rates: [&str; 2], horizon_s: f64, method: Method) -> Tube {
    let system = &System::new(&["x", "v"], &["u"], &rates).unwrap();
    let phases = &[Phase { until_s: horizon_s, inputs: &[Interval::new(-1.0, 1.0)] }];
    let problem = Problem { system, initial: &[Interval::point(0.0); 2], phases };
    reach(&problem, &Settings { method, ..Settings::default() }, &mut WorkBudget::from_ms(5.0))
}

#[test]
fn a_turning_set_does_not_grow() {
    let [best, lifted, taylor] = solve(&[("x", [1.0, 1.5], "v"), ("v", [0.0; 2], "-x")], 4.0 * PI);
    assert_converges(&taylor, 0, [1.0, 1.5], 1e-4);
    assert_converges(&best, 0, [1.0, 1.5], 1e-4);
    assert!(lifted.final_bounds()[0].width() > 1000.0);
    // The set is at its lowest here, in the middle of a step.
    assert_encloses(best.hull_between(0.0, 2.0 * PI).unwrap()[0], [-1.5, 1.5], 1e-3);
}

#[test]
fn halving_the_step_cuts_the_error_sixteenfold() {
    let tube = taylor(&[("x", [0.0; 2], "1 + x^2")], 0.5, 1.0);
    assert_converges(&tube, 0, [0.5_f64.tan(); 2], 1e-8);
    for pair in tube.passes().windows(2) {
        assert!(pair[0].final_bounds[0].width() > 15.0 * pair[1].final_bounds[0].width());
    }
}

/// If x is a function of t, and its rate is that function's derivative, every rule of the
/// calculus shows in the result.
#[test]
fn each_function_has_the_right_series() {
    let integrals: [(&str, &dyn Fn(f64) -> f64); 12] = [
        ("sin(t)", &|t| -t.cos()),
        ("cos(t)", &f64::sin),
        ("tan(t)", &|t| -t.cos().ln()),
        ("atan(t)", &|t| t * t.atan() - (1.0 + t * t).ln() / 2.0),
        ("exp(-t)", &|t| -(-t).exp()),
        ("log(t)", &|t| t * t.ln() - t),
        ("sqrt(t)", &|t| t.powf(1.5) / 1.5),
        ("t/(1 + t)", &|t| t - (1.0 + t).ln()),
        ("(t - 2)^5", &|t| (t - 2.0).powi(6) / 6.0),
        ("t^t*(log(t) + 1)", &|t| t.powf(t)),
        ("abs(t - 2)", &|t| 2.0 * t - t * t / 2.0),
        ("min(t^2, 3) + max(t, 2)", &|t| t.powi(3) / 3.0 + 2.0 * t),
    ];
    for (rate, integral) in integrals {
        let tube = taylor(&[("t", [0.5; 2], "1"), ("x", [0.0; 2], rate)], 0.5, 2.0);
        assert_converges(&tube, 1, [integral(1.0) - integral(0.5); 2], 1e-7);
    }
}

#[test]
fn a_wide_set_is_split_until_it_is_tight() {
    let tube = taylor(&[("x", [1.0, 2.0], "-x^2")], 1.0, 10.0);
    assert_converges(&tube, 0, [0.5, 2.0 / 3.0], 0.002);
    assert!(tube.passes()[2].final_bounds[0].width() > 0.2);
}

#[test]
fn kinks_are_crossed() {
    for (rate, area) in [("abs(t)", 0.29), ("max(t, 0)", 0.245), ("min(t, -t/2)", -0.1675)] {
        let tube = taylor(&[("t", [-0.3; 2], "1"), ("x", [0.0; 2], rate)], 1.0, 2.0);
        assert_converges(&tube, 1, [area; 2], 1e-4);
    }
    // Half of this set is on each side of the kink, for good.
    let tube = taylor(&[("x", [-1.0, 1.0], "abs(x)")], 1.0, 5.0);
    assert_converges(&tube, 0, [-(-1_f64).exp(), 1_f64.exp()], 1.5);
}

#[test]
fn an_input_may_push_in_rhythm() {
    // A constant push would end where it began. One that turns each half period gains 2 each time.
    for method in [Method::Taylor, Method::Best] {
        assert_converges(&pushed(["v", "u - x"], 2.0 * PI, method), 0, [-4.0, 4.0], 0.3);
    }
    assert_converges(&pushed(["v", "u"], 2.0, Method::Taylor), 0, [-2.0, 2.0], 1e-9);
    let growth = 1_f64.exp() - 1.0;
    assert_converges(&pushed(["x + u", "0"], 1.0, Method::Taylor), 0, [-growth, growth], 1e-3);
}

#[test]
fn the_best_method_keeps_what_face_lifting_does_better() {
    let [best, lifted, taylor] = [Method::Best, Method::FaceLifting, Method::Taylor]
        .map(|method| pushed(["cos(v)", "3*u"], 2.0, method).final_bounds()[0].width());
    assert!(taylor > 1.5 * lifted);
    assert!(best < 1.001 * lifted);
}

#[test]
fn the_best_method_starts_with_the_cheapest_pass() {
    let [best, lifted, _] = solve(&[("x", [1.0, 1.1], "-x^3")], 1.0);
    assert_eq!(best.passes()[0], lifted.passes()[0]);
    assert!(best.passes().iter().any(|pass| pass.method == Method::Taylor));
}

#[test]
fn a_system_too_large_for_series_gets_face_lifting() {
    let names = Vec::from_iter((0..21).map(|index| format!("x{index}")));
    let states = Vec::from_iter(names.iter().map(|name| (name.as_str(), [0.0; 2], "1")));
    for (count, method) in [(20, Method::Taylor), (21, Method::FaceLifting)] {
        let tube = taylor(&states[..count], 1.0, 1.0);
        assert_eq!(tube.passes()[0].method, method);
        assert_converges(&tube, 0, [1.0; 2], 1e-9);
    }
}

#[test]
fn van_der_pol_is_followed_round_its_cycle() {
    let states = [("x", [1.25, 1.55], "y"), ("y", [2.35, 2.45], "(1 - x^2)*y - x")];
    let tube = solve_with(&states, 7.0, Settings::default(), &mut WorkBudget::from_ms(200.0));
    assert_encloses(tube.final_bounds()[1], [0.848, 1.2839], 0.2);
    assert!((2.678..2.75).contains(&tube.hull_between(0.0, 7.0).unwrap()[1].hi()));
}
