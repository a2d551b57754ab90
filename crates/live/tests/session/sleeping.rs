//! A page that was not running for a while.

use super::*;

#[test]
fn a_sleep_pauses_the_run_where_it_was_whether_or_not_the_steady_clock_ran_on() {
    let mut awake = Rig::new("head-on");
    awake.wait(8.0);
    let sleeps: [fn(&mut Rig); 2] = [|rig| rig.now_ms += 3.6e6, |rig| rig.date_lead_ms += 3.6e6];
    for sleep in sleeps {
        let mut rig = Rig::new("head-on");
        rig.wait(4.0);
        let before_s = rig.session.summary().duration_s;
        sleep(&mut rig);
        rig.wait(2.0);
        assert!(rig.session.has_slept() && !rig.session.is_playing(rig.now_ms));
        assert!((rig.session.summary().duration_s - before_s).abs() < 1e-3);
        assert!(rig.log().iter().any(|line| line.contains("slept")));

        rig.session.play(rig.now_ms);
        assert!(!rig.session.has_slept());
        rig.wait(4.0);
        let state = |rig: &Rig| rig.session.history().state(B, GlobalTime::from_secs(7.0));
        assert_eq!(state(&rig), state(&awake));
        assert_eq!(rig.session.summary().periods.late, 0);
    }
}

#[test]
fn an_edit_just_before_a_sleep_stands_and_a_paused_run_is_left_alone() {
    let mut rig = Rig::new("head-on");
    rig.wait(4.0);
    rig.now_ms += 100.0;
    rig.edit(|scenario| scenario.safe_distance = 7.0);
    rig.now_ms += 60_000.0;
    rig.wait(1.0);
    assert!(rig.session.has_slept());
    assert_eq!(rig.session.plan().spacing.distance, 7.0);

    rig.session.step(rig.now_ms);
    rig.wait(1.0);
    rig.now_ms += 60_000.0;
    rig.wait(1.0);
    assert!(!rig.session.has_slept());
}
