//! When a room is open.

use reachbox_serve::BrokerLimits;
use reachbox_topics::Topic;

use crate::client::{Client, connect_packet};
use crate::{OTHER_PASS, PASS, SHORT, filter, name, patient, serve};

#[test]
fn a_second_host_evicts_the_first() {
    let server = serve(patient());
    let mut first = Client::host(&server, PASS);
    let mut guest = Client::guest(&server, &name(Topic::Beat));
    let mut second = Client::host(&server, PASS);
    first.assert_closed();
    second.publish(&name(Topic::Beat), b"second");
    guest.assert_hears(&name(Topic::Beat), b"second");
}

#[test]
fn guests_stay_while_the_host_reconnects() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let mut early = Client::guest(&server, &name(Topic::Beat));
    host.send(&[0xe0, 0]);
    host.assert_closed();
    let mut late = Client::guest(&server, &name(Topic::Beat));
    let mut host = Client::host(&server, PASS);
    host.publish(&name(Topic::Beat), b"back");
    early.assert_hears(&name(Topic::Beat), b"back");
    late.assert_hears(&name(Topic::Beat), b"back");
}

#[test]
fn an_abandoned_room_closes_and_leaves_nothing_to_the_next() {
    let server = serve(BrokerLimits { rooms: 1, host_grace: SHORT, ..patient() });
    let mut host = Client::host(&server, PASS);
    let mut guest = Client::guest(&server, &filter("#"));
    host.publish(&name(Topic::Beat), b"old");
    guest.assert_hears(&name(Topic::Beat), b"old");
    assert!(Client::try_connect(&server, &connect_packet(&OTHER_PASS.client_id())).is_err());
    drop(host);
    guest.assert_closed();
    assert!(!Client::connect(&server, "").subscribe(&filter("#")));

    let beat = Topic::Beat.name(OTHER_PASS.room());
    let mut host = Client::host(&server, OTHER_PASS);
    let mut guest = Client::guest(&server, &beat);
    host.publish(&beat, b"new");
    guest.assert_hears(&beat, b"new");
}

#[test]
fn a_room_with_its_host_outlasts_one_without() {
    let server = serve(BrokerLimits { host_grace: SHORT, ..patient() });
    let mut host = Client::host(&server, PASS);
    let other_host = Client::host(&server, OTHER_PASS);
    let mut other_guest = Client::guest(&server, &Topic::Beat.name(OTHER_PASS.room()));
    drop(other_host);
    other_guest.assert_closed();
    host.assert_connected();
}
