//! The npm packages that check the site's JavaScript.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use reachbox_site::process::{Run, status};

use crate::workspace::Workspace;

/// Brings `node_modules` up to date with the lock file, and returns a command that runs npm there.
pub(crate) fn npm_with_packages(workspace: &Workspace) -> Result<Command> {
    let program = which::which("npm")
        .context("checking the JavaScript needs npm: install Node.js 20.19 or later")?;
    let folder = workspace.root().join("crates/dev/js");
    let npm = || {
        let mut npm = Command::new(&program);
        npm.current_dir(&folder);
        npm
    };
    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    // npm writes this record last, so an interrupted install has none.
    let installed = modified(&folder.join("node_modules/.package-lock.json"));
    if installed < modified(&folder.join("package-lock.json")) {
        status("Installing", "TypeScript, oxlint and axe-core in crates/dev/js");
        npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]).run()?;
    }
    Ok(npm())
}
