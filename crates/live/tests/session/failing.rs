//! Workers that fail.

use super::*;

#[test]
fn a_silent_worker_is_given_up_its_vehicle_brakes_and_it_can_rejoin() {
    let mut rig = Rig::new("head-on");
    rig.wait(6.0);
    assert!(rig.clear_for(A, B).is_some());
    rig.workers.remove(&B);
    rig.wait(18.0);
    assert_eq!(rig.session.slot(B).unwrap().status, Status::Failed("it stopped answering".into()));
    assert_eq!(rig.clear_for(A, B), None);
    assert!(rig.log().iter().any(|line| line.contains("the last set from b may have run out")));
    assert!(rig.session.history().state(B, rig.now()).unwrap()[2].abs() < 0.1);

    rig.session.restart(B);
    rig.wait(40.0);
    assert!(rig.clear_for(A, B).is_some() && rig.clear_for(B, A).is_some());
    let summary = rig.session.summary();
    assert_eq!((summary.referee.false_claims, summary.periods.total), (0, 500));
    assert!((89..=92).contains(&summary.periods.late), "{summary:?}");
}

#[test]
fn a_vehicle_flies_as_its_worker_would_have_until_that_is_given_up() {
    let [mut healthy, mut stalled] = [Rig::new("head-on"), Rig::new("head-on")];
    healthy.wait(12.0);
    stalled.wait(6.0);
    stalled.workers.remove(&B);
    stalled.wait(6.0);
    let state = |rig: &Rig, secs| rig.session.history().state(B, GlobalTime::from_secs(secs));
    assert_eq!(state(&stalled, 10.0), state(&healthy, 10.0));
    assert_ne!(state(&stalled, 11.5), state(&healthy, 11.5));
}

#[test]
fn a_large_fleets_vehicle_keeps_to_the_sets_that_its_dismissed_worker_may_still_send() {
    let [mut kept, mut failed] = [(); 2].map(|()| Rig::of(Layout::Grid.scenario(25, 1)));
    [&mut kept, &mut failed].into_iter().for_each(|rig| rig.wait(2.0));
    failed.session.handle_failure(failed.now_ms, A, "it stopped answering");
    [&mut kept, &mut failed].into_iter().for_each(|rig| rig.wait(4.0));
    let state = |rig: &Rig, secs| rig.session.history().state(A, GlobalTime::from_secs(secs));
    assert_eq!(state(&failed, 4.0), state(&kept, 4.0));
    assert_ne!(state(&failed, 5.0), state(&kept, 5.0));
}
