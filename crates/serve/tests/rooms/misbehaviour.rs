//! Clients that send too much or nonsense, or read nothing.

use mqttbytes::QoS;
use mqttbytes::v4::{ConnAck, ConnectReturnCode, Packet, Subscribe, Unsubscribe};
use reachbox_serve::BrokerLimits;
use reachbox_topics::{GUEST_LIMITS, HOST_LIMITS, Topic};
use tungstenite::Message;

use crate::client::{Client, PINGREQ, connect_packet, encode, publish_packet};
use crate::{PASS, SHORT, filter, name, patient, serve, wait_for};

/// Has a guest do something, and checks that it alone is dropped.
#[track_caller]
fn assert_dropped(misbehave: impl FnOnce(&mut Client)) {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let mut bystander = Client::guest(&server, &name(Topic::Beat));
    let mut guest = Client::guest(&server, &name(Topic::Beat));
    misbehave(&mut guest);
    while guest.next().is_some() {}
    host.publish(&name(Topic::Beat), b"on");
    bystander.assert_hears(&name(Topic::Beat), b"on");
}

#[test]
fn a_payload_may_be_as_large_as_its_senders_limit() {
    let server = serve(patient());
    let sets = name(Topic::GuestSets);
    let host = Client::host(&server, PASS);
    let mut listener = Client::guest(&server, &sets);
    let guest = Client::connect(&server, "");
    for (mut sender, limits) in [(guest, GUEST_LIMITS), (host, HOST_LIMITS)] {
        let largest = vec![7; limits.message_bytes];
        sender.publish(&sets, &largest);
        listener.assert_hears(&sets, &largest);
        sender.publish(&sets, &vec![7; limits.message_bytes + 1]);
        sender.assert_closed();
    }
}

#[test]
fn a_flood_of_any_kind_ends_its_connection() {
    let report = name(Topic::Report);
    let subscribe = Subscribe { pkid: 1, ..Subscribe::new(&report, QoS::AtMostOnce) };
    for packet in
        [publish_packet(&report, b""), PINGREQ.into(), encode(|bytes| subscribe.write(bytes))]
    {
        assert_dropped(|guest| guest.send(&packet.repeat(20_000)));
    }
    let large = publish_packet(&report, &vec![0; GUEST_LIMITS.message_bytes]);
    for frame in [Message::binary(large), Message::binary(Vec::new()), Message::Pong("".into())] {
        assert_dropped(|guest| {
            wait_for(|| (0..500).any(|_| guest.socket.send(frame.clone()).is_err()))
        });
    }
}

#[test]
fn a_host_may_send_more_than_a_guest() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    host.send(&publish_packet(&name(Topic::Beat), b"").repeat(5_000));
    host.assert_connected();
}

#[test]
fn a_malformed_packet_ends_its_connection() {
    let second_connect = encode(|bytes| connect_packet("again").write(bytes));
    let packets: [&[u8]; 11] = [
        &[0x00, 0],
        &[0xf0, 0],
        &[0xc1, 0],
        &[0x30, 0xff, 0xff, 0xff, 0xff, 0x7f],
        &[0x30, 0xff, 0xff, 0xff, 0x7f],
        &[0x30, 2, 0xff, 0xff],
        &[0x36, 5, 0, 1, b'a', 0, 1],
        &[0x82, 2, 0, 1],
        &[0xa2, 1, 0],
        &[0x40, 2, 0, 1],
        &second_connect,
    ];
    for packet in packets {
        assert_dropped(|guest| guest.send(packet));
    }
    assert_dropped(|guest| guest.socket.send(Message::text("hello")).unwrap());
}

#[test]
fn no_damaged_packet_stops_the_broker() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let subscribe = Subscribe { pkid: 1, ..Subscribe::new(filter("+/sets"), QoS::AtMostOnce) };
    let unsubscribe = Unsubscribe { pkid: 2, topics: vec![filter("+/sets")] };
    let conversation = [
        encode(|bytes| connect_packet("guest").write(bytes)),
        encode(|bytes| subscribe.write(bytes)),
        publish_packet(&name(Topic::GuestSets), b"set"),
        encode(|bytes| unsubscribe.write(bytes)),
    ]
    .concat();
    for index in 0..conversation.len() {
        for mask in [0x01, 0x20, 0x80] {
            let mut damaged = conversation.clone();
            damaged[index] ^= mask;
            let mut guest = Client::open(&server);
            guest.send(&damaged);
            let _ = guest.socket.close(None);
            while guest.socket.read().is_ok() {}
        }
    }
    assert!(host.subscribe(&name(Topic::Beat)));
    host.publish(&name(Topic::Beat), b"on");
    host.assert_hears(&name(Topic::Beat), b"on");
}

#[test]
fn the_first_packet_must_be_a_connect_of_mqtt_3_1_1() {
    let server = serve(patient());
    let mut hasty = Client::open(&server);
    hasty.send(&PINGREQ);
    hasty.assert_closed();

    let version_5 = b"\x10\x0d\0\x04MQTT\x05\x02\0\0\0\0\0".as_slice();
    let version_3_1 = b"\x10\x0f\0\x06MQIsdp\x03\x02\0\0\0\x01a".as_slice();
    for connect in [version_5, version_3_1] {
        let mut client = Client::open(&server);
        client.send(connect);
        let refusal = ConnAck::new(ConnectReturnCode::RefusedProtocolVersion, false);
        assert_eq!(client.next(), Some(Packet::ConnAck(refusal)));
        client.assert_closed();
    }
}

#[test]
fn a_client_that_does_not_read_loses_messages_and_stalls_nobody() {
    const SENT: usize = 100;
    let server = serve(patient());
    let state = name(Topic::State);
    let large = vec![0; HOST_LIMITS.message_bytes];
    let mut host = Client::host(&server, PASS);
    let mut idle = Client::guest(&server, &state);
    let mut reader = Client::guest(&server, &state);
    for _ in 0..SENT {
        host.publish(&state, &large);
        assert_eq!(reader.next_message().payload.len(), large.len());
    }
    let kept = (0..).take_while(|_| {
        host.publish(&state, b"");
        !idle.next_message().payload.is_empty()
    });
    assert!(kept.count() < SENT);
}

#[test]
fn a_client_that_never_reads_loses_its_place() {
    let server = serve(BrokerLimits { guests_per_room: 1, write_within: SHORT, ..patient() });
    let state = name(Topic::State);
    let mut host = Client::host(&server, PASS);
    let _idle = Client::guest(&server, &state);
    let mut next = Client::connect(&server, "");
    wait_for(|| {
        host.publish(&state, &vec![0; 150_000]);
        next.subscribe(&name(Topic::Beat))
    });
}
