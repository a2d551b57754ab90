//! The C++ compiler, which builds libFuzzer.

use std::env;

use anyhow::{Context, Result};

use super::apt;

/// Installs one, unless `CXX` names one or `c++` is on `PATH`, which is where the build looks.
pub(crate) fn ensure_cpp_compiler() -> Result<()> {
    if env::var_os("CXX").is_some() || which::which("c++").is_ok() {
        return Ok(());
    }
    apt::install(&["g++"]).context("`c++` was not found: install one, or set CXX to its path")
}
