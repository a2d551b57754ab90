//! Takes the pictures of the README, the tour and `docs/rooms.md`. Run it with `cargo xtask screenshot`.
//!
//! It does what the tour tells its reader to do, so it fails if a step no longer works.

use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use reachbox_browser::{Browser, Engine, Key, Mosquitto, Rect};
use serde_json::json;

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs");
/// The space around a panel's text in a picture, in pixels.
const MARGIN: f64 = 12.0;

fn main() {
    let browser = Browser::open(Engine::Chromium);
    take_search(&browser);
    take_reach_sets(&browser);
    take_verdicts(&browser);
    take_new_route(&browser);
    take_false_claim(&browser);
    take_room(&browser);
}

fn take_search(browser: &Browser) {
    browser.goto("");
    // By then the fleet is at speed, and a and b are about to pass close by.
    pause_at(browser, 4.6);
    browser.screenshot(format!("{DOCS}/screenshot.png"));
}

fn take_reach_sets(browser: &Browser) {
    browser.goto("?scenario=head-on");
    pause_at(browser, 10.0);
    let middle = Rect::from_center_size(browser.centre("#map"), (680.0, 220.0));
    save(browser, "reach-sets", middle);
}

/// Goes on from [`take_reach_sets`], until the drones are close enough to shorten their proofs.
fn take_verdicts(browser: &Browser) {
    browser.click("#play");
    pause_at(browser, 13.6);
    let list = browser.rect("#agents").union(browser.rect(".inspector h2"));
    save(browser, "verdicts", list.inflate(MARGIN, MARGIN / 2.0));

    browser.click("#agents .verdict");
    wait_for_text(browser, "#why", "a will stay clear of b");
    let proof = browser.rect("#why .lead").union(browser.rect("#why .cuts"));
    save(browser, "why", proof.inflate(MARGIN, MARGIN / 2.0));

    browser.click("#back");
    browser.click("#play");
    wait_for_text(browser, "#agents", "uncertain about b");
    wait_for_text(browser, "#violations", "1 violation");
}

/// Goes on from [`take_verdicts`].
fn take_new_route(browser: &Browser) {
    browser.click("[aria-label='Reset']");
    wait_for_text(browser, "#violations", "0 violations");
    pause_at(browser, 1.0);
    browser.click("#agents li:nth-child(2) button");
    let centre = browser.centre("#map");
    let waypoint = browser.centre("[aria-label='Waypoint 1 of b']");
    browser.drag(waypoint, centre - (0.0, 230.0));
    browser.click("#play");
    pause_at(browser, 13.6);
    let routes = Rect::from_points(centre - (440.0, 250.0), centre + (440.0, 100.0));
    save(browser, "new-route", routes);

    browser.select("[name=speed]", "4×");
    browser.click("#play");
    run_to(browser, 30.0);
    assert_eq!(browser.text("#violations"), "0 violations");
}

fn take_false_claim(browser: &Browser) {
    browser.goto("?scenario=broken-clock&step=4");
    browser.click(".prediction:nth-of-type(2)");
    wait_for_text(browser, "#outcome", "false claim");
    save(browser, "false-claim", browser.rect(".dock"));
}

fn take_room(host: &Browser) {
    let broker = Mosquitto::start();
    let guests = [(); 2].map(|()| Browser::open(Engine::Chromium));
    host.goto("?scenario=search");
    let link = host.call("broker => reachbox.host({ broker })", &[json!(broker.url())]);
    for (guest, name) in guests.iter().zip(["Phone", "Laptop"]) {
        guest.goto(link.as_str().expect("a link"));
        wait_for_text(guest, "#status", "You control");
        guest.fill("#name", name);
        guest.press(Key::Tab);
        wait_for_text(host, "#guests", name);
    }
    run_to(host, 8.0);
    save(host, "room", host.rect(".dock"));
}

/// Waits until the run has been judged up to a simulated time.
fn run_to(browser: &Browser, seconds: f64) {
    let has_arrived = format!("(await reachbox.summary()).duration_s >= {seconds}");
    browser.wait_for(&format!("{seconds} s of the run"), || browser.eval(&has_arrived) == true);
}

fn pause_at(browser: &Browser, seconds: f64) {
    run_to(browser, seconds);
    browser.click("#play");
    wait_for_text(browser, "#play", "Play");
}

fn wait_for_text(browser: &Browser, css: &str, words: &str) {
    browser.wait_for(&format!("“{words}” in {css}"), || browser.text(css).contains(words));
}

/// Saves a part of the page as one of the manual's pictures.
fn save(browser: &Browser, name: &str, part: Rect) {
    let part = part.round();
    let clip = json!({
        "x": part.x0, "y": part.y0, "width": part.width(), "height": part.height(), "scale": 1,
    });
    let reply = browser.cdp("Page.captureScreenshot", json!({ "clip": clip }));
    let encoded = reply["data"].as_str().expect("the reply holds a picture");
    let png = BASE64_STANDARD.decode(encoded).expect("the picture is in base 64");
    fs::create_dir_all(format!("{DOCS}/pictures")).expect("could not make the folder");
    fs::write(format!("{DOCS}/pictures/{name}.png"), png).expect("could not write the picture");
}
