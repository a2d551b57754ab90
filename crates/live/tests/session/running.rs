//! Time, the log and edits.

use super::*;

#[test]
fn time_waits_for_the_workers_and_then_obeys_the_controls() {
    let mut rig = Rig::new("head-on");
    assert_eq!(rig.session.present(9_999.0), GlobalTime::ZERO);
    rig.wait(1.02);
    rig.session.pause(rig.now_ms);
    let mut judged_after = |act: fn(&mut Session, f64), secs| {
        act(&mut rig.session, rig.now_ms);
        rig.wait(secs);
        rig.session.summary().duration_s
    };
    assert_eq!(judged_after(|_, _| (), 1.0), 1.0);
    assert_eq!(judged_after(|session, now| (0..2).for_each(|_| session.step(now)), 1.0), 1.4);
    assert_eq!(judged_after(|session, now| session.set_speed(now, 8.0), 1.0), 1.4);
    assert_eq!(judged_after(Session::play, 1.0), 9.4);
    assert_eq!(judged_after(|_, _| (), 9.0), 50.0, "the end of the scenario");
    assert_eq!(judged_after(Session::play, 1.0), 58.0);
}

#[test]
fn the_log_tells_changes_only_and_the_warning_comes_before_the_violation() {
    let mut rig = Rig::new("head-on");
    rig.wait(30.0);
    let starts = [
        "a will stay clear of b for 1.9",
        "b will stay clear of a for 1.9",
        "cannot prove that it will stay clear of",
        "cannot prove that it will stay clear of",
        "Violation: a and b came closer than the safe distance, after",
        "a and b are a safe distance apart again.",
        "will stay clear of",
        "will stay clear of",
    ];
    let log = rig.log();
    assert!(
        log.len() == starts.len() && log.iter().zip(starts).all(|(l, s)| l.contains(s)),
        "{log:#?}"
    );
}

#[test]
fn edits_show_at_once_even_while_paused_and_cause_no_false_claim() {
    let mut rig = Rig::new("head-on");
    rig.wait(3.1);
    rig.session.pause(rig.now_ms);
    rig.wait(0.1);
    let before = rig.clear_for(A, B).unwrap();
    rig.edit(|scenario| scenario.agents[0].clock.bound_ms = 503.0);
    rig.wait(0.1);
    assert_eq!(before - rig.clear_for(A, B).unwrap(), Span::from_ms(500.0));
    rig.edit(|scenario| scenario.safe_distance = 900.0);
    rig.wait(0.1);
    assert_eq!(rig.clear_for(A, B), None);

    rig.session.play(rig.now_ms);
    rig.edit(|scenario| scenario.safe_distance = 100.0);
    rig.edit(|scenario| scenario.agents.push(AgentSpec::new("c", [0.0, 400.0])));
    rig.wait(1.0);
    let c = rig.session.plan().members[2].id;
    assert!(rig.clear_for(A, c).is_some() && rig.clear_for(c, B).is_some());
    // b jumps onto c, about which c's verdicts on the old b say nothing.
    rig.edit(|scenario| scenario.agents[1].start = [0.0, 410.0].into());
    rig.wait(3.0);
    rig.edit(|scenario| drop(scenario.agents.remove(0)));
    rig.wait(3.0);
    let summary = rig.session.summary();
    assert_eq!(
        (summary.agents, summary.referee.false_claims, summary.referee.violations),
        (2, 0, 1)
    );
}

#[test]
fn editing_a_rule_during_a_breach_does_not_count_it_again() {
    let mut rig = Rig::new("head-on");
    for distance in 900..920 {
        rig.edit(|scenario| scenario.safe_distance = distance.into());
        rig.wait(0.05);
    }
    assert_eq!(rig.session.summary().referee.violations, 1);
}

#[test]
fn the_past_that_is_kept_is_bounded() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| scenario.duration_s = 1_000.0);
    rig.session.set_speed(rig.now_ms, 10.0);
    rig.wait(40.0);
    let history = rig.session.history();
    assert!((175.0..=186.0).contains(&(rig.now() - history.since()).secs()));
    assert!(history.of(A).unwrap().periods.len() < 940);
    assert!(history.state(A, history.since()).is_some());
}
