//! Problems, phases and what a tube says about time.

use reachbox_reach::{
    Interval, Phase, Problem, Settings, Shortfall, System, Tube, WorkBudget, reach,
};

use crate::support::{METHODS, assert_encloses, lifting, solve_with, test};

const ORIGIN: &[Interval] = &[Interval::point(0.0)];

/// The tube of x' = √u.
fn driven(initial: &[Interval], phases: &[(f64, &[Interval])]) -> Tube {
    let system = &System::new(&["x"], &["u"], &["sqrt(u)"]).unwrap();
    let phases = &Vec::from_iter(phases.iter().map(|&(until_s, inputs)| Phase { until_s, inputs }));
    reach(&Problem { system, initial, phases }, &Settings::default(), &mut WorkBudget::from_ms(5.0))
}

#[test]
fn each_phase_has_its_own_inputs() {
    let (held, free) = (&[Interval::point(16.0)], &[Interval::new(0.0, 1.0)]);
    let tube = driven(ORIGIN, &[(0.25, held), (2.0, free)]);
    assert_eq!((tube.reached_s(), tube.shortfall()), (2.0, None));
    assert_encloses(tube.hull_between(0.0, 0.25).unwrap()[0], [0.0, 1.0], 1e-9);
    assert_encloses(tube.final_bounds()[0], [1.0, 2.75], 1e-9);
}

#[test]
fn a_phase_that_takes_no_time_has_no_effect() {
    let undefined = &[Interval::point(-1.0)];
    let tube = driven(ORIGIN, &[(0.0, undefined), (1.0, ORIGIN), (1.0, undefined)]);
    assert_eq!((tube.reached_s(), tube.shortfall()), (1.0, None));
}

#[test]
fn an_undefined_phase_keeps_the_ones_before_it() {
    let tube = driven(ORIGIN, &[(0.2, ORIGIN), (2.0, &[Interval::new(-1.0, 1.0)])]);
    assert_eq!((tube.reached_s(), tube.shortfall()), (0.2, Some(Shortfall::Undefined)));
}

#[test]
fn a_faulty_problem_gives_an_empty_tube() {
    let invalid = Shortfall::InvalidProblem;
    for (tube, why) in [
        (driven(ORIGIN, &[]), invalid),
        (driven(&[], &[(1.0, ORIGIN)]), invalid),
        (driven(ORIGIN, &[(1.0, &[])]), invalid),
        (driven(ORIGIN, &[(0.0, ORIGIN)]), invalid),
        (driven(ORIGIN, &[(f64::INFINITY, ORIGIN)]), invalid),
        (driven(ORIGIN, &[(2.0, ORIGIN), (1.0, ORIGIN)]), invalid),
        (driven(ORIGIN, &[(f64::NAN, ORIGIN), (1.0, ORIGIN)]), invalid),
        (driven(&[Interval::point(f64::NAN)], &[(1.0, ORIGIN)]), Shortfall::Unbounded),
        (driven(ORIGIN, &[(1.0, &[Interval::ENTIRE])]), Shortfall::Unbounded),
    ] {
        assert_eq!((tube.shortfall(), tube.steps().len()), (Some(why), 0));
        assert_eq!(tube.hull_between(0.0, 0.0), None);
    }
}

#[test]
fn a_hull_takes_only_the_boxes_that_it_needs() {
    let tube =
        solve_with(&[("t", [0.0; 2], "1")], 32.0, lifting(1.0), &mut WorkBudget::from_ms(1.0));
    assert_eq!(tube.steps().len(), 32);
    for ([start_s, end_s], covered) in [
        ([3.0, 5.0], [3.0, 5.0]),
        ([2.5, 5.5], [2.0, 6.0]),
        ([4.0, 4.0], [4.0, 5.0]),
        ([0.0, 32.0], [0.0, 32.0]),
        ([32.0, 32.0], [31.0, 32.0]),
    ] {
        assert_encloses(tube.hull_between(start_s, end_s).unwrap()[0], covered, 1e-9);
    }
    for [start_s, end_s] in [[-0.1, 1.0], [1.0, 32.1], [2.0, 1.0], [f64::NAN, 1.0], [1.0, f64::NAN]]
    {
        assert_eq!(tube.hull_between(start_s, end_s), None);
    }
}

#[test]
fn very_many_steps_are_merged_without_loss() {
    let states = [("t", [0.0; 2], "1"), ("x", [1.0; 2], "-x")];
    let tube = solve_with(&states, 1.0, lifting(0.0), &mut WorkBudget::from_ms(20.0));
    assert!(tube.passes().last().unwrap().steps > 16_000);
    assert!((1024..=2048).contains(&tube.steps().len()));
    let mut now_s = 0.0;
    for step in tube.steps() {
        assert_eq!(step.start_s, now_s);
        assert_encloses(step.bounds[0], [step.start_s, step.end_s], 1e-9);
        assert_encloses(step.bounds[1], [(-step.end_s).exp(), (-step.start_s).exp()], 1e-4);
        now_s = step.end_s;
    }
    assert_eq!(now_s, 1.0);
}

/// Any change to the arithmetic changes these numbers. They must then still agree on every target.
#[test]
fn every_target_computes_the_same_bits() {
    let x = ("x", [0.5, 0.51], "sin(y) - tan(x/3) + sqrt(x)*exp(-y)");
    let y = ("y", [1.0, 1.01], "cos(x)*atan(y) - log(1 + x^1.5)");
    let ends = METHODS.map(|method| {
        let settings = Settings { method, tolerance: 0.01 };
        let tube = solve_with(&[x, y], 1.0, settings, &mut WorkBudget::from_ms(f64::INFINITY));
        [0, 1].map(|state| tube.final_bounds()[state]).map(|range| [range.lo(), range.hi()])
    });
    assert_eq!(
        ends,
        [
            [[1.3682986699625985, 1.377664909395151], [0.7845990142936914, 0.8103070295184673]],
            [[1.3591188535509164, 1.3868092534087908], [0.7784467685734444, 0.8164869539755725]],
            [[1.3682986699625985, 1.377664909395151], [0.7845990142936914, 0.8103070295184673]],
        ]
    );
}
