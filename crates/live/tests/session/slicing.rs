//! Work of the page's own that is too much for one call.

use super::*;

/// A vehicle whose every period takes millions of operations to fly, and a drone.
fn with_stiff_model() -> Rig {
    let waves = Vec::from_iter((1..=40).map(|n| format!("sin({n}*x + w)"))).join(" + ");
    let text = format!(
        "agents = [{{ name = 'a', model = 'm', start = [0, 0] }}, {{ name = 'b', start = [0, 900] }}]
        [[models]]
        name = 'm'
        states = {{ x = {{ rate = '30' }}, y = {{ rate = '0' }}, w = {{ rate = '{waves} - 40000*w' }} }}"
    );
    Rig::of(Scenario::parse(&text).unwrap())
}

#[test]
fn the_page_does_not_fly_a_slow_model_and_says_that_it_is_not_judged() {
    let mut rig = with_stiff_model();
    rig.wait(1.0);
    assert_eq!(rig.session.summary().referee.unjudged_s, 0.0);
    rig.session.handle_failure(rig.now_ms, A, "it stopped answering");
    rig.wait(20.0);
    let summary = rig.session.summary();
    assert!(summary.duration_s > 20.9 && summary.referee.unjudged_s > 19.7, "{summary:?}");
    assert_eq!(summary.referee.false_claims, 0);
    let told = rig.log().into_iter().filter(|line| line.starts_with("Not judged: the motion of a"));
    assert_eq!(told.count(), 1);
}

#[test]
fn the_page_still_brakes_a_car_and_a_light_model_of_a_users() {
    let mut rig = Rig::new("mixed-fleet");
    rig.wait(3.0);
    for member in &rig.session.plan().clone().members {
        rig.session.handle_failure(rig.now_ms, member.id, "it stopped answering");
    }
    rig.wait(10.0);
    let summary = rig.session.summary();
    assert!(summary.duration_s > 12.0 && summary.referee.unjudged_s == 0.0, "{summary:?}");
}

#[test]
fn work_that_takes_too_long_is_left_for_the_next_call_and_slows_the_run() {
    let mut rig = Rig::new("head-on");
    rig.wait(1.0);
    [A, B].into_iter().for_each(|agent| rig.session.handle_failure(rig.now_ms, agent, "gone"));
    rig.now_ms += 4_000.0;
    WORK_MS.set(10.0);
    rig.session.handle_beat(rig.now_ms);
    assert!(WORKED_MS.get() <= 100.0, "{} ms", WORKED_MS.get());
    assert!(rig.session.summary().duration_s < 1.1);
    rig.wait(5.0);
    assert!(rig.session.timebase().speed < 1.0);

    WORK_MS.set(0.0);
    rig.wait(1.0);
    assert!((rig.now().secs() - rig.session.summary().duration_s).abs() < 0.5);
}
