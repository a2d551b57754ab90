//! The npm packages that check the site's JavaScript.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use reachbox_site::process::{Run, status};

use crate::workspace::Workspace;

/// Brings `node_modules` up to date with the lock file, and returns the path of npm.
pub(crate) fn npm_with_packages(workspace: &Workspace) -> Result<PathBuf> {
    let npm = which::which("npm")
        .context("checking the JavaScript needs npm: install Node.js 20.19 or later")?;
    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    // npm writes this record last, so an interrupted install has none.
    let installed = modified(&workspace.root().join("node_modules/.package-lock.json"));
    if installed < modified(&workspace.root().join("package-lock.json")) {
        status("Installing", "TypeScript and oxlint in node_modules");
        workspace
            .command(&npm)
            .args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"])
            .run()?;
    }
    Ok(npm)
}
