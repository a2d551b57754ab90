//! What a first visit costs.

use std::fs;
use std::path::Path;

use miniz_oxide::deflate::compress_to_vec;
use reachbox_browser::{Browser, Engine};
use reachbox_site::is_in_first_load;
use serde_json::json;
use walkdir::WalkDir;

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
    let site = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../dist/site"));
    let mut first = 0;
    let mut later = 0;
    for entry in WalkDir::new(site).into_iter().map(|entry| entry.expect("the site is built")) {
        let Ok(contents) = fs::read(entry.path()) else { continue };
        let path = entry.path().strip_prefix(site).expect("it is in the site");
        let is_lazy = !is_in_first_load(&path.to_string_lossy());
        let size = compress_to_vec(&contents, GZIP_LEVEL).len() + GZIP_OVERHEAD;
        if is_lazy {
            later += size;
        } else {
            first += size;
        }
    }

    let mut times_ms = [(); VISITS].map(|()| {
        let browser = Browser::open(Engine::Chromium);
        browser.cdp("Page.addScriptToEvaluateOnNewDocument", json!({ "source": WATCH }));
        browser.goto("");
        browser.eval("await moved").as_f64().expect("a time")
    });
    times_ms.sort_by(f64::total_cmp);
    println!("A first visit");
    println!("  size            {:.0} kB gzipped (limit: 900)", first as f64 / 1e3);
    println!("  afterwards      {:.0} kB", later as f64 / 1e3);
    let median_s = times_ms[VISITS / 2] / 1e3;
    let worst_s = times_ms[VISITS - 1] / 1e3;
    println!(
        "  drones move     after {median_s:.2} s, at worst {worst_s:.2} s, in {VISITS} new browsers (target: 1.5)"
    );
}
