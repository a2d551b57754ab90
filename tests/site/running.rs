//! Watching a run.

use reachbox_browser::Engine;
use reachbox_scenario::BuiltIn;

use crate::page::{HOVER, Page};

/// How many pixels of the map have the first drone's colour.
const FIRST_DRONE_PIXELS: &str = "(() => {
    const canvas = document.querySelector('#map canvas');
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) count += data[i + 2] - data[i] > 30 && data[i + 2] > data[i + 1];
    return count;
})()";

#[test]
fn the_page_starts_eight_drones_that_prove_each_other_safe() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "");
        page.wait_for("eight safe drones", || page.count("#agents .verdict.safe") == 8);
        page.run_to(6.0);
        assert_eq!(page.figure("/agents"), 8.0);
        assert!(
            page.figure("/verdicts/collision/safe") > 56.0
                && page.figure("/verdicts/local/safe") > 16.0
        );

        page.click("#tab-events");
        page.sees("#events", "a will stay clear of");
        page.click("#tab-timing");
        page.sees("#capacity", "agents would fit in a 200 ms period");
        let totals = page.texts("[data-stage=Total] td");
        assert!(
            totals.len() == 8 && totals.iter().all(|total| total.parse::<f64>().unwrap() > 10.0)
        );
        page.assert_sound();
    }
}

#[test]
fn built_in_scenarios_make_no_false_claim_and_warn_before_each_violation() {
    for (id, end_s, violations) in [
        ("search", 150.0, 0),
        ("forbidden-region", 120.0, 1),
        ("head-on", 50.0, 1),
        ("mixed-fleet", 70.0, 0),
    ] {
        let page = Page::open(&format!("?scenario={id}"));
        page.set_speed("8×");
        page.click("#tab-events");
        page.run_to(end_s);
        page.sees("#play", "Go on");
        let events = page.texts("#events li");
        let told: Vec<_> = events.iter().filter(|event| event.contains("Violation")).collect();
        assert!(
            told.len() == violations && told.iter().all(|event| event.contains("of warning")),
            "{told:?}"
        );
        assert_eq!(page.figure("/referee/violations"), violations as f64);
        assert_eq!(page.figure("/arrived"), page.figure("/agents"));
        assert!(page.figure("/pair_coverage") > 0.7);
        page.assert_sound();
    }
}

#[test]
fn time_can_be_paused_stepped_and_reset() {
    let page = Page::open("?scenario=head-on");
    page.run_to(2.0);
    page.pause();
    // Judged time settles on the pause, and then moves only by the step.
    page.push("Step one control period");
    let settled = || {
        page.wait_for_some("the referee to catch up", || {
            let judged = page.figure("/duration_s");
            (page.shows("#play", "Play") && page.text("#time") == format!("{judged:.1} s"))
                .then_some(judged)
        })
    };
    let before = settled();
    let periods = page.figure("/periods/total");
    page.push("Step one control period");
    page.run_to(before + 0.199);
    assert!((settled() - before - 0.2).abs() < 0.1);
    assert_eq!(page.figure("/periods/total"), periods + 2.0);

    page.push("Reset");
    page.wait_for("a new run", || page.figure("/duration_s") < before);
    page.run_to(1.0);
    page.assert_sound();
}

#[test]
fn the_map_pans_zooms_and_draws_reach_sets() {
    let page = Page::with(HOVER);
    page.pick_drone(1);
    let start = page.handle("Start of a");
    page.drag(page.on_map(0.0, 150.0), page.on_map(60.0, 110.0));
    assert!(page.handle("Start of a").distance(start + (60.0, -40.0)) < 2.0);
    page.push("Show everything");
    assert!(page.handle("Start of a").distance(start) < 2.0);

    // A set grows with the zoom, where the drone's own sign does not.
    let pixels = || page.eval(FIRST_DRONE_PIXELS).as_f64().unwrap();
    let before = pixels();
    (0..3).for_each(|_| page.wheel(start, -300));
    page.wait_for("a larger reach set", || pixels() > before + 5_000.0);
    assert!(page.handle("Start of a").distance(start) < 8.0, "what is under the pointer stays");
}

#[test]
fn two_tabs_do_not_disturb_each_other() {
    let page = Page::with(HOVER);
    let first = page.tab();
    page.new_tab();
    page.goto("?scenario=head-on");
    // The same ids, far closer together and with later ticks, were the first tab to hear them.
    page.load(&HOVER.replace("300", "10"));
    page.set_speed("8×");
    page.run_to(60.0);
    assert_eq!(page.figure("/verdicts/collision/safe"), 0.0);

    page.switch_to(&first);
    page.run_for(3.0);
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
    page.click("#tab-events");
    page.sees("#events", "will stay clear");
    assert!(!page.shows("#events", "future") && !page.shows("#events", "come within"));
    page.assert_sound();
}

#[test]
fn the_referee_catches_a_clock_that_breaks_its_bound() {
    let head_on =
        BuiltIn::find("head-on").unwrap().text().replace("offset_ms = 2", "offset_ms = 1500");
    let page = Page::with(&format!("{head_on}\n[network]\ndelay_ms = [1500, 1500]"));
    page.set_speed("4×");
    page.click("#tab-events");
    page.sees("#events", "False claim: b said it would stay clear of a");
    page.sees("#events", "The clock of a broke its bound.");
    assert!(page.figure("/referee/false_claims") > 0.0);
}
