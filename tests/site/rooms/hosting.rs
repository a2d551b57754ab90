//! What a host and its guests can do.

use std::fs;

use reachbox_browser::{Engine, Program};
use serde_json::{Value, json};

use super::{Broker, Host, SQUARE, Seat};
use crate::page::{HOVER, Page};

const MARKUP: &str = "<img src=x id=made>";

#[test]
fn a_guest_flies_where_it_likes_under_the_hosts_rules() {
    let broker = Broker::embedded();
    let host = Host::open(Engine::Chromium, &broker, SQUARE);
    let seat = Seat::open(Engine::Chromium, &host.link);
    seat.sees("flying", "safe");
    seat.fill("#name", MARKUP);
    seat.press(reachbox_browser::Key::Tab);
    host.sees("#guests", MARKUP);
    assert_eq!(host.count("#made") + seat.count("#made"), 0);

    // A native guest heads straight for the browser's drone, and its guard stops it.
    let mut native = host.join_natively(&["--name", "Lab", "--guard", "on", "--to", "-150,-150"]);
    host.wait_for("the two to near each other", || host.figure("/referee/min_distance") < 200.0);

    host.pause();
    seat.sees("paused", "safe");
    assert_eq!(host.count("[name=speed]"), 0);
    host.set("safe_distance", "400");
    seat.sees("paused", "uncertain");
    host.set("safe_distance", "30");
    host.click("#play");
    seat.sees("flying", "safe");

    host.click("[name=guard-switch]");
    seat.wait_for("the switch to be taken away", || seat.count("#guard:disabled") == 1);
    native.signal("INT");
    assert_eq!(native.wait_for_exit(), Some(0));
    host.wait_for("the seat to be free", || host.seats().len() == 1);

    host.click("#room-trace");
    let trace = host.downloaded("square.jsonl");
    let records = trace.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let of_c = Vec::from_iter(records.filter(|record| record["agent"] == "c"));
    assert!(of_c.iter().any(|record| record["state"]["x"].as_f64().is_some_and(|x| x < 100.0)));
    assert!(of_c.iter().any(|record| record["safe"] == true));

    host.click("#close-room");
    seat.is_told("ended", "closed");
    host.wait_for("a run with no room", || host.summary().get("seats").is_none());
    host.run_to(1.0);
    host.assert_sound();
    assert_eq!(seat.console_errors(), [""; 0]);
}

#[test]
fn a_guest_steers_and_a_fault_that_the_host_injects_reaches_it() {
    let broker = Broker::embedded();
    let host = Host::open(Engine::Chromium, &broker, HOVER);
    let seat = Seat::open(Engine::Chromium, &host.link);
    seat.sees("flying", "safe");
    seat.click("#steer");
    let map = seat.rect("#map");
    seat.click_at((map.x0 + 0.1 * map.width(), map.center().y));
    host.wait_for("b to near a", || host.figure("/referee/min_distance") < 580.0);

    // Another scenario keeps the room, and its guests.
    host.load(&format!("{HOVER}[[faults]]\nkind = 'silence'\nagents = ['a']\nat_s = 6"));
    host.run_to(1.0);
    seat.sees("flying", "safe");
    host.run_to(9.0);
    seat.sees("flying", "uncertain");
    host.assert_sound();
}

#[test]
fn seats_are_added_as_people_come_and_a_removed_guest_stays_out() {
    let broker = Broker::embedded();
    let host = Host::open(Engine::Chromium, &broker, HOVER);
    let seat = Seat::open(Engine::Chromium, &host.link);
    seat.sees("flying", "safe");
    let mut rude = host.join_natively(&["--name", "Rude"]);
    let late = Program::reachbox(&["join", &host.link]);
    host.sees("#guests", "waits for a seat");
    host.click("#add-seat");
    late.wait_for_line("Flying c");
    host.click("[name=add-seats]");
    let _later = host.join_natively(&[]);
    host.sees_safe(4);

    host.push("Remove Rude");
    assert_eq!(rude.wait_for_exit(), Some(1));
    let mut again = Program::reachbox(&["join", &host.link]);
    again.wait_for_line("no longer opens the room");
    assert_eq!(again.wait_for_exit(), Some(1));

    // The others have the new link, so a reload still finds its seat.
    let link = host.value("#room-link");
    assert_ne!(link, host.link);
    seat.wait_for("the new link", || seat.url() == link);
    seat.reload();
    seat.sees("flying", "safe");
    assert_eq!(seat.text("#agent"), "b");
    host.sees_safe(4);

    // One that is away keeps the others uncertain, until the host takes its drone back.
    late.signal("STOP");
    host.sees_safe(0);
    host.click("#guests .take-back");
    host.sees_safe(4);
    host.assert_sound();

    let axe =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/dev/js/node_modules/axe-core/axe.min.js");
    for page in [&**host, &*seat] {
        page.call("source => void (0, eval)(source)", &[json!(fs::read_to_string(axe).unwrap())]);
        let faults = "(await axe.run()).violations.filter(fault => ['serious', 'critical'].includes(fault.impact))";
        assert_eq!(page.eval(&format!("{faults}.map(fault => fault.id)")), json!([]));
    }
}

#[test]
fn a_room_that_cannot_open_says_why_and_the_run_goes_on() {
    let page = Page::with(HOVER);
    page.run_to(1.0);
    let refusal = |options: Value| {
        let cause = page
            .call("options => reachbox.host(options).catch(error => error.message)", &[options]);
        cause.as_str().unwrap().to_owned()
    };
    assert!(refusal(json!({})).contains("reachbox serve --rooms"));
    assert!(refusal(json!({ "broker": "mqtt://127.0.0.1" })).contains("starts with ws://"));
    assert!(refusal(json!({ "broker": 1883 })).contains("as a string"));
    // The embedded broker refuses a page of another origin.
    let (_server, address) = Program::serve_rooms(0);
    let broker = address.replace("http", "ws") + "mqtt";
    assert!(refusal(json!({ "broker": broker })).contains("cannot be reached"));
    page.sees("#room-failure", "cannot be reached");
    assert!(page.figure("/duration_s") >= 1.0 && page.summary().get("seats").is_none());

    let seat = Seat::open(Engine::Chromium, "seat.html#room1=short");
    seat.is_told("bad-link", "cut short");
    let mut native = Program::reachbox(&["join", "http://127.0.0.1/seat.html"]);
    assert_eq!(native.wait_for_exit(), Some(2));
}

#[test]
fn a_single_tab_loads_and_stores_nothing_of_rooms() {
    let page = Page::open("");
    page.eval("await navigator.serviceWorker.ready");
    let fetched = "async () => {
        const stored = await Promise.all((await caches.keys()).map(async name => (await caches.open(name)).keys()));
        return [...performance.getEntriesByType('resource').map(entry => entry.name), ...stored.flat().map(file => file.url)];
    }";
    let fetched: Vec<String> = serde_json::from_value(page.call(fetched, &[])).unwrap();
    assert!(fetched.iter().any(|url| url.ends_with("importer_bg.wasm")), "{fetched:?}");
    assert!(
        !fetched.iter().any(|url| url.contains("party") || url.contains("seat")),
        "{fetched:?}"
    );
}
