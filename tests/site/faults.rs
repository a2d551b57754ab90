//! Bad input and failing workers.

use serde_json::json;

use crate::page::{HOVER, Page};

/// Keeps each worker that the page makes from now on in `workers`.
pub(crate) const WATCH_WORKERS: &str =
    "void (window.workers = [], window.Worker = class extends Worker {
    constructor(...args) { super(...args); workers.push(this); }
})";

#[test]
fn a_bad_scenario_is_refused_with_its_place_and_the_last_one_runs_on() {
    let page = Page::with(HOVER);
    page.run_to(1.0);
    let refuse = "text => reachbox.load(text).then(() => 'loaded', error => error.message)";
    let crowd: String =
        (0..221).map(|n| format!("[[agents]]\nname = 'd{n}'\nstart = [0, 0]\n")).collect();
    for (text, message) in [
        (json!(format!("{HOVER}max_sped = 3")), "line 10, column 1: unknown key `max_sped`"),
        (json!(crowd), "at most 220 agents"),
    ] {
        assert!(page.call(refuse, &[text]).as_str().unwrap().contains(message));
        page.sees("#notice", message);
    }
    assert!(page.call(refuse, &[json!(7)]).as_str().unwrap().contains("takes the text"));
    assert!(page.figure("/duration_s") >= 1.0 && page.figure("/agents") == 2.0);
    page.run_for(1.0);
    page.assert_sound();
}

#[test]
fn an_unknown_built_in_is_named_as_text() {
    let page = Page::open("?scenario=%3Cb%3Enope");
    page.sees("#notice", "no built-in scenario “<b>nope”");
    assert_eq!(page.figure("/agents"), 8.0);
}

#[test]
fn a_killed_worker_is_reported_its_peer_turns_uncertain_and_it_can_be_restarted() {
    let page = Page::open("?scenario=head-on");
    page.eval(WATCH_WORKERS);
    page.load(HOVER);
    assert_eq!(page.eval("workers.length"), 2);
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);

    page.eval("workers[1].terminate()");
    page.sees("#agents li:nth-child(1)", "uncertain about b");
    page.sees("#agents li:nth-child(2)", "worker failed");
    page.run_for(1.0);
    assert!(page.figure("/periods/late") > 10.0);

    page.pick_drone(2);
    page.click("#restart");
    page.back();
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
    page.assert_sound();
}
