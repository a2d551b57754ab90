//! Building the `reachbox` command.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use anyhow::Result;
use reachbox_site::process::Run;

use crate::site;
use crate::workspace::Workspace;

/// The variable that tells tests and benchmarks where the command is.
pub(crate) const VARIABLE: &str = "REACHBOX_COMMAND";

pub(crate) fn file_name() -> String {
    format!("reachbox{EXE_SUFFIX}")
}

/// Builds it for release around the site that is already built, and gives its path.
pub(crate) fn build_release(workspace: &Workspace) -> Result<PathBuf> {
    workspace
        .cargo()
        .args(["build", "--release", "--package", "reachbox"])
        .env(site::EMBED, site::folder(workspace))
        .run()?;
    Ok(workspace.target().join("release").join(file_name()))
}
