//! Reach sets, natively and in Chromium with and without simd128.

use std::path::Path;
use std::time::Instant;

use reachbox_browser::{Browser, Engine, Site};
use reachbox_stopwatch::FIGURES;

/// The folders in which `cargo xtask bench` leaves the stopwatch's wasm.
const BUILDS: [&str; 2] = ["simd", "scalar"];
const MEASURE: &str = "async (build, index) => {
    const stopwatch = await import(`/${build}/stopwatch.js`);
    await stopwatch.default();
    return stopwatch.measure(index);
}";

pub(crate) fn run() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../target/stopwatch");
    let browser = Browser::serving(Engine::Chromium, &Site::new(folder));
    browser.goto("");
    let start = Instant::now();
    let now_ms = || 1e3 * start.elapsed().as_secs_f64();

    println!("{:<44}{:>10}{:>10}{:>12}", "Reach sets", "native", "Chromium", "no simd128");
    for (index, (name, measure)) in FIGURES.iter().enumerate() {
        let native = measure(&now_ms);
        let [simd, scalar] = BUILDS.map(|build| {
            browser.call(MEASURE, &[build.into(), index.into()]).as_f64().expect("a number")
        });
        println!("  {name:<42}{native:>10.1}{simd:>10.1}{scalar:>12.1}");
    }
}
