//! A sweep of δ with the page's usual values and seeds.

use std::time::Instant;

use reachbox_browser::{Browser, Engine};
use reachbox_scenario::{BuiltIn, Scenario};
use reachbox_sim::sweep::{Axis, Outcome, Setting, Sweep};

const SEEDS: usize = 3;

/// Presses Sweep, and resolves with the seconds until the result is shown.
const MEASURE: &str = "() => new Promise(resolve => {
    const start = performance.now();
    document.querySelector('#sweep').click();
    setInterval(() => document.querySelector('#swept') && resolve((performance.now() - start) / 1e3), 20);
})";

pub(crate) fn run() {
    println!("A sweep of δ");
    for id in ["clock-sweep", "search"] {
        let scenario = BuiltIn::find(id).and_then(|entry| Scenario::parse(entry.text()).ok());
        let sweep =
            Sweep::new(scenario.expect("it is built in"), vec![Axis::usual(Setting::Bound)], SEEDS);
        let sweep = sweep.expect("the usual range is valid");
        let start = Instant::now();
        (0..sweep.runs()).for_each(|run| _ = Outcome::of(&sweep.plan(run)));
        let native_s = start.elapsed().as_secs_f64();

        let browser = Browser::open(Engine::Chromium);
        browser.goto(&format!("?scenario={id}"));
        // A lesson hides the tabs.
        if browser.text("aside").contains("Show all controls") {
            browser.click("#controls");
        }
        browser.click("#tab-sweep");
        let page_s = browser.call(MEASURE, &[]).as_f64().expect("a time");
        let runs = sweep.runs();
        let ratio = page_s / native_s;
        println!(
            "  {id:<16}{runs} runs: {page_s:.1} s on the page, {ratio:.2} of one native core's {native_s:.1} s"
        );
    }
}
