//! The numbers that sliders rewrite.

use reachbox_problem::ReachProblem;

fn sliders(text: &str) -> Vec<String> {
    let sliders = ReachProblem::parse(text).unwrap().sliders.into_iter();
    sliders
        .map(|slider| format!("{}: {} is {:.1}", slider.label, &text[slider.span], slider.value))
        .collect()
}

#[test]
fn a_slider_covers_just_its_number() {
    let lines =
        "θ’ = 1; θ(0) = 0; y' = θ'; y(0) = 0\na = −8/4 # é\nb ∈ [ 1 , 2² ]; c = 5 ± 10%\nd = 2*a";
    assert_eq!(
        sliders(lines),
        [
            "a: −8/4 is -2.0",
            "b from: 1 is 1.0",
            "b to: 2² is 4.0",
            "c: 5 is 5.0",
            "c ±: 10 is 10.0"
        ]
    );
    let toml = "horizon_s = 1\nstates.x = { initial = 0, rate = 1 }\n[parameters]\na = 1_000\nb = '2*pi'\nc = \"\\u0031\"";
    assert_eq!(sliders(toml), ["a: 1_000 is 1000.0", "b: 2*pi is 6.3"]);
}
