//! Makes the README's picture. Run it with `cargo xtask screenshot`.

use reachbox_browser::{Browser, Engine};

fn main() {
    let browser = Browser::open(Engine::Chromium);
    browser.goto("");
    // By then the fleet is at speed, and a and b are about to pass close by.
    browser.wait_for("the fleet", || {
        browser.eval("(await reachbox.summary()).duration_s > 4.6") == true
    });
    browser.click("#play");
    browser.screenshot(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/screenshot.png"));
}
