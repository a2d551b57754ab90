//! The time to draw the map.

use reachbox_browser::{Browser, Engine};
use serde_json::json;

/// Times the page's next 600 frame callbacks. Reading a pixel back makes the browser paint at once,
/// which it would otherwise do later and on another thread.
const MEASURE: &str = "paint => new Promise(resolve => {
    const [request, times] = [requestAnimationFrame, []];
    const context = document.querySelector('#map canvas').getContext('2d');
    window.requestAnimationFrame = draw => request(now => {
        const start = performance.now();
        draw(now);
        if (paint) context.getImageData(0, 0, 1, 1);
        if (times.push(performance.now() - start) === 600) {
            window.requestAnimationFrame = request;
            resolve(times.sort((a, b) => a - b));
        }
    });
})";

pub(crate) fn run() {
    let browser = Browser::open(Engine::Chromium);
    browser.goto("");
    browser.wait_for("the fleet", || {
        browser.eval("(await reachbox.summary()).duration_s > 3") == true
    });
    println!("One frame of eight agents at 1280×720 (target: 4 ms)");
    for (label, paint) in [("drawing", false), ("with painting", true)] {
        let times: Vec<f64> =
            serde_json::from_value(browser.call(MEASURE, &[json!(paint)])).expect("times");
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        let p99 = times[times.len() * 99 / 100];
        println!("  {label:<16}{mean:.2} ms on average, {p99:.1} ms at the 99th percentile");
    }
}
