//! The SVG of a solution.

use reachbox_problem::ReachProblem;
use reachbox_problem::plot::{Axis, Plot, SAMPLES, View};
use reachbox_reach::WorkBudget;
use reachbox_solver::Options;

const TIME_PLOT: View = View { across: Axis::Time, up: Axis::State(0) };
const PHASE_PLOT: View = View { across: Axis::State(0), up: Axis::State(1) };

fn figure(text: &str, view: View) -> String {
    let problem = &ReachProblem::parse(text).unwrap();
    let solution =
        &problem.automaton.solve(Options::default(), &mut WorkBudget::from_ms(100.0), None);
    let samples = &problem.automaton.samples(SAMPLES, &mut WorkBudget::from_ms(100.0));
    Plot { problem, solution, samples }.figure(&[view])
}

/// The numbers beside the upward axis.
fn ticks(svg: &str) -> Vec<f64> {
    let labels = svg.split("text-anchor=\"end\">").skip(1);
    labels.map(|rest| rest.split_once('<').unwrap().0.parse().unwrap()).collect()
}

#[test]
fn an_unsafe_set_is_in_view_just_when_it_is_near() {
    let circle = "x' = v; v' = -x; x(0) in [0.9, 1]; v(0) = 0; until 7";
    for (set, view, is_shown) in [
        ("x > 2", TIME_PLOT, true),
        ("x > 200", TIME_PLOT, false),
        ("x^2 + v^2 > 4", PHASE_PLOT, true),
        ("x > 2 and v > 2", PHASE_PLOT, true),
        ("x > 2\nwhile x <= 1.5", TIME_PLOT, true),
        ("v > 2", TIME_PLOT, false),
    ] {
        let svg = figure(&format!("{circle}\nunsafe: {set}"), view);
        assert_eq!(svg.contains(">unsafe</text>"), is_shown, "{set}");
        assert!(ticks(&svg).iter().all(|tick| tick.abs() < 4.0), "{set}");
    }
}

#[test]
fn a_blow_up_does_not_flatten_the_rest() {
    let svg = figure("x' = x^2; x(0) in [0.9, 1]; until 2", TIME_PLOT);
    assert!((5.0..100.0).contains(ticks(&svg).last().unwrap()), "{:?}", ticks(&svg));
    assert!(svg.contains(">no tube</text>"));
}

#[test]
fn ticks_are_round_at_any_scale() {
    for (start, first) in [
        ("[0, 0.7]", [0.0, 0.1]),
        ("[3e-20, 9e-20]", [3e-20, 4e-20]),
        ("[1000001, 1000007]", [1_000_001.0, 1_000_002.0]),
    ] {
        assert_eq!(ticks(&figure(&format!("x' = 0; x(0) in {start}"), TIME_PLOT))[..2], first);
    }
    for start in ["= 0", "= 0.1", "in [-1e308, 1e308]", "= 1e308"] {
        let svg = figure(&format!("x' = 0; x(0) {start}"), TIME_PLOT);
        assert!(ticks(&svg).len() >= 2 && !svg.contains("NaN"), "{start}");
    }
}

#[test]
fn modes_have_colours_and_names_stay_text() {
    let text = r#"horizon_s = 2
        initial_mode = "<b>"
        unsafe = "t > 1.5"
        states."\"><script>&\u0000" = { initial = 0, rate = 1 }
        modes = { "<b>" = { while = "t <= 1" }, second = {} }
        jumps = { from = "<b>", to = "second", when = "t >= 1" }"#;
    let svg = figure(text, TIME_PLOT);
    assert!(
        svg.contains("&quot;&gt;&lt;script&gt;&amp;\u{fffd}") && svg.contains(">&lt;b&gt;</text>")
    );
    assert!(!svg.contains("<script") && !svg.contains("<b>"));
    for class in ["mode-0", "mode-1", "witness"] {
        assert!(svg.matches(&format!("<path class=\"{class}\"")).count() > 1, "{class}");
    }
}
