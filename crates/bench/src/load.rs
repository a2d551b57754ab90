//! What a first visit costs.

use std::fs;

use miniz_oxide::deflate::compress_to_vec;
use reachbox_browser::{Browser, Engine};
use serde_json::json;

const VISITS: usize = 5;
/// What gzip wraps around a deflate stream, and its default level.
const GZIP_OVERHEAD: usize = 18;
const GZIP_LEVEL: u8 = 6;

/// Runs before the page's own scripts, and resolves when true motion has been reported and judged.
const WATCH: &str = "window.moved = new Promise(resolve => {
    const poll = setInterval(async () => {
        if ((await window.reachbox?.summary())?.duration_s > 0) resolve(performance.now(), clearInterval(poll));
    }, 10);
})";

pub(crate) fn run() {
    let site = concat!(env!("CARGO_MANIFEST_DIR"), "/../../dist/site");
    // Every file of the site is part of a first visit.
    let folders = ["", "www", "pkg"]
        .map(|folder| fs::read_dir(format!("{site}/{folder}")).expect("the site is built"));
    let files = folders.into_iter().flatten().filter_map(|entry| fs::read(entry.ok()?.path()).ok());
    let bytes: usize =
        files.map(|file| compress_to_vec(&file, GZIP_LEVEL).len() + GZIP_OVERHEAD).sum();

    let mut times_ms = [(); VISITS].map(|()| {
        let browser = Browser::open(Engine::Chromium);
        browser.cdp("Page.addScriptToEvaluateOnNewDocument", json!({ "source": WATCH }));
        browser.goto("");
        browser.eval("await moved").as_f64().expect("a time")
    });
    times_ms.sort_by(f64::total_cmp);
    println!("A first visit");
    println!("  size            {:.0} kB gzipped (target: 700)", bytes as f64 / 1e3);
    let (median_s, worst_s) = (times_ms[VISITS / 2] / 1e3, times_ms[VISITS - 1] / 1e3);
    println!(
        "  drones move     after {median_s:.2} s, at worst {worst_s:.2} s, in {VISITS} new browsers (target: 1.5)"
    );
}
