//! Going back.

use super::*;

#[test]
fn a_rewound_run_remembers_what_was_known_and_ends_as_it_did() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| scenario.network.delay_ms = [700.0, 700.0]);
    rig.wait(51.0);
    let (first, last) = (rig.session.summary(), rig.session.history().state(A, rig.now()));

    // Before, during and after the violation.
    for (secs, violations, clear) in
        [(30.1, 1, true), (18.0, 1, false), (8.1, 0, true), (0.1, 0, false)]
    {
        rig.session.rewind(GlobalTime::from_secs(secs), "again".into());
        rig.wait(0.2);
        assert_eq!(
            (rig.session.summary().referee.violations, rig.clear_for(A, B).is_some()),
            (violations, clear)
        );
        assert!(!rig.log().iter().any(|line| line.contains("not heard")), "{:?}", rig.log());

        rig.session.play(rig.now_ms);
        rig.wait(51.0);
        let again = rig.session.summary();
        assert_eq!((again.periods, again.arrived, again.referee.violations), (first.periods, 2, 1));
        assert_eq!(
            (again.referee.false_claims, rig.session.history().state(A, rig.now())),
            (0, last)
        );
        assert!((again.pair_coverage.unwrap() - first.pair_coverage.unwrap()).abs() < 0.01);
    }
}

#[test]
fn a_change_after_a_rewind_makes_another_future() {
    let mut rig = Rig::new("head-on");
    rig.wait(25.0);
    rig.session.rewind(GlobalTime::from_secs(5.1), "again".into());
    rig.edit(|scenario| scenario.agents[1].waypoints = vec![[240.0, 400.0].into()]);
    rig.session.play(rig.now_ms);
    rig.wait(46.0);
    let summary = rig.session.summary();
    assert_eq!(
        (summary.duration_s, summary.referee.violations, summary.referee.false_claims),
        (50.0, 0, 0)
    );
    assert!(!rig.log().iter().any(|line| line.contains("Violation")));
    let trace = rig.session.history().trace(rig.now());
    let verdicts = summary.verdicts.collision;
    assert_eq!(trace.len() as u64, 2 * 2501 + verdicts.safe + verdicts.uncertain);
}

#[test]
fn a_rewind_to_just_after_a_route_was_cut_keeps_the_cut() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| {
        scenario.agents[0].waypoints =
            vec![[-220.0, 0.0].into(), [-200.0, 0.0].into(), [0.0, 300.0].into()]
    });
    rig.wait(12.05);
    rig.edit(|scenario| scenario.agents[0].waypoints.truncate(1));
    rig.wait(1.0);
    rig.session.rewind(GlobalTime::from_secs(12.1), "again".into());
    rig.session.play(rig.now_ms);
    rig.wait(38.0);
    assert!((rig.session.history().state(A, rig.now()).unwrap()[0] + 220.0).abs() < 5.0);
}

#[test]
fn a_rewound_guard_knows_its_peers_and_flies_as_it_did() {
    let mut rig = Rig::new("guard");
    rig.edit(|scenario| scenario.agents.iter_mut().for_each(|agent| agent.guard = true));
    rig.wait(6.0);
    let state = |rig: &Rig| rig.session.history().state(A, GlobalTime::from_secs(3.2));
    let before = state(&rig);
    rig.session.rewind(GlobalTime::from_secs(3.1), "again".into());
    rig.wait(0.2);
    assert_eq!(state(&rig), before);
}
