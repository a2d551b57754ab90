//! A reach problem, refined for the page.

use reachbox_agent::Method;
use reachbox_live::{Progress, Study};
use reachbox_scenario::problem::ReachProblem;

fn study(text: &str) -> (Study, Vec<Progress>) {
    let (study, mut told) =
        (Study::of(&ReachProblem::parse(text).unwrap(), Method::FaceLifting, 50.0), Vec::new());
    study.run(|progress| told.push(progress)).unwrap();
    (study, told)
}

fn doubts(told: &[Progress]) -> Vec<Option<&str>> {
    let doubts = told.iter().filter_map(|progress| match progress {
        Progress::Refined(refinement) => Some(refinement.doubt.as_deref()),
        _ => None,
    });
    doubts.collect()
}

#[test]
fn a_larger_budget_proves_what_a_small_one_cannot_and_every_tube_holds_the_samples() {
    let (study, told) = study(
        "horizon_s = 2\nunsafe = ['x >= 2.03']\ninputs.u = [-1, 1]
        states = { x = { initial = 0, rate = 'v' }, v = { initial = 0, rate = 'u' } }",
    );
    let doubts = doubts(&told);
    assert!(doubts[0].unwrap().contains("may meet the unsafe set") && doubts.last() == Some(&None));
    assert_eq!(told.last(), Some(&Progress::Done));

    let Progress::Sampled(paths) = &told[0] else { panic!("samples come first") };
    assert!(paths.iter().any(|path| path[240][0].abs() > 0.5));
    for progress in &told {
        let Progress::Refined(refinement) = progress else { continue };
        for (step, state) in paths.iter().flat_map(|path| path.iter().enumerate()) {
            let t = step as f64 * study.sample_step_s();
            let (.., bounds) =
                refinement.boxes.iter().find(|&&(_, end_s, _)| t <= end_s + 1e-9).unwrap();
            assert!(
                bounds.iter().zip(state).all(|(b, v)| b.lo() - 1e-9 <= *v && *v <= b.hi() + 1e-9)
            );
        }
    }
}

#[test]
fn a_blow_up_is_never_called_safe() {
    let (_, told) = study("horizon_s = 2\nstates.x = { initial = 1, rate = 'x^2' }");
    let doubts = doubts(&told);
    assert!(
        !doubts.is_empty()
            && doubts.iter().all(|doubt| doubt.unwrap().contains("the tube ends at 0."))
    );
}
