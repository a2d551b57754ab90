use reachbox_scenario::BuiltIn;
use reachbox_topics::MAX_GUESTS;

use super::*;

#[test]
fn a_guest_waits_until_a_seat_is_added_or_given_up() {
    let mut room = Room::hovering(1);
    for _ in 0..3 {
        room.admit();
    }
    assert_eq!(room.conditions(), [Flying, Waiting, Waiting]);
    room.edit(|scenario| scenario.agents.push(AgentSpec::new("new", [0.0, 300.0])));
    room.wait(1.0);
    assert_eq!(room.agent_of(1), "new");
    room.as_guest(0, |guest, device| guest.leave(device));
    room.wait(2.0);
    assert_eq!(room.conditions(), [Ended(Ending::Left), Flying, Flying]);
    assert!(room.is_safe(1) && room.is_safe(2));
}

#[test]
fn an_absent_guest_loses_its_seat_only_to_one_who_waits() {
    let mut room = Room::hovering(1);
    room.admit();
    room.close(Who::Guest(0));
    room.wait(20.0);
    room.admit();
    assert_eq!(room.conditions(), [Waiting]);
    room.wait(11.0);
    assert_eq!(room.conditions(), [Flying]);
}

#[test]
fn an_agent_that_ticks_too_often_is_no_seat() {
    let mut room = Room::hovering(2);
    room.edit(|scenario| scenario.agents[1].control_period_ms = 20.0);
    room.admit();
    room.admit();
    assert_eq!((room.agent_of(0), room.guest(1).condition()), ("a".to_owned(), Waiting));
    room.edit(|scenario| scenario.agents[1].control_period_ms = 50.0);
    room.wait(30.0);
    assert_eq!(room.conditions(), [Flying; 2]);
    assert_eq!(room.findings().unjudged, 0);
}

#[test]
fn a_full_room_says_so() {
    let mut room = Room::hovering(1);
    room.seals = false;
    for _ in 0..MAX_GUESTS {
        room.join(Clocks::starting_at(0.0), Line::GOOD);
    }
    room.wait(1.0);
    let last = room.admit();
    room.wait(5.0);
    assert_eq!((room.entries().len(), room.guest(last).condition()), (MAX_GUESTS, Full));
    room.as_guest(0, |guest, device| guest.leave(device));
    room.wait(1.0);
    assert!(room.guest(last).has_heard_the_host() && room.guest(last).condition() == Waiting);
}

#[test]
fn a_guest_switches_its_guard_only_as_the_host_allows() {
    let mut room = Room::with_two_guests();
    let is_guarded = |room: &Room, guest| room.guest(guest).sight().unwrap().brief.member.guard;
    room.as_guest(0, |guest, _| guest.ask_guard(true));
    room.wait(1.0);
    room.tell_host(ToHost::AllowGuardSwitch(false));
    room.as_guest(1, |guest, _| guest.ask_guard(true));
    room.wait(1.0);
    assert!(is_guarded(&room, 0) && !is_guarded(&room, 1) && !room.guest(1).may_switch_guard());
}

#[test]
fn guests_who_fly_head_on_warn_before_they_meet() {
    let scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
    let duration_s = scenario.duration_s;
    let mut room = Room::of(scenario);
    room.join(Clocks::starting_at(1e5), Line { up_ms: [40.0, 90.0], ..Line::GOOD });
    room.join(Clocks::starting_at(2e5), Line { down_ms: [40.0, 90.0], ..Line::GOOD });
    room.wait(duration_s + 1.0);
    let testimony = room.testimony();
    assert!(testimony.claims > 100 && testimony.violations > 0, "{testimony:?}");
    assert_eq!(room.findings().violations, testimony.violations);
    assert_eq!(room.conditions(), [Paused; 2]);
}

#[test]
fn a_restart_keeps_every_seat() {
    let mut room = Room::with_two_guests();
    room.restart();
    for _ in 0..400 {
        room.wait(0.005);
        assert!(!room.conditions().contains(&Lost));
    }
    assert_eq!([room.agent_of(0), room.agent_of(1)], ["c", "b"]);
    assert!(room.time_of(0) < GlobalTime::from_secs(2.1) && room.is_safe(0));
}

#[test]
fn a_name_is_short_and_plain_and_changes_at_most_once_a_second() {
    let mut room = Room::with_two_guests();
    let mut hello = room.last_of(0, Topic::Hello);
    room.close(Who::Guest(0));
    for name in ["\u{1b}[2J\u{202e}A name that goes on and on and on", "Next"] {
        let Message::Hello(said) = &mut hello.message else { panic!() };
        said.name = name.to_owned();
        hello.sequence += 100;
        room.forge(0, hello.clone());
        room.wait(0.3);
        assert_eq!(room.entries()[0].name, "[2JA name that goes on a");
    }
}
