//! The broker here lets anyone publish anything, as an outside one may.

use reachbox_agent::Span;
use reachbox_room::{Bytes, Invitation, Report, Secret};
use reachbox_scenario::BuiltIn;
use reachbox_sim::{Account, Claim, Event, KeyedRng};

use super::*;

fn renamed(mut hello: Letter) -> Letter {
    let Message::Hello(said) = &mut hello.message else { panic!() };
    said.name = "Forged".to_owned();
    hello.sequence += 1_000;
    hello
}

fn last_beat(room: &Room) -> Letter {
    let mut letters = room.published().iter().map(|parcel| &*parcel.letter);
    letters.rfind(|letter| letter.topic == Topic::Beat).unwrap().clone()
}

#[test]
fn without_the_secret_nobody_joins() {
    let mut room = Room::with_two_guests();
    let guessed = Invitation { secret: Secret(Bytes([0; 16])), ..room.host().invitation() };
    let stranger = room.join_by(guessed, Clocks::starting_at(0.0), Line::GOOD);
    room.wait(2.0);
    let mut hello = room.last_of(0, Topic::Hello);
    hello.sender.key = room.guest(stranger).identity().key();
    hello.secret = Some(guessed.secret);
    room.forge(stranger, hello.clone());
    room.wait(0.5);
    assert_eq!((room.entries().len(), room.guest(stranger).condition()), (2, Joining));

    hello.secret = Some(room.host().invitation().secret);
    room.forge(stranger, hello);
    room.wait(0.5);
    assert_eq!(room.entries().len(), 3, "the secret was all that it lacked");
}

#[test]
fn no_payload_shows_a_name() {
    let mut room = Room::with_two_guests();
    room.as_guest(0, |guest, _| guest.set_name("Wilhelmina"));
    room.wait(1.0);
    assert_eq!(room.entries()[0].name, "Wilhelmina");
    let mut payloads = room.published().iter().flat_map(|parcel| &parcel.payload);
    assert!(!payloads.any(|payload| payload.windows(10).any(|bytes| bytes == b"Wilhelmina")));
}

#[test]
fn a_guest_cannot_speak_for_another_or_for_the_host() {
    let mut room = Room::with_two_guests();
    let hello = renamed(room.last_of(1, Topic::Hello));
    room.forge(0, hello);
    let mut beat = last_beat(&room);
    let Message::Beat(said) = &mut beat.message else { panic!() };
    said.is_closed = true;
    beat.sequence += 1_000;
    room.forge(0, beat.clone());
    let own = room.last_of(0, Topic::Hello).sender;
    room.forge(0, Letter { sender: own, ..beat.clone() });
    room.wait(0.5);
    assert_eq!((room.conditions(), &*room.entries()[1].name), (vec![Flying; 2], "Guest 2"));

    let parcel = Parcel::sealed(beat, room.host());
    room.publish(&parcel);
    room.wait(0.1);
    assert_eq!(room.conditions(), [Ended(Ending::Closed); 2], "the key was all that it lacked");
}

#[test]
fn a_guest_cannot_pass_off_a_set_as_that_of_another_seat() {
    let mut room = Room::hovering(3);
    for _ in 0..3 {
        room.admit();
    }
    room.cut(Who::Guest(1), Way::Up, 5.0);
    room.wait(0.5);
    let own = room.last_of(0, Topic::GuestSets).sender;
    let unheard = room.last_of(1, Topic::GuestSets);
    let Message::Set(posted) = &unheard.message else { panic!() };
    let id = posted.envelope.set;
    let holds_it = |room: &Room| room.guest(2).sight().unwrap().sets.iter().any(|set| set.id == id);
    room.forge(0, Letter { sender: own, sequence: 9_999, ..unheard.clone() });
    room.wait(0.1);
    assert!(!holds_it(&room));
    room.forge(1, unheard);
    room.wait(0.1);
    assert!(holds_it(&room), "its own guest can send it");
}

#[test]
fn a_replay_of_all_that_was_ever_said_changes_nothing() {
    let mut room = Room::with_two_guests();
    room.as_host(|session, now_ms| session.pause(now_ms));
    room.wait(1.0);
    room.as_host(|session, now_ms| session.play(now_ms));
    room.close(Who::Guest(0));
    let again = room.duplicate(0, Line::GOOD);
    let leaver = room.admit();
    room.as_guest(leaver, |guest, device| guest.leave(device));
    room.wait(3.0);
    let plan = room.session().plan().clone();
    let said = room.published().to_vec();
    for _ in 0..5 {
        for parcel in &said {
            room.publish(parcel);
        }
        room.wait(0.1);
        assert!(room.is_safe(again) && room.is_safe(1));
    }
    room.wait(1.0);
    assert_eq!(room.entries().len(), 2);
    assert!(std::rc::Rc::ptr_eq(&plan, room.session().plan()));
}

#[test]
fn a_replay_from_before_a_guest_came_back_is_not_counted_against_it() {
    let mut room = Room::with_two_guests();
    room.wait(120.0);
    let said = room.published().iter().filter(|parcel| parcel.letter.topic != Topic::Hello);
    let said = Vec::from_iter(said.cloned());
    let number = room.entries()[0].number;
    // With no seat to take, it sends no newer set or report.
    for agent in [0, 2] {
        room.edit(|scenario| scenario.agents[agent].control_period_ms = 20.0);
    }
    room.wait(0.5);
    room.tell_host(ToHost::Forget(number));
    room.wait(1.0);
    for parcel in &said {
        room.publish(parcel);
    }
    room.wait(1.0);
    assert_eq!(room.conditions(), [Waiting, Flying]);
}

#[test]
fn a_replay_does_not_undo_taking_a_drone_back() {
    let mut room = Room::with_two_guests();
    room.close(Who::Guest(0));
    room.wait(2.0);
    let number = room.entries()[0].number;
    room.tell_host(ToHost::Forget(number));
    let hello = room.last_of(0, Topic::Hello);
    room.forge(0, hello);
    room.wait(1.0);
    assert_eq!(room.entries().len(), 1);
}

#[test]
fn a_removed_guest_cannot_come_back_or_read_on_and_the_rest_fly_on() {
    let mut room = Room::with_two_guests();
    let old_link = room.host().invitation();
    let number = room.entries()[0].number;
    room.tell_host(ToHost::Remove(number));
    let again = room.join_by(old_link, Clocks::starting_at(0.0), Line::GOOD);
    room.wait(2.0);
    let out = Ended(Ending::Uninvited);
    assert_eq!(room.conditions(), [out, Flying, out]);
    assert!(room.is_safe(1) && room.guest(1).invitation() == room.host().invitation());
    assert_ne!(last_beat(&room).secret, Some(old_link.secret));

    // A program that does not give up gets no further.
    let mut hello = room.last_of(1, Topic::Hello);
    hello.sender.key = room.guest(again).identity().key();
    hello.secret = Some(old_link.secret);
    room.forge(again, hello);
    room.wait(0.5);
    assert_eq!(room.entries().len(), 1);
}

#[test]
fn one_who_leaves_just_before_it_is_removed_loses_the_link_too() {
    let mut room = Room::with_two_guests();
    let old_link = room.host().invitation();
    let number = room.entries()[0].number;
    room.as_guest(0, |guest, device| guest.leave(device));
    room.wait(0.1);
    room.tell_host(ToHost::Remove(number));
    assert_ne!(room.host().invitation(), old_link);
}

#[test]
fn a_guest_that_is_away_while_the_link_changes_gets_the_new_one() {
    let mut room = Room::with_two_guests();
    room.cut(Who::Guest(0), Way::Both, 5.0);
    room.tell_host(ToHost::ChangeLink);
    room.tell_host(ToHost::ChangeLink);
    room.wait(8.0);
    assert!(room.is_safe(0) && room.is_safe(1));
}

#[test]
fn a_guest_that_passes_a_limit_is_dropped_and_the_rest_fly_on() {
    for (letters, name_bytes) in [(1_100, 1), (1, 70_000)] {
        let mut room = Room::with_two_guests();
        let mut hello = room.last_of(0, Topic::Hello);
        let Message::Hello(said) = &mut hello.message else { panic!() };
        said.name = "x".repeat(name_bytes);
        for _ in 0..letters {
            hello.sequence += 10;
            room.forge(0, hello.clone());
        }
        room.wait(2.0);
        let again = room.duplicate(0, Line::GOOD);
        room.wait(6.0);
        assert_eq!([0, again].map(|it| room.guest(it).condition()), [Ended(Ending::Dropped); 2]);
        assert!(room.is_safe(1) && room.entries().len() == 1);
    }
}

#[test]
fn new_streams_are_let_in_at_a_bounded_rate() {
    let mut room = Room::with_two_guests();
    room.close(Who::Guest(0));
    room.wait(0.3);
    let mut hello = room.last_of(0, Topic::Hello);
    let before = room.entries()[0].seat.clone().unwrap().1.0;
    // Each stream hears a later beat than the one before it says that it has.
    for stream in 0..500u64 {
        hello.sender.stream = Bytes(stream.to_le_bytes());
        for (sequence, last_beat) in [(1, last_beat(&room).sequence), (2, 0)] {
            let Message::Hello(said) = &mut hello.message else { panic!() };
            said.last_beat = last_beat;
            room.forge(0, Letter { sequence, ..hello.clone() });
        }
    }
    room.wait(0.5);
    let seatings = room.entries()[0].seat.clone().unwrap().1.0 - before;
    assert!((70..=85).contains(&seatings), "{seatings}");
}

#[test]
fn a_guest_of_another_release_or_version_is_told_so() {
    let changes: [fn(&mut Message); 2] = [
        |message| *message = Message::Foreign(2),
        |message| {
            let Message::Beat(beat) = message else { panic!() };
            beat.release = "another".to_owned();
        },
    ];
    for change in changes {
        let mut room = Room::with_two_guests();
        let mut beat = last_beat(&room);
        beat.sequence += 1_000;
        change(&mut beat.message);
        let parcel = Parcel::sealed(beat, room.host());
        room.publish(&parcel);
        room.wait(0.1);
        assert_eq!(room.conditions(), [Ended(Ending::Release); 2]);
    }
}

#[test]
fn a_damaged_payload_is_passed_over() {
    let mut room = Room::with_two_guests();
    let parcel = Parcel::sealed(renamed(room.last_of(0, Topic::Hello)), room.guest(0));
    let whole = parcel.payload.clone().unwrap();
    for place in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[place] ^= 1;
        for payload in [flipped, whole[..place].to_vec()] {
            room.publish(&Parcel { payload: Some(payload), ..parcel.clone() });
        }
    }
    room.wait(0.3);
    assert_eq!(room.entries()[0].name, "Guest 1");
    room.publish(&parcel);
    room.wait(0.3);
    assert_eq!(room.entries()[0].name, "Forged");
}

/// How many of these copies of a guest's last safe verdict the host's referee leaves unjudged.
fn unjudged_of(reports: u32, copies: usize, change: impl Fn(&mut Claim)) -> u64 {
    let mut room = Room::with_two_guests();
    let mut letter = room.last_of(0, Topic::Report);
    let Message::Report(Report { accounts, until, .. }) = &mut letter.message else { panic!() };
    let plan = room.session().plan();
    let account = accounts.iter().rfind(|account| account.is_safe_claim()).unwrap().clone();
    let Some(Event::Claimed(mut claim)) = account.vetted(plan, &plan.members[2], *until) else {
        panic!()
    };
    claim.at = *until + Span::from_secs(0.5);
    change(&mut claim);
    *accounts = vec![Account::from(Event::Claimed(claim)); copies];
    for _ in 0..reports {
        letter.sequence += 10;
        room.forge(0, letter.clone());
    }
    room.wait(0.01);
    room.findings().unjudged
}

#[test]
fn verdicts_that_would_only_keep_the_page_busy_are_left_unjudged() {
    assert_eq!(unjudged_of(2, 500, |_| ()), 0);
    assert!(unjudged_of(20, 500, |_| ()) > 6_000);
    assert_eq!(unjudged_of(1, 5, |claim| claim.until = claim.at + Span::from_secs(600.0)), 5);
    let lengthen = |claim: &mut Claim| {
        let set = claim.finding.sets[0];
        claim.finding.sets.resize(100, set);
    };
    assert_eq!(unjudged_of(1, 5, lengthen), 5);
}

#[test]
fn no_nonsense_in_a_report_breaks_the_host() {
    let scenario = Scenario::parse(BuiltIn::find("mixed-fleet").unwrap().text()).unwrap();
    let mut room = Classroom::open(scenario, Clocks::starting_at(0.0), Line::GOOD);
    room.seals = false;
    for _ in 0..3 {
        // What is forged here overtakes what the guest really said.
        room.join(Clocks::starting_at(0.0), Line { up_ms: [60.0; 2], ..Line::GOOD });
    }
    let mut rng = KeyedRng::new(1, &[]);
    let mut below = |end: usize| rng.between(0.0, end as f64) as usize;
    let mut forged = 0;
    for step in 1..=6_000 {
        let seen = room.published().len();
        room.wait(0.05);
        for parcel in Vec::from(&room.published()[seen..]) {
            let Message::Report(report) = &parcel.letter.message else { continue };
            let mut bytes = postcard::to_allocvec(report).unwrap();
            for _ in 0..=below(3) {
                let place = below(bytes.len());
                let huge = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01];
                match below(4) {
                    0 => _ = bytes.splice(place..=place, huge),
                    1 => bytes[place] = 0xff,
                    _ => bytes[place] ^= 1 << below(8),
                }
            }
            let Ok(report) = postcard::from_bytes(&bytes) else { continue };
            let letter =
                Letter { message: Message::Report(report), ..Letter::clone(&parcel.letter) };
            room.publish(&Parcel { letter: letter.into(), payload: None });
            forged += 1;
        }
        if step % 200 == 0 {
            assert!(room.session().summary().duration_s > 5.0, "the referee is held up");
            room.restart();
        }
    }
    assert!(forged > 1_000, "{forged}");
}
