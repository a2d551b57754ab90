//! A machine that cannot keep up.

use super::*;

#[test]
fn a_run_slows_down_once_when_reports_pile_up() {
    let mut rig = Rig::new("head-on");
    rig.session.set_speed(rig.now_ms, 8.0);
    rig.wait(1.0);
    let (until, timings) = (rig.now(), Default::default());
    for late_ms in [900.0, 1_100.0, 1_200.0] {
        assert_eq!(rig.session.timebase().speed, if late_ms < 1_200.0 { 8.0 } else { 4.0 });
        rig.session.handle_report(
            rig.now_ms + late_ms,
            A,
            Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0, load: 0.0 },
        );
    }
    assert!(
        rig.session.timebase().speed == 4.0
            && rig.log().iter().any(|line| line.contains("cannot keep up at 8×"))
    );
}

#[test]
fn a_backlog_at_real_time_slows_the_run_only_if_it_lasts_and_in_the_end_pauses_it() {
    let mut rig = Rig::new("head-on");
    rig.wait(1.0);
    let (until, timings) = (rig.now(), Default::default());
    let speeds = [2.0, 4.0, 5.0, 7.0, 9.0, 13.0, 17.0].map(|late_s| {
        let report =
            Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0, load: 0.0 };
        rig.session.handle_report(rig.now_ms + 1e3 * late_s, A, report);
        rig.session.timebase().speed
    });
    assert_eq!(speeds, [1.0, 1.0, 0.5, 0.5, 0.25, 0.1, 0.1]);
    assert!(!rig.session.is_playing(rig.now_ms + 18e3));
    assert_eq!(
        [18e3, 60e3].map(|later_ms| rig.session.has_slowed(rig.now_ms + later_ms)),
        [true, false]
    );
}

#[test]
fn a_large_fleet_may_fall_further_behind_while_it_introduces_itself() {
    let mut rig = Rig::of(Layout::Grid.scenario(30, 1));
    rig.wait(0.5);
    let (until, timings) = (rig.now(), Default::default());
    let speeds = [1.0, 5.0, 7.0, 10.0].map(|late_s| {
        let report =
            Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0, load: 0.0 };
        rig.session.handle_report(rig.now_ms + 1e3 * late_s, A, report);
        rig.session.timebase().speed
    });
    assert_eq!(speeds, [1.0, 1.0, 1.0, 0.5]);
}

#[test]
fn late_periods_are_blamed_on_the_machine_unless_a_crash_was_scheduled() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| {
        scenario.faults.push(FaultSpec::new(FaultKind::Crash, 0.0, Some(4.0), Vec::new()))
    });
    rig.wait(4.0);
    assert!(rig.session.score().0.late > 30 && rig.session.lateness().is_none());
    // The stand-ins wake every 10 ms, which is now two periods.
    rig.edit(|scenario| scenario.duration_s = 1_000.0);
    rig.session.set_speed(rig.now_ms, 40.0);
    rig.wait(3.0);
    assert!(rig.session.lateness().is_some_and(|share| (0.45..0.55).contains(&share)));
    rig.session.set_speed(rig.now_ms, 8.0);
    rig.wait(3.0);
    assert_eq!(rig.session.lateness(), None);
}

#[test]
fn a_busy_worker_gets_the_portion_that_the_others_leave() {
    let mut rig = Rig::of(Layout::Grid.scenario(20, 1));
    rig.wait(0.5);
    let portions =
        |rig: &Rig| [A, B].map(|agent| rig.session.order(rig.now_ms, agent, Command::Ping).portion);
    assert!(portions(&rig).iter().all(|portion| (portion - 0.05).abs() < 1e-9));
    let (until, timings) = (rig.now(), Default::default());
    let report =
        Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0, load: 0.4 };
    rig.session.handle_report(rig.now_ms, A, report);
    let [busy, idle] = portions(&rig);
    assert!(busy > 0.8 && idle == 0.05);
}
