//! The guard, and faults triggered from the page.

use reachbox_scenario::BuiltIn;

use crate::faults::WATCH_WORKERS;
use crate::page::{HOVER, Page};

#[test]
fn when_a_real_worker_is_killed_in_flight_nobody_collides_and_it_rejoins() {
    let page = Page::open("?scenario=head-on");
    page.eval(WATCH_WORKERS);
    page.load(
        &BuiltIn::find("head-on").unwrap().text().replace("duration_s = 50", "duration_s = 3600"),
    );
    page.click("[name=guard]");
    page.set_speed("4×");
    page.run_to(6.0);

    page.eval("workers[1].terminate()");
    page.sees("#agents li:nth-child(1)", "uncertain about b");
    page.sees("#agents li:nth-child(2)", "worker failed");
    page.sees("#stuck", "Stuck: 1 for want of news.");
    page.pick_drone(1);
    page.sees("#guard-note", "It cannot go on, as b is silent.");
    // Unguarded, they would have met by now.
    page.run_to(30.0);
    assert_eq!(page.figure("/arrived"), 0.0);

    page.pick_drone(2);
    page.click("#restart");
    page.wait_for("both to arrive", || page.figure("/arrived") == 2.0);
    page.click("#tab-events");
    page.sees("#events", "Guard: b goes round a.");
    assert!(
        page.figure("/referee/min_distance") >= 100.0 && page.figure("/referee/violations") == 0.0
    );
    page.assert_sound();
}

#[test]
fn a_controller_is_typed_in_and_the_guard_overrules_it() {
    let lesson = BuiltIn::find("simplex").unwrap().text();
    let page = Page::with(lesson.split_once("[[lesson]]").unwrap().0);
    page.click("#tab-events");
    page.set_speed("4×");
    page.pick_drone(1);
    page.click("[name=guard]");
    page.click("details:has([name=control]) summary");
    page.set("control", "pitch = 1");
    page.sees(".error", "needs a law for each of `pitch`, `roll`");
    page.set("control", "pitch = 1\nroll = 0");
    page.push("Reset");
    page.sees("#events", "Guard: a overrules its controller for");
    assert_eq!(page.figure("/referee/violations"), 0.0);
    page.click("#tab-text");
    assert!(page.value("#text").contains(r#"control = { pitch = "1", roll = "0" }"#));
    page.assert_sound();
}

#[test]
fn a_triggered_fault_shows_on_the_timeline_and_in_the_log_and_joins_the_scenario() {
    let page = Page::with(HOVER);
    page.set_speed("2×");
    page.click("#tab-timeline");
    page.click("details:has(#trigger) summary");
    assert_eq!(page.pixels("#timeline", "violated"), 0);
    page.select("[name=fault]", "Crash the verifier");
    page.click("#trigger");
    page.sees_colour("#timeline", "violated");
    page.sees("#agents li:nth-child(1)", "verifier down");
    page.sees("#agents li:nth-child(2)", "uncertain about a");
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);

    page.select("[name=fault]", "Step the clock");
    page.click("#trigger");
    page.click("#tab-events");
    for news in [
        "Fault, verifier down: a.",
        "Fault over, verifier down: a.",
        "Clock fault: b got a set from a",
    ] {
        page.sees("#events", news);
    }
    page.click("#tab-text");
    assert!(page.value("#text").contains("kind = \"clock-step\""));
    page.click("#faults button");
    page.wait_for("one fault", || page.count("#faults li") == 1);
    page.assert_sound();
}
