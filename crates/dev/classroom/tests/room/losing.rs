use super::*;

#[test]
fn an_undisturbed_room_leaves_nothing_unjudged() {
    let mut room = Room::with_two_guests();
    room.wait(10.0);
    let summary = room.session().summary();
    assert_eq!((summary.referee.unjudged, summary.pair_coverage), (0, Some(1.0)));
}

#[test]
fn a_guest_that_loses_the_network_brakes_and_comes_back_by_itself() {
    for way in [Way::Up, Way::Down, Way::Both] {
        let mut room = Room::with_two_guests();
        room.as_guest(0, |guest, _| guest.ask_route(Some(vec![[400.0, 2e3, 0.0]])));
        room.wait(4.0);
        room.cut(Who::Guest(0), way, 20.0);
        room.wait(18.0);
        let stopped = room.guest(0).sight().unwrap().position;
        room.wait(1.0);
        assert!(
            room.guest(0).sight().unwrap().position.distance(stopped) < 0.1 && stopped.y > 20.0
        );
        assert_eq!(room.conditions(), [Lost, Flying]);
        assert!(!room.is_safe(0) && !room.is_safe(1) && room.entries()[0].away_s.is_some());
        assert!(room.findings().unjudged > 0 && room.findings().unjudged_s > 10.0);
        room.wait(5.0);
        assert!(room.is_safe(0) && room.is_safe(1));
        assert!(room.guest(0).sight().unwrap().position.y > stopped.y + 5.0);
    }
}

#[test]
fn a_guest_that_reloads_gets_its_seat_back_as_a_new_agent() {
    let mut room = Room::with_two_guests();
    let old = room.guest(0).sight().unwrap().brief.member.id;
    room.close(Who::Guest(0));
    let again = room.duplicate(0, Line::GOOD);
    room.wait(2.0);
    assert_eq!((room.agent_of(again), room.entries().len()), ("c".to_owned(), 2));
    assert_ne!(room.guest(again).sight().unwrap().brief.member.id, old);
    assert!(room.is_safe(again) && room.is_safe(1));
}

#[test]
fn a_second_tab_takes_the_seat_and_the_first_is_told() {
    let mut room = Room::with_two_guests();
    room.duplicate(0, Line::GOOD);
    room.wait(3.0);
    assert_eq!(room.conditions(), [Ended(Ending::Replaced), Flying, Flying]);
}

#[test]
fn the_host_can_take_back_the_drone_of_a_guest_that_is_gone() {
    let mut room = Room::with_two_guests();
    room.cut(Who::Guest(0), Way::Both, 12.0);
    room.wait(8.0);
    assert!(!room.is_safe(1));
    let number = room.entries()[0].number;
    room.tell_host(ToHost::Forget(number));
    room.wait(2.0);
    assert!(room.is_safe(1) && room.entries().len() == 1);
    room.wait(5.0);
    assert!(room.is_safe(0) && room.is_safe(1), "it is not barred");
}

#[test]
fn with_no_host_nobody_shows_a_proof_for_longer_than_a_lease() {
    let mut room = Room::with_two_guests();
    room.close(Who::Host);
    room.wait(1.6);
    assert_eq!(room.conditions(), [Lost; 2]);
    assert!(!room.is_safe(0) && !room.is_safe(1));
}

#[test]
fn a_host_that_closes_the_room_says_so() {
    let mut room = Room::with_two_guests();
    room.tell_host(ToHost::Close);
    room.wait(0.1);
    assert_eq!(room.conditions(), [Ended(Ending::Closed); 2]);
}

#[test]
fn a_lossy_line_is_measured() {
    let mut room = Room::with_two_guests();
    room.connect(Who::Guest(0), Line { up_ms: [20.0; 2], down_ms: [30.0; 2], loss: 0.2 });
    room.wait(30.0);
    let [lossy, good] = room.entries() else { panic!() };
    assert!((0.1..0.3).contains(&lossy.loss) && good.loss == 0.0, "{lossy:?}");
    assert!((50.0..56.0).contains(&lossy.round_trip_ms.unwrap()), "{lossy:?}");
}
