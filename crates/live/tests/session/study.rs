//! A reach problem, refined for the page.

use reachbox_agent::Forecast;
use reachbox_live::{Progress, Refinement, Study};
use reachbox_reach::Interval;

/// For 2 s from rest, with `u` from −1 to 1.
fn refinements(rates: [&str; 2]) -> Vec<Refinement> {
    let study = Study {
        states: vec!["x".into(), "v".into()],
        inputs: vec!["u".into()],
        rates: rates.map(String::from).into(),
        forecast: Forecast {
            initial: vec![Interval::point(0.0); 2],
            phases: vec![(2.0, vec![Interval::new(-1.0, 1.0)])],
        },
        budget_ms: 50.0,
    };
    let mut told = Vec::new();
    study.run(|progress| told.push(progress)).unwrap();
    assert_eq!(told.pop(), Some(Progress::Done));
    let refinement = |progress| match progress {
        Progress::Refined(refinement) => refinement,
        Progress::Done => panic!("it went on after it was done"),
    };
    told.into_iter().map(refinement).collect()
}

#[test]
fn a_larger_budget_gives_a_tighter_tube_and_every_tube_holds_the_truth() {
    let refinements = refinements(["v", "u"]);
    assert!(refinements[0].last[0].hi() > 2.03);
    assert!(refinements.last().unwrap().last[0].hi() < 2.03);
    for (_, end_s, bounds) in refinements.iter().flat_map(|refinement| &refinement.boxes) {
        let furthest = end_s * end_s / 2.0;
        assert!(bounds[0].contains(furthest) && bounds[0].contains(-furthest));
    }
}

#[test]
fn no_tube_goes_past_a_blow_up() {
    let refinements = refinements(["(1 + x)^2", "u"]);
    assert!(!refinements.is_empty());
    assert!(
        refinements
            .iter()
            .flat_map(|refinement| &refinement.boxes)
            .all(|&(_, end_s, _)| end_s < 1.0)
    );
}
