//! Browsers and their WebDriver servers.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{Tool, apt};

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

/// A program that comes with the system.
struct Program {
    /// The environment variable that overrides the search.
    variable: &'static str,
    /// Names on `PATH` and absolute paths, in order of preference.
    candidates: &'static [&'static str],
    debian_package: &'static str,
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

impl Program {
    fn ensure(&self) -> Result<PathBuf> {
        if let Some(chosen) = named_by(self.variable) {
            return chosen;
        }
        if let Some(found) = self.find() {
            return Ok(found);
        }
        let advice = format!(
            "none of {} was found: install one, or set {} to its path",
            self.candidates.join(", "),
            self.variable
        );
        apt::install(&[self.debian_package]).context(advice.clone())?;
        self.find().context(advice)
    }

    fn find(&self) -> Option<PathBuf> {
        let mut candidates = self.candidates.iter();
        candidates.find_map(|name| which::which(name).ok())
    }
}

/// The program that an environment variable names, if it is set.
fn named_by(variable: &str) -> Option<Result<PathBuf>> {
    let name = env::var_os(variable)?;
    let complaint = || format!("{variable} is set to {}, not to a program", name.display());
    Some(which::which(&name).with_context(complaint))
}
