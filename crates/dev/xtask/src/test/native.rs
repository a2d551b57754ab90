//! Tests that run natively, with no browser.

use std::process::Command;

use anyhow::Result;
use reachbox_site::process::Run;

use crate::workspace::Workspace;

/// The product's crates that have no browser and no I/O.
const CORE: [&str; 6] = ["reach", "agent", "scenario", "import", "sim", "live"];

/// `cargo test` for the whole workspace. Cargo works out features for the packages that it is
/// given, so a narrower choice would compile many dependencies again.
pub(super) fn cargo_test(workspace: &Workspace) -> Command {
    let mut cargo = workspace.cargo();
    cargo.args(["test", "--workspace", "--no-fail-fast"]);
    cargo
}

/// The command that compiles what [`run`] runs.
pub(super) fn compile_command(workspace: &Workspace) -> Command {
    let mut cargo = cargo_test(workspace);
    cargo.arg("--no-run");
    cargo
}

pub(super) fn run(workspace: &Workspace, filter: Option<&str>) -> Result<()> {
    cargo_test(workspace).arg("--").args(filter).run()
}

pub(super) fn run_core(workspace: &Workspace, filter: Option<&str>) -> Result<()> {
    workspace
        .cargo()
        .args(["test", "--no-fail-fast", "--tests"])
        .args(CORE.map(|name| format!("--package=reachbox-{name}")))
        .arg("--")
        .args(filter)
        .run()
}
