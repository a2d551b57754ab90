//! Waypoint files, by button and by drop.

use reachbox_browser::Engine;
use reachbox_scenario::Scenario;

use crate::page::{HOVER, Page};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/import/tests/fixtures");

#[test]
fn a_chosen_plan_flies_and_says_what_was_left_out() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        page.upload("#file", std::fs::canonicalize(format!("{FIXTURES}/survey.plan")).unwrap());
        page.sees("#notice", "camera commands; rally points");
        page.sees("#agents", "survey");
        page.run_to(1.0);
        assert!(page.figure("/verdicts/local/safe") > 0.0, "its fences are checked");
        page.assert_sound();
    }
}

#[test]
fn dropped_files_make_one_mission_that_survives_a_reload() {
    let page = Page::with(HOVER);
    page.drop_files(&[
        ("<b>north.csv", "x;y\n0;50,5\n90;50,5"),
        ("south.csv", "y,x\n-50,0\n-50,90"),
    ]);
    page.sees("#agents", "<b>north");
    page.reload();
    page.sees("#agents", "south");
    page.click("#tab-text");
    let agents = Scenario::parse(&page.value("#text")).unwrap().agents;
    assert_eq!(
        [&agents[0].waypoints, &agents[1].waypoints],
        [&[[90.0, 50.5].into()], &[[90.0, -50.0].into()]]
    );
    page.assert_sound();
}

#[test]
fn a_bad_or_oversized_import_says_why_and_leaves_the_scenario() {
    let page = Page::with(HOVER);
    let crowd: String = (0..300).map(|n| format!("d{n},{n},0\nd{n},{n},9\n")).collect();
    for (text, message) in [
        ("x,y\n0,0\n1,north", "Nothing was imported. route.csv: line 3"),
        (&format!("agent,x,y\n{crowd}"), "at most 220 agents"),
        (&"x,y\n".repeat(1_100_000), "route.csv was not opened: the file is larger than 4 MiB"),
    ] {
        page.drop_files(&[("route.csv", text)]);
        page.sees("#notice", message);
        assert_eq!(page.figure("/agents"), 2.0);
    }
    page.assert_sound();
}
