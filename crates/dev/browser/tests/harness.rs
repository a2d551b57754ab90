//! The harness against a small page, in every engine.

use std::net::TcpStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use reachbox_browser::{Browser, Engine, Key, Mosquitto, Point, Pointer, Rect, Site};
use serde_json::json;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/page");

fn open(engine: Engine) -> Browser {
    let browser = Browser::serving(engine, &Site::new(PAGE).under("fixture"));
    browser.goto("");
    browser
}

/// Checks that the page has recorded these events, in this order, since the last check.
#[track_caller]
fn assert_saw(browser: &Browser, expected: &[&str]) {
    let events: Vec<String> = serde_json::from_value(browser.eval("events.splice(0)")).unwrap();
    let mut rest = events.iter();
    for event in expected {
        assert!(rest.any(|seen| seen == event), "no `{event}` in {events:#?}");
    }
}

fn reads(browser: &Browser) {
    browser.click("button");
    assert_eq!(browser.text("button"), "clicked");
    assert_eq!(browser.eval("[innerWidth, innerHeight]"), json!([1280, 720]));
    assert_eq!(browser.texts("text, a"), ["label", "Save"]);
    assert_eq!((browser.count("option"), browser.count("table")), (2, 0));
    assert_eq!(browser.attribute("#save", "download").as_deref(), Some("note.txt"));
    assert_eq!(browser.attribute("#save", "title"), None);
    assert_eq!(browser.rect("#pad"), Rect::new(0.0, 0.0, 400.0, 300.0));
    assert_eq!(browser.eval("{ a: await Promise.resolve(1) }"), json!({ "a": 1 }));
    assert_eq!(browser.call("async (a, b) => a + b", &[json!("`"), json!("'")]), "`'");
}

fn points(browser: &Browser) {
    browser.holding(&[Key::Shift], || browser.click_at(browser.centre("#pad")));
    assert_saw(browser, &["click 200,150 shift=true"]);
    browser.double_click_at((50.0, 60.0));
    assert_saw(browser, &["click 50,60 shift=false", "dblclick 50,60"]);
    browser.hover_at((5.0, 6.0));
    assert_saw(browser, &["pointermove mouse 5,6"]);
    browser.drag((10.0, 10.0), (90.0, 170.0));
    let drag = ["pointerdown mouse 10,10", "pointermove mouse 50,90", "pointerup mouse 90,170"];
    assert_saw(browser, &drag);
    browser.wheel((30.0, 40.0), -120);
    assert_saw(browser, &["wheel 30,40 -1"]);
    browser.tap_at((70.0, 80.0));
    assert_saw(browser, &["pointerdown touch 70,80", "pointerup touch 70,80"]);
    browser.drag_along(Pointer::Touch, &[Point::new(20.0, 20.0), Point::new(180.0, 100.0)]);
    assert_saw(browser, &["pointerdown touch 20,20", "pointerup touch 180,100"]);
}

fn types(browser: &Browser) {
    for (css, text) in [("#name", "A.x <= 2*b"), ("#amount", "-3.5"), ("#notes", "a\nb")] {
        browser.fill(css, text);
        assert_eq!(browser.value(css), text);
        browser.press(Key::Tab);
        assert_saw(browser, &[&format!("change {text}")]);
    }
    browser.fill("#name", "");
    assert_eq!(browser.value("#name"), "");
    browser.press_with(&[Key::Control], 'z');
    browser.press(Key::Escape);
    assert_saw(browser, &["keydown z control=true", "keydown Escape control=false"]);
    browser.select("#menu", "b");
    assert_saw(browser, &["change b"]);
}

fn moves_files(browser: &Browser) {
    browser.click("#save");
    assert_eq!(browser.downloaded("note.txt"), "saved");
    browser.upload("#file", browser.downloads().join("note.txt"));
    assert_eq!(browser.eval("file.files[0].text()"), "saved");
    let picture = browser.downloads().join("new/page.png");
    browser.screenshot(&picture);
    assert!(std::fs::read(picture).unwrap().starts_with(b"\x89PNG"));
}

fn navigates(browser: &Browser) {
    let first = browser.tab();
    assert_ne!(browser.new_tab(), first);
    browser.goto("/?second");
    assert!(browser.url().ends_with("/fixture/?second"));
    assert_eq!(browser.eval("[innerWidth, innerHeight]"), json!([1280, 720]));
    browser.switch_to(&first);
    assert_eq!(browser.eval("(window.mark = 1, location.search)"), "");
    browser.reload();
    assert_eq!(browser.eval("window.mark"), json!(null));
    browser.set_viewport(768, 1024);
    assert_eq!(browser.eval("[innerWidth, innerHeight]"), json!([768, 1024]));
}

/// One browser does everything, as starting it is most of the cost.
fn check(engine: Engine) {
    let browser = open(engine);
    for part in [reads, points, types, moves_files, navigates] {
        part(&browser);
    }
}

#[test]
fn drives_chromium() {
    check(Engine::Chromium);
}

#[test]
fn drives_firefox() {
    check(Engine::Firefox);
}

#[test]
fn chromium_offers_its_console_and_protocol() {
    let browser = open(Engine::Chromium);
    browser.eval("(console.warn('mild'), console.error('grave'))");
    let errors = browser.console_errors();
    assert!(matches!(&errors[..], [error] if error.contains("grave")), "{errors:?}");

    browser.eval(r#"void new Worker("data:text/javascript,console.error('from afar')")"#);
    browser.wait_for("the worker's error", || browser.console_errors().concat().contains("afar"));

    let dark = json!({ "features": [{ "name": "prefers-color-scheme", "value": "dark" }] });
    browser.cdp("Emulation.setEmulatedMedia", dark);
    assert_eq!(browser.eval("matchMedia('(prefers-color-scheme: dark)').matches"), true);
}

#[test]
fn failures_say_what_was_wanted_and_leave_a_screenshot() {
    fn complaint(action: impl FnOnce()) -> String {
        *catch_unwind(AssertUnwindSafe(action)).unwrap_err().downcast().unwrap()
    }
    let mut browser = open(Engine::Chromium);
    browser.set_patience(Duration::from_millis(100));
    assert!(complaint(|| browser.click("#absent")).contains("could not click `#absent`"));
    assert!(complaint(|| drop(browser.eval("Promise.reject(Error(6 * 7))"))).contains("42"));

    let downloads = browser.downloads();
    let message = complaint(move || browser.wait_for("a miracle", || false));
    assert_eq!(message, "Chromium waited 100ms for a miracle");
    assert!(!downloads.exists());
    let test = std::thread::current().name().unwrap().to_owned();
    let picture = format!("../../../target/screenshots/{test}-Chromium.png");
    std::fs::remove_file(picture).expect("the panic left a screenshot");
}

#[test]
fn mosquitto_stops_and_comes_back_on_the_same_port() {
    let mut mosquitto = Mosquitto::start();
    let address = mosquitto.url().replace("ws://", "");
    let is_listening = || TcpStream::connect(&address).is_ok();
    assert!(is_listening());
    let first_pid = mosquitto.pid();
    mosquitto.stop();
    assert!(!is_listening());
    mosquitto.restart();
    assert!(is_listening());
    assert_ne!(mosquitto.pid(), first_pid);
    drop(mosquitto);
    assert!(!is_listening());
}

#[test]
#[cfg(target_os = "linux")]
fn mosquitto_listens_on_loopback_only() {
    let mosquitto = Mosquitto::start();
    let port: u16 = mosquitto.url().rsplit(':').next().unwrap().parse().unwrap();
    let tables = ["/proc/net/tcp", "/proc/net/tcp6"].map(std::fs::read_to_string);
    let rows = tables.iter().flatten().flat_map(|table| table.lines());
    // A listening socket's state is 0A.
    let listeners = rows.filter(|row| row.split_whitespace().nth(3) == Some("0A"));
    let addresses = listeners.filter_map(|row| row.split_whitespace().nth(1));
    let on_port: Vec<_> = addresses.filter(|at| at.ends_with(&format!(":{port:04X}"))).collect();
    assert_eq!(on_port, [format!("0100007F:{port:04X}")]);
}
