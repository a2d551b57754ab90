//! A machine that cannot keep up.

use super::*;

/// The run's speed after a report of what is known now, which is read at each of these later times.
fn speeds_after_reports<const N: usize>(rig: &mut Rig, late_s: [f64; N]) -> [f64; N] {
    let (until, timings) = (rig.now(), Default::default());
    late_s.map(|late_s| {
        let report =
            Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0, load: 0.0 };
        rig.session.handle_report(rig.now_ms + 1e3 * late_s, A, report);
        rig.session.timebase().speed
    })
}

#[test]
fn a_run_slows_down_once_when_reports_pile_up() {
    let mut rig = Rig::new("head-on");
    rig.session.set_speed(rig.now_ms, 8.0);
    rig.wait(1.0);
    assert_eq!(speeds_after_reports(&mut rig, [0.9, 1.1, 1.2]), [8.0, 4.0, 4.0]);
    assert!(rig.session.has_slowed() && rig.session.speed() == 8.0);
    assert!(rig.log().iter().any(|line| line.contains("cannot keep up at 8×")));
}

#[test]
fn a_backlog_at_real_time_slows_the_run_only_if_it_lasts_and_in_the_end_pauses_it() {
    let mut rig = Rig::new("head-on");
    rig.wait(1.0);
    let speeds = speeds_after_reports(&mut rig, [2.0, 4.0, 5.0, 7.0, 9.0, 13.0, 17.0, 21.0]);
    assert_eq!(speeds, [1.0, 1.0, 0.5, 0.5, 0.25, 0.125, 0.0625, 0.05]);
    assert!(rig.session.is_playing(rig.now_ms + 22e3));
    speeds_after_reports(&mut rig, [25.0]);
    assert!(!rig.session.is_playing(rig.now_ms + 26e3));
}

#[test]
fn a_crowd_sets_off_slowly_and_gains_speed_only_while_the_page_is_calm() {
    let mut rig = Rig::of(Layout::Grid.scenario(25, 1));
    rig.session.set_speed(rig.now_ms, 4.0);
    assert_eq!(rig.session.timebase().speed, 2.0);
    for _ in 0..20 {
        rig.session.handle_wait(rig.now_ms, 400.0);
        rig.wait(0.1);
    }
    assert!(rig.session.timebase().speed <= 2.4 && !rig.session.has_slowed());
    rig.wait(3.0);
    assert_eq!(rig.session.timebase().speed, 4.0);

    rig.edit(|scenario| scenario.agents[0].waypoints.clear());
    assert_eq!(rig.session.timebase().speed, 4.0);
    rig.edit(|scenario| scenario.safe_distance = 77.0);
    assert_eq!(rig.session.timebase().speed, 2.0);
}

#[test]
fn a_long_wait_halves_a_crowds_speed_for_a_while_and_leaves_a_pair_alone() {
    let mut pair = Rig::new("head-on");
    let mut crowd = Rig::of(Layout::Grid.scenario(12, 1));
    let speeds = [&mut pair, &mut crowd].map(|rig| {
        rig.wait(1.0);
        rig.session.handle_wait(rig.now_ms, 900.0);
        rig.session.handle_wait(rig.now_ms, 900.0);
        rig.session.timebase().speed
    });
    assert_eq!(speeds, [1.0, 0.5]);
    assert!(crowd.session.has_slowed());
    crowd.wait(10.0);
    assert!(crowd.session.timebase().speed == 1.0 && !crowd.session.has_slowed());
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
