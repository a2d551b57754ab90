//! Who may subscribe and publish to what.

use mqttbytes::v4::{Connect, Login};
use reachbox_topics::{HostPass, Topic};

use crate::client::{Client, connect_packet};
use crate::{OTHER_PASS, PASS, filter, name, patient, serve};

#[test]
fn any_client_may_follow_an_open_room() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    for client_id in ["", "watcher", "$a/+/#", "reachbox-host-none"] {
        let login = Some(Login::new("anyone", "anything"));
        let connect = Connect { login, ..connect_packet(client_id) };
        let mut guest = Client::try_connect(&server, &connect).unwrap();
        assert!(guest.subscribe(&filter("#")));
        host.publish(&name(Topic::Orders(200)), b"go");
        guest.assert_hears(&name(Topic::Orders(200)), b"go");
    }
}

#[test]
fn a_filter_must_spell_out_an_open_room() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let mut guest = Client::connect(&server, "guest");
    let refused = [
        "",
        "#",
        "+/+/host/beat",
        "reachbox/#",
        "reachbox/+/host/beat",
        "$SYS/#",
        &format!("$share/group/{}", name(Topic::Beat)),
        &format!("reachbox/{}", PASS.room()),
        &filter("#/beat"),
        &filter("host/b+"),
        &filter(&"long".repeat(100)),
        &Topic::Beat.name(OTHER_PASS.room()),
    ];
    assert_eq!(guest.subscribe_all(&refused), [false; 12]);
    assert_eq!(guest.subscribe_all(&["#", &name(Topic::Seats)]), [false, true]);
    host.publish(&name(Topic::Beat), b"unheard");
    host.publish(&name(Topic::Seats), b"heard");
    guest.assert_hears(&name(Topic::Seats), b"heard");
}

#[test]
fn a_connection_keeps_to_its_first_room() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    let _other_host = Client::host(&server, OTHER_PASS);
    let elsewhere = Topic::Hello.name(OTHER_PASS.room());
    let mut listener = Client::guest(&server, &elsewhere);
    let mut subscriber = Client::guest(&server, &name(Topic::Beat));
    let mut publisher = Client::connect(&server, "");
    publisher.publish(&name(Topic::Hello), b"here");
    for client in [&mut host, &mut subscriber, &mut publisher] {
        assert!(!client.subscribe(&elsewhere));
        client.publish(&elsewhere, b"unheard");
        client.assert_closed();
    }
    listener.publish(&elsewhere, b"heard");
    listener.assert_hears(&elsewhere, b"heard");
}

#[test]
fn a_client_id_evicts_only_within_its_room() {
    let server = serve(patient());
    let _hosts = [PASS, OTHER_PASS].map(|pass| Client::host(&server, pass));
    let enter = |pass: HostPass| {
        let mut guest = Client::connect(&server, "twin");
        assert!(guest.subscribe(&Topic::Beat.name(pass.room())));
        guest
    };
    let mut first = enter(PASS);
    let mut elsewhere = enter(OTHER_PASS);
    first.assert_connected();
    let mut second = enter(PASS);
    first.assert_closed();
    second.assert_connected();
    elsewhere.assert_connected();
}

#[test]
fn a_guest_publishes_only_on_the_topics_of_guests() {
    let server = serve(patient());
    let mut host = Client::host(&server, PASS);
    assert!(host.subscribe(&filter("#")));
    let the_hosts = Topic::all().filter(|topic| topic.is_the_hosts()).take(6).map(name);
    let unknown = ["guest/other", "guest/+", "#", "guest/hello/"].map(filter);
    let outside = [String::new(), "é".into(), Topic::Hello.name(OTHER_PASS.room())];
    for name in the_hosts.chain(unknown).chain(outside) {
        let mut guest = Client::connect(&server, "");
        guest.publish(&name, b"unheard");
        guest.assert_closed();
    }
    for name in [Topic::Hello, Topic::Report, Topic::GuestSets].map(name) {
        let mut guest = Client::connect(&server, "");
        guest.publish(&name, b"heard");
        host.assert_hears(&name, b"heard");
    }
    host.publish(&name(Topic::Beat), b"heard");
    host.assert_hears(&name(Topic::Beat), b"heard");
}
