//! Two hundred drones, live.

use std::thread::sleep;
use std::time::Duration;

use reachbox_browser::{Browser, Engine};
use reachbox_sim::Layout;
use serde_json::json;

const AGENTS: usize = 200;
const DURATION_S: u64 = 60;
const DRAGS: usize = 6;

/// Resolves with the seconds until the fleet runs.
const START: &str = "async text => {
    const start = performance.now();
    await reachbox.load(text);
    return (performance.now() - start) / 1e3;
}";

/// Notes the time from each pointer event to the end of the frame that answers it. A task of the
/// usual priority would wait behind workers' reports, which the frame does not.
const WATCH: &str = "() => {
    window.delays = [];
    const note = ({ timeStamp }) => requestAnimationFrame(() =>
        scheduler.postTask(() => delays.push(performance.now() - timeStamp), { priority: 'user-blocking' }));
for (const kind of ['pointerdown', 'pointermove', 'pointerup']) addEventListener(kind, note, true);
}";

pub(crate) fn run() {
    for layout in [Layout::Grid, Layout::Random] {
        let browser = Browser::open(Engine::Chromium);
        browser.goto("?scenario=head-on");
        let start_s = browser
            .call(START, &[json!(layout.scenario(AGENTS, 1).to_string())])
            .as_f64()
            .expect("a time");
        sleep(Duration::from_secs(DURATION_S));
        let summary = browser.eval("await reachbox.summary()");
        let figure =
            |pointer| summary.pointer(pointer).and_then(|value| value.as_f64()).expect(pointer);

        println!("{AGENTS} drones, {}, live in Chromium for {DURATION_S} s", layout.name());
        println!("  start           {start_s:.1} s (target: 10)");
        println!("  flown           {:.1} s", figure("/duration_s"));
        let late = figure("/periods/late");
        let total = figure("/periods/total");
        println!(
            "  late periods    {:.2}%, {late} of {total} (target: under 1%)",
            100.0 * late / total
        );
        println!("  pair coverage   {:.2}% (target: 99%)", 100.0 * figure("/pair_coverage"));
        drags(&browser);
        println!(
            "  false claims    {}",
            browser.eval("(await reachbox.summary()).referee.false_claims")
        );
        browser.click("#tab-timing");
        println!("  {} (target: 4)", browser.text("#memory"));
    }
}

/// Pans the map, and then drags a waypoint, which edits the plan in flight.
fn drags(browser: &Browser) {
    let measure = |label: &str, css: &str| {
        browser.eval("delays.length = 0");
        for way in [1.0, -1.0].into_iter().cycle().take(DRAGS) {
            let from = browser.centre(css);
            browser.drag(from, from + (40.0 * way, 20.0 * way));
        }
        let delays =
            browser.eval("await new Promise(done => setTimeout(() => done(delays), 1000))");
        let mut delays: Vec<f64> = serde_json::from_value(delays).expect("times");
        delays.sort_by(f64::total_cmp);
        let [median, p95, worst] =
            [50, 95, 100].map(|share| delays[(delays.len() - 1) * share / 100]);
        println!(
            "  {label:<16}{median:.0} ms, 95% within {p95:.0}, at worst {worst:.0} (target: 100)"
        );
    };
    browser.call(WATCH, &[]);
    measure("panning", "#map");
    browser.select("[name=pick]", "d100");
    measure("moving a point", "[aria-label='Waypoint 3 of d100']");
}
