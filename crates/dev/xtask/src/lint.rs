//! Formatting, lints and types, for Rust and JavaScript, and the size of the site.

use std::collections::BTreeSet;
use std::thread;

use anyhow::Result;
use reachbox_site::process::Run;
use reachbox_site::{MODULES, WASM_TARGET};

use crate::setup::{self, WasmToolchain};
use crate::site::{self, Profile};
use crate::workspace::Workspace;

const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

/// Runs every check, and stops at the first that fails.
pub(crate) fn run(workspace: &Workspace, profile: Profile) -> Result<()> {
    workspace.cargo().args(["fmt", "--all", "--check"]).run()?;
    let toolchain = WasmToolchain::ensure(workspace)?;
    // The site's link-time optimisation uses one core, so clippy has the others meanwhile.
    thread::scope(|scope| {
        let site = scope.spawn(|| site::build(workspace, profile));
        clippy_native(workspace)?;
        clippy_wasm(workspace, &toolchain)?;
        site.join().expect("the site's build panicked")
    })?;
    site::check_first_load(workspace, profile)?;
    javascript(workspace)
}

fn clippy_native(workspace: &Workspace) -> Result<()> {
    workspace
        .cargo()
        .args(["clippy", "--workspace", "--features=reachbox-fuzz/targets"])
        // `--all-targets` would leave out the browser tests, which have `test = false`.
        .args(["--lib", "--bins", "--examples", "--benches", "--test=*"])
        .args(DENY_WARNINGS)
        .run()
}

/// Checks the site's modules and the packages with wasm tests, and so every member they use.
fn clippy_wasm(workspace: &Workspace, toolchain: &WasmToolchain) -> Result<()> {
    let modules = MODULES.map(|module| format!("reachbox-{module}"));
    let tested = workspace.users_of("wasm-bindgen-test").map(|p| &p.name);
    let packages: BTreeSet<_> = modules.iter().chain(tested).collect();
    toolchain
        .cargo()
        .args(["clippy", "--all-targets", "--target", WASM_TARGET])
        .args(packages.iter().map(|name| format!("--package={name}")))
        .args(DENY_WARNINGS)
        .run()
}

/// Needs the built site, as the scripts are checked against the types generated from its wasm.
fn javascript(workspace: &Workspace) -> Result<()> {
    let mut npm = setup::npm_with_packages(workspace)?;
    npm.args(["run", "lint"]).run()
}
