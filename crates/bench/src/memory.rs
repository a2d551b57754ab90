//! Whether a long run keeps growing.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use reachbox_browser::{Browser, Engine};
use reachbox_scenario::BUILT_IN;
use serde_json::json;

const MINUTES: usize = 30;
/// By then, the past that is kept has filled.
const SETTLED_MINUTE: usize = 5;

/// Notes each minute how large the page's wasm memory is, and whether the tab is hidden.
const SAMPLE: &str = "async () => {
    const { memory } = await (await import(new URL('pkg/ui.js', location))).default();
    window.samples = [];
    setInterval(() => samples.push([memory.buffer.byteLength / 1e6, document.hidden]), 60_000);
}";

pub(crate) fn run() {
    let browser = Browser::open(Engine::Chromium);
    let scenario = BUILT_IN[0].text.replace("duration_s = 150", "duration_s = 3600");
    let start = || {
        browser.goto("");
        browser.call("text => reachbox.load(text)", &[json!(scenario)]);
        browser.call(SAMPLE, &[]);
        browser.tab()
    };
    let first = start();
    browser.new_tab();
    let second = start();

    // The JavaScript heap, canvases and workers show only in the size of the processes.
    let resident = [(); MINUTES].map(|()| {
        sleep(Duration::from_secs(60));
        renderers_mb()
    });
    println!(
        "Memory from minute {SETTLED_MINUTE} to minute {MINUTES}, with the eight-drone search in two tabs"
    );
    let growth =
        |from: f64, to: f64| format!("{from:.1} to {to:.1} MB, a ratio of {:.2}", to / from);
    for tab in [second, first] {
        browser.switch_to(&tab);
        let samples: Vec<(f64, bool)> =
            serde_json::from_value(browser.eval("samples")).expect("samples");
        let ((from, hidden), (to, _)) = (samples[SETTLED_MINUTE - 1], samples[samples.len() - 1]);
        let judged_s = browser.eval("Math.round((await reachbox.summary()).duration_s)");
        println!(
            "  {} tab's wasm  {}; {judged_s} s judged",
            if hidden { "hidden " } else { "visible" },
            growth(from, to)
        );
    }
    println!(
        "  both, resident      {}",
        growth(resident[SETTLED_MINUTE - 1], resident[MINUTES - 1])
    );
}

/// The resident size of the renderer processes that descend from this one.
fn renderers_mb() -> f64 {
    let output = Command::new("ps")
        .args(["-A", "-ww", "-o", "pid=,ppid=,rss=,args="])
        .output()
        .expect("ps runs");
    let listing = String::from_utf8_lossy(&output.stdout);
    let processes: Vec<_> = listing
        .lines()
        .filter_map(|line| {
            let mut numbers = line.split_whitespace().map(|word| word.parse::<u32>().ok());
            Some((
                numbers.next()??,
                numbers.next()??,
                numbers.next()??,
                line.contains("--type=renderer"),
            ))
        })
        .collect();
    let parent =
        |pid: &u32| processes.iter().find(|process| process.0 == *pid).map(|process| process.1);
    let is_ours = |pid| {
        std::iter::successors(Some(pid), parent).take(32).any(|pid| pid == std::process::id())
    };
    let ours = processes.iter().filter(|&&(pid, .., is_renderer)| is_renderer && is_ours(pid));
    ours.map(|&(_, _, kilobytes, _)| f64::from(kilobytes) * 1024.0 / 1e6).sum()
}
