//! The eight-drone search, live, as the page itself measures it.

use std::thread::sleep;
use std::time::Duration;

use reachbox_browser::{Browser, Engine};

const DURATION_S: f64 = 60.0;
const MESSAGE_TARGET_US: f64 = 20.0;

pub(crate) fn run() {
    let browser = Browser::open(Engine::Chromium);
    browser.goto("");
    // Asking seldom keeps the driver off the workers' cores.
    while browser.eval("(await reachbox.summary()).duration_s").as_f64() < Some(DURATION_S) {
        sleep(Duration::from_secs(1));
    }
    browser.click("#play");
    browser.click("#tab-timing");
    let mean_us = |stage: &str| {
        browser.wait_for("the table", || browser.count("#timing td") > 0);
        let cells = browser.texts(&format!("#timing tr[data-stage='{stage}'] td"));
        let sum_ms: f64 = cells.iter().map(|cell| cell.parse::<f64>().expect("a number")).sum();
        1e3 * sum_ms / cells.len() as f64
    };

    let summary = browser.eval("await reachbox.summary()");
    let periods = &summary["periods"];
    let referee = &summary["referee"];
    println!("Eight drones, live in Chromium for {DURATION_S} s");
    println!("  late periods    {} of {} (target: 0)", periods["late"], periods["total"]);
    println!("  false claims    {}", referee["false_claims"]);
    for stage in ["Reach set", "Encode", "Transfer", "Decode", "Check"] {
        println!("  {:<16}{:.1} µs", stage.to_lowercase(), mean_us(stage));
    }
    let message_us: f64 = ["Encode", "Decode", "Check"].map(mean_us).iter().sum();
    let share = message_us / MESSAGE_TARGET_US;
    println!(
        "  one message     {message_us:.1} µs, {share:.2} of the {MESSAGE_TARGET_US} µs target"
    );
    println!("  {}", browser.text("#capacity"));
}
