//! Browsers and their WebDriver servers.

use std::path::PathBuf;

use anyhow::Result;

use super::Tool;
use super::program::{Program, named_by};

/// A browser and the driver that controls it.
pub(crate) struct Browser {
    pub(crate) program: PathBuf,
    pub(crate) driver: PathBuf,
    /// The environment variables that name the program and the driver.
    variables: [&'static str; 2],
}

impl Browser {
    /// Chromium or Chrome.
    pub(crate) fn chromium() -> Result<Self> {
        Ok(Self {
            program: CHROMIUM.ensure()?,
            driver: CHROMEDRIVER.ensure()?,
            variables: [CHROMIUM.variable, CHROMEDRIVER.variable],
        })
    }

    /// Firefox. Debian has no package of its driver, so that is built from source.
    pub(crate) fn firefox() -> Result<Self> {
        const DRIVER: &str = "GECKODRIVER";
        Ok(Self {
            program: FIREFOX.ensure()?,
            driver: named_by(DRIVER).unwrap_or_else(|| Tool::geckodriver().ensure())?,
            variables: [FIREFOX.variable, DRIVER],
        })
    }

    /// The environment that points `reachbox-browser` at this browser.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (&str, &PathBuf)> {
        self.variables.into_iter().zip([&self.program, &self.driver])
    }
}

const CHROMIUM: Program = Program {
    variable: "CHROME",
    candidates: &[
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ],
    debian_package: "chromium",
};

const CHROMEDRIVER: Program = Program {
    variable: "CHROMEDRIVER",
    candidates: &["chromedriver"],
    debian_package: "chromium-driver",
};

const FIREFOX: Program = Program {
    variable: "FIREFOX",
    candidates: &["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
    debian_package: "firefox-esr",
};
