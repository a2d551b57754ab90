//! How long the page keeps its user waiting, on scenarios near the limits of the format.

use std::time::Duration;

use reachbox_browser::{Browser, Engine};
use serde_json::json;

/// Opens a scenario, lets it fly, edits it, and gives the longest wait of a 20 ms timer in each phase.
const MEASURE: &str = "async text => {
    let [last, longest] = [performance.now(), 0];
    const timer = setInterval(() => {
        longest = Math.max(longest, performance.now() - last);
        last = performance.now();
    }, 20);
    const edit = () => {
        const field = Object.assign(document.querySelector('[name=safe_distance]'), { value: 77 });
        field.dispatchEvent(new Event('change', { bubbles: true }));
    };
    const waits = [];
    for (const [act, ms] of [[() => reachbox.load(text), 500], [() => {}, 4000], [edit, 2500]]) {
        longest = 0;
        await act();
        await new Promise(resolve => setTimeout(resolve, ms));
        waits.push(longest);
    }
    clearInterval(timer);
    return waits;
}";

const SHAKER: &str = "[[unsafe]]\nname = 'far'\nwhen = ['y >= 1']\n[[models]]\nname = 'shaker'
states = { x = { rate = '0' }, y = { rate = '4000*cos(2000*c)' }, c = { rate = '1' } }\n";

pub(crate) fn run() {
    let lesson = repeat(30, |step| {
        let change = format!("{{ agent = '*', key = 'max_speed', to = {} }}", 16 + step);
        format!("[[lesson]]\ntext = 'Look.'\nchange = {change}\n")
    });
    let scenarios = [
        ("a stiff model", include_str!("../../../../tests/fixtures/hard/freeze.toml").to_owned()),
        ("24 long routes, 30 steps", fleet(24, &route(3_000)) + &lesson),
        ("66 long routes", fleet(66, &route(10))),
        ("400 sets, 2 drones", fleet(2, "") + &sets()),
        ("400 sets, 24 drones", fleet(24, "") + &sets()),
        ("24 fast models", fleet(24, "model = 'shaker'") + SHAKER),
        ("220 crossing routes", fleet(220, "waypoints = [[900, 900], [0, 0]]")),
        ("400 sets, 220 drones", fleet(220, "") + &sets()),
        ("a million comparisons", fleet(2, "") + &chains()),
    ];
    println!(
        "The page's longest wait in ms: opening, flying, editing; and against a still scene's"
    );
    let still = measure(&fleet(2, "")).into_iter().fold(0.0, f64::max);
    for (name, text) in scenarios {
        let [opening, flying, editing] = measure(&text);
        let ratio = opening.max(flying).max(editing) / still;
        let kilobytes = text.len() / 1_000;
        println!(
            "  {name:<26}{kilobytes:>5} kB{opening:>7.0}{flying:>7.0}{editing:>7.0}{ratio:>6.0}×"
        );
    }
}

fn measure(text: &str) -> [f64; 3] {
    let mut browser = Browser::open(Engine::Chromium);
    browser.set_patience(Duration::from_secs(120));
    browser.goto("?scenario=head-on");
    browser.wait_for("the page", || browser.count("#play") == 1);
    serde_json::from_value(browser.call(MEASURE, &[json!(text)])).expect("three times")
}

fn repeat(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

/// Agents on a grid, each with `more` keys.
fn fleet(agents: usize, more: &str) -> String {
    repeat(agents, |i| {
        format!("[[agents]]\nname = 'd{i}'\nstart = [{}, {}]\n{more}\n", i % 15 * 400, i / 15 * 400)
    })
}

/// The longest route, scribbled over a square with this side.
fn route(side: usize) -> String {
    let waypoints = repeat(10_000, |i| format!("[{},{}],", i * 1_237 % side, i * i % side));
    format!("waypoints = [{waypoints}]")
}

/// The most sets, each with the most constraints: small unsafe discs, and wide fields.
fn sets() -> String {
    let disc = |east: usize, north: usize, radius: usize| {
        repeat(100, |side| {
            let (sin, cos) = (std::f64::consts::TAU * side as f64 / 100.0).sin_cos();
            format!("'{cos:.4}*(x - {east}) + {sin:.4}*(y - {north}) <= {radius}',")
        })
    };
    repeat(200, |i| {
        let small = disc(150 + i % 20 * 300, 150 + i / 20 * 300, 40);
        let wide = disc(i, 0, 9_000);
        format!(
            "[[unsafe]]\nname = 'u{i}'\nwhen = [{small}]\n[[keep_in]]\nname = 'k{i}'\nwhen = [{wide}]\n"
        )
    })
}

/// As many comparisons as a file has room for, in chains.
fn chains() -> String {
    let when = format!("'{}x',", "x<y<".repeat(2_400)).repeat(100);
    repeat(4, |i| format!("[[unsafe]]\nname = 'u{i}'\nwhen = [{when}]\n"))
}
