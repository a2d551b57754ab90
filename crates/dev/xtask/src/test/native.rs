//! Tests that run natively, with no browser.

use std::process::Command;

use anyhow::Result;
use reachbox_site::process::Run;

use crate::workspace::Workspace;

/// The product's crates that have no browser and no I/O, and the one that tests rooms.
const CORE: [&str; 12] = [
    "reach",
    "solver",
    "agent",
    "scenario",
    "problem",
    "import",
    "sim",
    "live",
    "shapes",
    "topics",
    "room",
    "classroom",
];

/// The tests of those crates that take seconds each, by the start of their names. Only the
/// `core` suite leaves them out.
const LONG_TESTS: [&str; 12] = [
    "arrival::all_arrive_in_the_built_in",
    "arrival::four_of_each_vehicle",
    "crowds::a_shortlist_leaves_out",
    "crowds::a_silent_drone_is_proved_safe",
    "crowds::tiers_change_neither",
    "crowds::two_hundred_drones",
    "limits::size_and_depth",
    "missions::built_in_scenarios_are_honest",
    "referee::every_crest_of_a_shake",
    "rewriting::any_run_of_edits",
    "slicing::the_page_does_not_fly_a_slow_model",
    "warnings::random_sets_are_empty",
];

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
        // xtask asks for the workspace's features, so this build shares its crates with `run`.
        .arg("--package=xtask")
        .arg("--")
        .args(filter)
        .args(LONG_TESTS.map(|name| format!("--skip={name}")))
        .run()
}
