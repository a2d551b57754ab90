//! Drives the site in a real, headless browser, for end-to-end tests and benchmarks.
//!
//! Every call blocks until the browser has done it, and panics if it cannot. Calls that need an
//! element wait for it. A panic leaves a screenshot in `target/screenshots/`.
//!
//! ```no_run
//! use reachbox_browser::{Browser, Engine, Vec2};
//!
//! let browser = Browser::open(Engine::Chromium);
//! browser.goto("?scenario=head-on");
//! let waypoint = browser.centre(".waypoint");
//! browser.drag(waypoint, waypoint + Vec2::new(0.0, 80.0));
//! browser.wait_for("a safe verdict", || browser.count(".safe") > 0);
//! ```
//!
//! `CHROME`, `CHROMEDRIVER`, `FIREFOX` and `GECKODRIVER` name the programs. `cargo xtask` installs
//! them and sets these variables. Without them, the drivers are looked for on `PATH`.
//! `MOSQUITTO` names the program of [`Mosquitto`] in the same way, and `REACHBOX_COMMAND` the command.

mod browser;
mod chromium;
mod driver;
mod element;
mod engine;
mod forms;
mod keyboard;
mod mosquitto;
mod pointer;
mod program;
mod query;
mod relay;
mod session;
mod wait;
mod window;

pub use browser::Browser;
pub use engine::Engine;
pub use keyboard::Key;
pub use kurbo::{Point, Rect, Vec2};
pub use mosquitto::Mosquitto;
pub use pointer::Pointer;
pub use program::Program;
pub use reachbox_serve::{Server, Site};
pub use relay::Relay;
pub use window::Tab;
