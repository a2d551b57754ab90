//! Who gets a WebSocket, and where.

use reachbox_serve::{Origin, Site};
use reachbox_topics::Topic;

use crate::client::Client;
use crate::{PASS, name, site};

#[test]
fn without_rooms_there_is_no_broker() {
    let server = Site::new(".").serve().unwrap();
    assert_eq!(Client::upgrade(&server, &[]).err(), Some(404));
    assert_eq!(server.broker_url(), None);
    assert!(server.notes().is_empty());
}

#[test]
fn the_broker_is_under_the_mount_on_loopback() {
    let server = Site::new(".").under("class/demo").with_rooms().serve().unwrap();
    let port = server.address().port();
    assert_eq!(server.broker_url(), Some(format!("ws://127.0.0.1:{port}/class/demo/mqtt")));
    Client::host(&server, PASS).assert_connected();
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_where_it_is_told_to() {
    let server = site().with_rooms().listen([127, 0, 0, 2].into()).serve().unwrap();
    assert!(server.url().starts_with("http://127.0.0.2:"));
    Client::host(&server, PASS).assert_connected();
}

#[test]
fn the_subprotocol_is_mqtt() {
    let server = site().with_rooms().serve().unwrap();
    let refusal = |offer| Client::upgrade(&server, &[("sec-websocket-protocol", offer)]).err();
    assert_eq!(refusal("chat"), Some(400));
    assert_eq!(refusal("mqttv3.1, mqtt"), None);
}

#[test]
fn a_page_must_be_the_servers_own_or_be_named() {
    let named = ["https://Pages.example:443/", "http://lab.example:8080"];
    let origins = named.map(|origin| origin.parse().unwrap());
    let server = origins.into_iter().fold(site().with_rooms(), Site::allow_origin).serve().unwrap();
    for (origin, host, is_allowed) in [
        ("http://127.0.0.1:8080", "127.0.0.1:8080", true),
        ("http://localhost:8080", "localhost:8080", true),
        ("http://[::1]:8080", "[::1]:8080", true),
        ("http://192.0.2.7", "192.0.2.7", true),
        ("https://pages.example", "127.0.0.1:8080", true),
        ("http://lab.example:8080", "lab.example:8080", true),
        ("http://127.0.0.1:9090", "127.0.0.1:8080", false),
        ("https://127.0.0.1:8080", "127.0.0.1:8080", false),
        ("http://192.0.2.7:8080", "127.0.0.1:8080", false),
        ("http://pages.example", "127.0.0.1:8080", false),
        ("https://pages.example.other.example", "127.0.0.1:8080", false),
        ("null", "127.0.0.1:8080", false),
        // DNS rebinding makes both headers agree.
        ("http://other.example:8080", "other.example:8080", false),
        ("http://127.0.0.1.other.example", "127.0.0.1.other.example", false),
    ] {
        let refusal = Client::upgrade(&server, &[("origin", origin), ("host", host)]).err();
        assert_eq!(refusal, (!is_allowed).then_some(403), "{origin} at {host}");
    }
}

#[test]
fn an_origin_is_a_scheme_and_a_host_and_no_more() {
    for text in ["a.example", "null", "https://", "https://*.example", "https://a.example/site"] {
        assert!(text.parse::<Origin>().is_err(), "{text}");
    }
}

#[test]
fn a_dropped_server_closes_its_connections_and_another_takes_its_port() {
    let mut port = 0;
    for round in 0..3 {
        let server = site().with_rooms().port(port).serve().unwrap();
        port = server.address().port();
        assert!(!Client::connect(&server, "").subscribe(&name(Topic::Beat)));
        let mut host = Client::host(&server, PASS);
        let mut guest = Client::guest(&server, &name(Topic::Beat));
        host.publish(&name(Topic::Beat), &[round]);
        guest.assert_hears(&name(Topic::Beat), &[round]);
        drop(server);
        host.assert_closed();
        guest.assert_closed();
    }
}
