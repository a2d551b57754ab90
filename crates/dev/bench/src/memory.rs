//! Whether a long run keeps growing.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use reachbox_browser::{Browser, Engine};
use reachbox_scenario::BUILT_IN;
use serde_json::json;

const MINUTES: usize = 30;
/// The minutes reported. By the first, the past that is kept has filled.
const REPORTED: [usize; 4] = [5, 10, 20, MINUTES];

/// Notes each minute how large the page's wasm memory is, and whether the tab is hidden.
const SAMPLE: &str = "async () => {
    const { memory } = await (await import(document.querySelector('[rel=modulepreload]').href)).default();
    window.samples = [];
    setInterval(() => samples.push([memory.buffer.byteLength / 1e6, document.hidden]), 60_000);
}";

pub(crate) fn run() {
    let browser = Browser::open(Engine::Chromium);
    let scenario = BUILT_IN[0].text().replace("duration_s = 150", "duration_s = 3600");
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
    println!("Memory in MB at minutes {REPORTED:?}, with the eight-drone search in two tabs");
    let series = |by_minute: &[f64]| {
        // A hidden tab's timer may be a sample behind.
        let at = REPORTED.map(|minute| by_minute[minute.min(by_minute.len()) - 1]);
        format!("{at:.1?}, a ratio of {:.2}", at[at.len() - 1] / at[0])
    };
    for tab in [second, first] {
        browser.switch_to(&tab);
        let samples: Vec<(f64, bool)> =
            serde_json::from_value(browser.eval("samples")).expect("samples");
        let (sizes, hidden): (Vec<_>, Vec<_>) = samples.into_iter().unzip();
        let judged_s = browser.eval("Math.round((await reachbox.summary()).duration_s)");
        println!(
            "  {} tab's wasm  {}; {judged_s} s judged",
            if hidden[0] { "hidden " } else { "visible" },
            series(&sizes)
        );
    }
    println!("  both, resident      {}", series(&resident));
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
