//! How many rooms, connections and filters there may be, and for how long.

use mqttbytes::v4::{Connect, ConnectReturnCode};
use reachbox_serve::BrokerLimits;
use reachbox_topics::{HostPass, MAX_GUESTS, Topic};

use crate::client::{Client, connect_packet};
use crate::{PASS, SHORT, filter, name, patient, serve, wait_for};

#[test]
fn sixteen_rooms_may_be_open() {
    let server = serve(patient());
    let _hosts: Vec<_> = (0..16).map(|byte| Client::host(&server, HostPass([byte; 16]))).collect();
    let one_more = Client::try_connect(&server, &connect_packet(&HostPass([16; 16]).client_id()));
    assert_eq!(one_more.err(), Some(ConnectReturnCode::ServiceUnavailable));
    Client::host(&server, HostPass([0; 16])).assert_connected();
}

#[test]
fn a_full_room_takes_only_its_host_until_someone_leaves() {
    let server = serve(patient());
    let beat = name(Topic::Beat);
    let _host = Client::host(&server, PASS);
    let mut guests: Vec<_> = (0..MAX_GUESTS + 16).map(|_| Client::guest(&server, &beat)).collect();
    let mut one_more = Client::connect(&server, "");
    assert!(!one_more.subscribe(&beat));
    Client::host(&server, PASS).assert_connected();
    guests.pop();
    wait_for(|| one_more.subscribe(&beat));
}

#[test]
fn connections_are_capped() {
    let server = serve(BrokerLimits { connections: 2, ..patient() });
    let _host = Client::host(&server, PASS);
    let guest = Client::guest(&server, &name(Topic::Beat));
    assert_eq!(Client::upgrade(&server, &[]).err(), Some(503));
    drop(guest);
    wait_for(|| Client::upgrade(&server, &[]).is_ok());
}

#[test]
fn connections_in_no_room_are_capped() {
    let server = serve(BrokerLimits { connections_in_no_room: 2, ..patient() });
    let _host = Client::host(&server, PASS);
    let _silent = Client::open(&server);
    let mut guest = Client::connect(&server, "");
    assert_eq!(Client::upgrade(&server, &[]).err(), Some(503));
    assert!(guest.subscribe(&name(Topic::Beat)));
    assert!(Client::upgrade(&server, &[]).is_ok());
}

#[test]
fn filters_are_capped() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    for topic in Topic::all() {
        assert!(host.subscribe(&name(topic)));
    }
    assert!((0..100).any(|number| !host.subscribe(&filter(&format!("other/{number}")))));
}

#[test]
fn a_client_must_connect_in_time() {
    let server = serve(BrokerLimits { connect_within: SHORT, ..patient() });
    Client::open(&server).assert_closed();
}

#[test]
fn a_client_must_name_a_room_in_time() {
    let server = serve(BrokerLimits { enter_within: SHORT, ..patient() });
    let mut host = Client::host(&server, PASS);
    Client::connect(&server, "").assert_closed();
    host.assert_connected();
}

#[test]
fn a_client_that_is_silent_past_its_keep_alive_is_dropped() {
    let server = serve(patient());
    let mut without = Client::host(&server, PASS);
    let connect = Connect { keep_alive: 1, ..connect_packet("") };
    Client::try_connect(&server, &connect).unwrap().assert_closed();
    without.assert_connected();
}
