//! What subscribers get.

use mqttbytes::QoS;
use mqttbytes::v4::{
    Connect, LastWill, Packet, PubAck, PubComp, PubRec, PubRel, Publish, UnsubAck, Unsubscribe,
};
use reachbox_topics::Topic;

use crate::client::{Client, connect_packet, encode, publish_packet};
use crate::{PASS, filter, name, patient, serve};

#[test]
fn a_full_class_hears_every_set_in_order() {
    let server = serve(patient());
    let sets = name(Topic::GuestSets);
    let _host = Client::host(&server, PASS);
    let mut guests: Vec<_> = (0..30).map(|_| Client::guest(&server, &sets)).collect();
    for round in 0..20 {
        for (sender, guest) in guests.iter_mut().enumerate() {
            guest.publish(&sets, &[sender as u8, round].repeat(250));
        }
    }
    for guest in &mut guests {
        let mut next_rounds = [0; 30];
        for _ in 0..30 * 20 {
            let payload = guest.next_message().payload;
            let next_round = &mut next_rounds[usize::from(payload[0])];
            assert_eq!(payload[1], *next_round);
            *next_round += 1;
        }
    }
}

#[test]
fn packets_may_span_and_share_frames() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let mut guest = Client::guest(&server, &filter("host/#"));
    let names: Vec<_> = Topic::all().filter(|topic| topic.is_the_hosts()).map(name).collect();
    let bytes: Vec<_> = names.iter().flat_map(|name| publish_packet(name, b"in order")).collect();
    for frame_size in [1, 97, bytes.len()] {
        bytes.chunks(frame_size).for_each(|frame| host.send(frame));
        names.iter().for_each(|name| guest.assert_hears(name, b"in order"));
    }
}

#[test]
fn overlapping_filters_give_one_copy_until_the_last_is_removed() {
    let server = serve(patient());
    let beat = name(Topic::Beat);
    let seats = name(Topic::Seats);
    let mut host = Client::host(&server, PASS);
    let mut guest = Client::guest(&server, &seats);
    assert_eq!(guest.subscribe_all(&[&beat, &beat, &filter("+/beat")]), [true; 3]);
    for removed in [beat.clone(), "never/added".into(), filter("+/beat")] {
        host.publish(&beat, b"once");
        guest.assert_hears(&beat, b"once");
        let unsubscribe = Unsubscribe { pkid: 3, topics: vec![removed] };
        guest.send(&encode(|bytes| unsubscribe.write(bytes)));
        assert_eq!(guest.next(), Some(Packet::UnsubAck(UnsubAck::new(3))));
    }
    host.publish(&beat, b"unheard");
    host.publish(&seats, b"heard");
    guest.assert_hears(&seats, b"heard");
}

#[test]
fn a_new_subscription_gets_nothing_older_even_if_retained() {
    let server = serve(patient());
    let beat = name(Topic::Beat);
    let mut host = Client::host(&server, PASS);
    let mut early = Client::guest(&server, &beat);
    let mut widening = Client::guest(&server, &name(Topic::Seats));
    let retained = Publish { retain: true, ..Publish::new(&beat, QoS::AtMostOnce, "old") };
    host.send(&encode(|bytes| retained.write(bytes)));
    host.assert_connected();
    assert!(widening.subscribe(&beat));
    let mut late = Client::guest(&server, &beat);
    host.publish(&beat, b"new");
    early.assert_hears(&beat, b"old");
    for guest in [&mut early, &mut widening, &mut late] {
        guest.assert_hears(&beat, b"new");
    }
}

#[test]
fn no_will_and_no_session_is_kept() {
    let server = serve(patient());
    let hello = name(Topic::Hello);
    let mut host = Client::host(&server, PASS);
    assert!(host.subscribe(&hello));
    let last_will = Some(LastWill::new(&hello, "will", QoS::AtMostOnce, false));
    let connect = Connect { clean_session: false, last_will, ..connect_packet("guest") };
    let mut guest = Client::try_connect(&server, &connect).unwrap();
    assert!(guest.subscribe(&name(Topic::Beat)));
    guest.send(&[0xff]);
    guest.assert_closed();

    let mut guest = Client::try_connect(&server, &connect).unwrap();
    assert!(guest.subscribe(&name(Topic::Seats)));
    host.publish(&name(Topic::Beat), b"unheard");
    host.publish(&name(Topic::Seats), b"heard");
    guest.assert_hears(&name(Topic::Seats), b"heard");
    guest.publish(&hello, b"alive");
    host.assert_hears(&hello, b"alive");
}

#[test]
fn a_higher_qos_is_acknowledged_and_passed_on_at_zero() {
    let server = serve(patient());
    let beat = name(Topic::Beat);
    let mut host = Client::host(&server, PASS);
    let mut guest = Client::guest(&server, &beat);
    for (qos, answer) in [
        (QoS::AtLeastOnce, Packet::PubAck(PubAck::new(300))),
        (QoS::ExactlyOnce, Packet::PubRec(PubRec::new(300))),
    ] {
        let publish = Publish { pkid: 300, ..Publish::new(&beat, qos, "sure") };
        host.send(&encode(|bytes| publish.write(bytes)));
        assert_eq!(host.next(), Some(answer));
        guest.assert_hears(&beat, b"sure");
    }
    host.send(&encode(|bytes| PubRel::new(300).write(bytes)));
    assert_eq!(host.next(), Some(Packet::PubComp(PubComp::new(300))));
}

#[test]
fn guests_that_come_and_go_under_load_leave_the_router_running() {
    let server = serve(patient());
    let beat = name(Topic::Beat);
    let burst = publish_packet(&beat, b"load").repeat(300);
    let mut host = Client::host(&server, PASS);
    for _ in 0..50 {
        let mut guest = Client::guest(&server, &beat);
        host.send(&burst);
        guest.assert_hears(&beat, b"load");
    }
    let mut guest = Client::guest(&server, &name(Topic::Seats));
    host.publish(&name(Topic::Seats), b"calm");
    guest.assert_hears(&name(Topic::Seats), b"calm");
}
