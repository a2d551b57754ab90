//! Programs that come with the system.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::apt;

/// A program that comes with the system.
pub(super) struct Program {
    /// The environment variable that overrides the search.
    pub(super) variable: &'static str,
    /// Names on `PATH` and absolute paths, in order of preference.
    pub(super) candidates: &'static [&'static str],
    pub(super) debian_package: &'static str,
}

impl Program {
    pub(super) fn ensure(&self) -> Result<PathBuf> {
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
pub(super) fn named_by(variable: &str) -> Option<Result<PathBuf>> {
    let name = env::var_os(variable)?;
    let complaint = || format!("{variable} is set to {}, not to a program", name.display());
    Some(which::which(&name).with_context(complaint))
}
