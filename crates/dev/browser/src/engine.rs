//! How each kind of browser is started.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fmt};

use serde_json::{Value, json};

use crate::session::COMMAND_LIMIT;

/// Flags that keep Chromium off the network, and from spending two seconds on an address bar that
/// nobody sees. The wasm tests use the same file.
const WEBDRIVER_JSON: &str = include_str!("../webdriver.json");

/// The time that a page may take to load. It ends before [`COMMAND_LIMIT`], so that the driver says
/// what it was waiting for, and is free to take a screenshot.
const LOAD_LIMIT: Duration = Duration::from_secs(120);

/// A kind of browser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Chromium or Chrome, through chromedriver.
    Chromium,
    /// Firefox, through geckodriver.
    Firefox,
}

impl Engine {
    /// Every engine, for tests that must hold in each.
    pub const ALL: [Self; 2] = [Self::Chromium, Self::Firefox];

    /// The command that starts its driver on a free loopback port.
    pub(crate) fn driver_command(self) -> Command {
        let (variable, program, args): (_, _, &[_]) = match self {
            Self::Chromium => ("CHROMEDRIVER", "chromedriver", &["--port=0"]),
            Self::Firefox => ("GECKODRIVER", "geckodriver", &["--port=0", "--websocket-port=0"]),
        };
        let mut command = Command::new(env::var_os(variable).unwrap_or(program.into()));
        command.args(args);
        command
    }

    /// What its driver prints just before the port that it has chosen.
    pub(crate) fn port_announcement(self) -> &'static str {
        match self {
            Self::Chromium => "started successfully on port ",
            Self::Firefox => "Listening on 127.0.0.1:",
        }
    }

    /// The capability in which its driver reports the browser's process id.
    pub(crate) fn process_id_capability(self) -> &'static str {
        match self {
            Self::Chromium => "goog:processID",
            Self::Firefox => "moz:processID",
        }
    }

    /// The settings of a headless browser that saves files to `downloads`.
    pub(crate) fn capabilities(self, downloads: &Path) -> Value {
        let (key, variable, mut options) = match self {
            Self::Chromium => ("goog:chromeOptions", "CHROME", chromium_options(downloads)),
            Self::Firefox => ("moz:firefoxOptions", "FIREFOX", firefox_options(downloads)),
        };
        if let Ok(program) = env::var(variable) {
            options["binary"] = program.into();
        }
        json!({
            key: options,
            "goog:loggingPrefs": { "browser": "SEVERE" },
            "timeouts": {
                "script": COMMAND_LIMIT.as_secs() * 1000,
                "pageLoad": LOAD_LIMIT.as_secs() * 1000,
            },
        })
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

fn chromium_options(downloads: &Path) -> Value {
    let shared: Value = serde_json::from_str(WEBDRIVER_JSON).expect("webdriver.json is JSON");
    let args = shared["goog:chromeOptions"]["args"].as_array();
    let mut args = args.expect("webdriver.json lists Chromium's flags").clone();
    args.push("--headless".into());
    // Chromium's sandbox refuses to run as root. Everyone else keeps its protection.
    if is_root() {
        args.push("--no-sandbox".into());
    }
    json!({
        "args": args,
        "prefs": {
            "download.default_directory": downloads,
            "profile.default_content_setting_values.automatic_downloads": 1,
        },
    })
}

fn firefox_options(downloads: &Path) -> Value {
    json!({
        "args": ["-headless"],
        "prefs": {
            "browser.download.alwaysOpenPanel": false,
            "browser.download.dir": downloads,
            "browser.download.folderList": 2,
        },
    })
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout.trim_ascii() == b"0")
}
