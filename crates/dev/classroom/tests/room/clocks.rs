use reachbox_agent::Span;
use reachbox_scenario::{BuiltIn, FaultKind, FaultSpec};

use super::*;

fn bound_ms(room: &Room) -> f64 {
    room.entries()[0].clock_bound_ms.unwrap()
}

#[test]
fn the_bound_covers_a_delay_that_is_all_on_one_way() {
    for (up_ms, down_ms) in [([300.0; 2], [0.0; 2]), ([0.0; 2], [300.0; 2])] {
        let mut room = Room::hovering(2);
        room.join(Clocks::starting_at(-4e5), Line { up_ms, down_ms, loss: 0.0 });
        room.wait(5.0);
        assert!(room.is_safe(0));
        assert!((150.0..156.0).contains(&bound_ms(&room)), "{}", bound_ms(&room));
        let Testimony { worst_error_ms, worst_share, .. } = room.testimony();
        assert!(worst_error_ms > 149.0 && worst_share > 0.97, "{worst_error_ms} {worst_share}");
    }
}

#[test]
fn a_coarse_clock_that_drifts_at_the_limit_is_covered() {
    let mut room = Room::hovering(2);
    room.join(Clocks { offset_ms: 3.3, drift: 0.00099, resolution_ms: 16.7 }, Line::GOOD);
    room.wait(20.0);
    assert!(room.is_safe(0));
    assert!((16.7..70.0).contains(&bound_ms(&room)), "{}", bound_ms(&room));
}

#[test]
fn the_witness_sees_a_clock_that_drifts_beyond_it() {
    let mut room = Classroom::open(hovering(1), Clocks::starting_at(0.0), Line::GOOD);
    room.join(Clocks { drift: 0.02, ..Clocks::starting_at(0.0) }, Line::GOOD);
    room.wait(5.0);
    assert!(room.testimony().faults[0].contains("the clock of a is off by"));
}

#[test]
fn the_bound_grows_while_nothing_is_exchanged() {
    let mut room = Room::with_two_guests();
    let before_ms = bound_ms(&room);
    assert!(before_ms < 4.0, "{before_ms}");
    room.cut(Who::Guest(0), Way::Both, 20.0);
    room.wait(19.0);
    assert!((bound_ms(&room) - before_ms - 19.0).abs() < 1.0, "{}", bound_ms(&room));
    room.wait(3.0);
    assert!(bound_ms(&room) < 4.0);
}

#[test]
fn a_sleep_voids_the_clock_and_every_proof() {
    for (secs, stops_clock) in [(0.03, true), (60.0, true), (2.0, false)] {
        let mut room = Room::with_two_guests();
        room.cut(Who::Guest(0), Way::Down, secs + 0.2);
        room.sleep(Who::Guest(0), secs, stops_clock);
        room.wait(secs + 0.15);
        let mut bound_ms = Some(0.0);
        room.as_guest(0, |guest, device| bound_ms = guest.clock_bound_ms(device));
        assert_eq!((room.guest(0).condition(), bound_ms, room.is_safe(0)), (Lost, None, false));
        room.wait(3.0);
        assert!(room.is_safe(0) && room.is_safe(1));
    }
}

#[test]
fn a_calendar_that_is_set_back_does_not_hide_a_sleep() {
    for who in [Who::Guest(0), Who::Host] {
        let mut room = Room::with_two_guests();
        room.sleep(who, 0.6, true);
        room.set_date(who, -90.0);
        room.wait(3.0);
        assert!(room.testimony().worst_error_ms < 3.0);
        assert_eq!(room.session().has_slept(), who == Who::Host);
    }
}

#[test]
fn a_pause_halts_everyone_at_one_moment_even_one_who_does_not_hear_of_it() {
    let mut room = Room::with_two_guests();
    room.cut(Who::Guest(1), Way::Down, 4.0);
    let asked = room.time_of(0);
    room.as_host(|session, now_ms| session.pause(now_ms));
    room.wait(3.0);
    assert_eq!(room.conditions(), [Paused, Lost]);
    room.wait(3.0);
    let stop = room.session().timebase().stop;
    assert_eq!([room.time_of(0), room.time_of(1)], [stop; 2]);
    assert!(stop - asked <= Span::from_secs(1.51));

    room.as_host(|session, now_ms| session.play(now_ms));
    room.wait(3.0);
    assert!(room.is_safe(0) && room.is_safe(1));
    let asked = room.time_of(0);
    room.as_host(|session, now_ms| session.pause(now_ms));
    room.wait(1.0);
    assert_eq!(room.conditions(), [Paused; 2]);
    assert!(room.time_of(0) - asked <= Span::from_secs(0.41), "all answered, so it is soon");
}

#[test]
fn a_host_that_slept_pauses_and_starts_a_new_epoch() {
    let mut room = Room::with_two_guests();
    let before = room.guest(0).sight().unwrap().time.unwrap();
    room.sleep(Who::Host, 30.0, true);
    room.wait(5.0);
    assert_eq!(room.conditions(), [Lost; 2]);
    room.wait(27.0);
    assert_eq!(room.conditions(), [Paused; 2]);
    let after = room.guest(0).sight().unwrap().time.unwrap();
    assert!(after.0 > before.0 && after.1 <= before.1 && room.session().has_slept());
    room.as_host(|session, now_ms| session.play(now_ms));
    room.wait(2.0);
    assert!(room.is_safe(0) && room.is_safe(1));
}

#[test]
fn a_clock_that_the_host_breaks_on_purpose_gives_false_claims_that_are_judged() {
    let mut scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
    let mut step = FaultSpec::new(FaultKind::ClockStep, 5.0, None, vec!["b".into()]);
    step.amount = Some(-30e3);
    scenario.faults.push(step);
    let mut room = Classroom::open(scenario, Clocks::starting_at(0.0), Line::GOOD);
    room.join(Clocks::starting_at(0.0), Line::GOOD);
    room.wait(25.0);
    let Findings { false_claims, unjudged, .. } = room.session().summary().referee;
    assert!(false_claims > 0 && unjudged == 0, "{false_claims} {unjudged}");
}
