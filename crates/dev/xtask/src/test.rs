//! The three test suites.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use reachbox_site::files;
use reachbox_site::process::Run;
use serde_json::Value;

use crate::setup::{self, Browser, Tool, WasmToolchain};
use crate::site::{self, Profile};
use crate::workspace::Workspace;

/// The packages whose tests drive real browsers: the harness, and the site's tests.
const BROWSER_PACKAGES: [&str; 2] = ["reachbox-browser", "reachbox-e2e"];

/// Tested apart, these reuse the dependencies that were compiled to run this task.
const TASK_PACKAGES: [&str; 2] = ["reachbox-site", "xtask"];

/// The time allowed for all the tests of one wasm binary. The runner's default is 20 s.
const WASM_TIMEOUT_S: &str = "300";

/// The time allowed for chromedriver to start. The runner's default is 5 s.
const DRIVER_TIMEOUT_S: &str = "60";

/// Which tests to run.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Suite {
    /// The three suites below, in order
    All,
    /// Native tests and doctests
    Native,
    /// Tests compiled to wasm, in headless Chromium
    Wasm,
    /// The built site, in `reachbox serve` and in headless Chromium and Firefox
    E2e,
}

/// Runs the tests of `suite` whose names contain `filter`.
pub(crate) fn run(
    workspace: &Workspace,
    suite: Suite,
    filter: Option<&str>,
    profile: Profile,
) -> Result<()> {
    if matches!(suite, Suite::All | Suite::Native) {
        native(workspace, filter)?;
    }
    if matches!(suite, Suite::All | Suite::Wasm) {
        wasm(workspace, filter)?;
    }
    if matches!(suite, Suite::All | Suite::E2e) {
        end_to_end(workspace, filter, profile)?;
    }
    Ok(())
}

fn native(workspace: &Workspace, filter: Option<&str>) -> Result<()> {
    let product = test_rest(workspace).arg("--").args(filter).run();
    let tasks = test_packages(workspace, &TASK_PACKAGES).arg("--").args(filter).run();
    product.and(tasks)
}

fn test_packages(workspace: &Workspace, packages: &[&str]) -> Command {
    let mut cargo = workspace.cargo();
    cargo.args(["test", "--no-fail-fast"]);
    cargo.args(packages.iter().map(|package| format!("--package={package}")));
    cargo
}

/// `cargo test` for the packages that are not tested apart.
fn test_rest(workspace: &Workspace) -> Command {
    let mut cargo = workspace.cargo();
    cargo.args(["test", "--no-fail-fast", "--workspace"]);
    cargo.args(BROWSER_PACKAGES.iter().chain(&TASK_PACKAGES).map(|p| format!("--exclude={p}")));
    cargo
}

fn wasm(workspace: &Workspace, filter: Option<&str>) -> Result<()> {
    let packages: Vec<_> = workspace.users_of("wasm-bindgen-test").collect();
    ensure!(!packages.is_empty(), "no package uses wasm-bindgen-test");

    let chromium = Browser::chromium()?;
    let capabilities = write_capabilities(workspace, &chromium)?;
    let wasm_pack = Tool::wasm_pack().ensure()?;
    let mut toolchain = WasmToolchain::ensure(workspace)?;
    toolchain.put_on_path(&Tool::wasm_bindgen(workspace)?.ensure()?)?;

    for package in packages {
        let mut command = toolchain.command(&wasm_pack);
        command
            .args(["test", "--headless", "--chrome", "--mode", "no-install"])
            .arg("--chromedriver")
            .arg(&chromium.driver)
            .arg(package.folder())
            // The runner would prefer this driver to the one that wasm-pack names.
            .env_remove("GECKODRIVER")
            .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", &capabilities)
            // Users get the coarse clock of a plain static host, so the tests do too.
            .env("WASM_BINDGEN_TEST_NO_ORIGIN_ISOLATION", "1");
        for (name, default) in [
            ("WASM_BINDGEN_TEST_TIMEOUT", WASM_TIMEOUT_S),
            ("WASM_BINDGEN_TEST_DRIVER_TIMEOUT", DRIVER_TIMEOUT_S),
        ] {
            command.env(name, env::var_os(name).unwrap_or(default.into()));
        }
        // `--all-targets` leaves out doctests, which run natively and would each start a browser.
        command
            .args(["--all-targets", "--"])
            .args(filter)
            .run()
            .with_context(|| format!("the wasm tests of {} did not pass", package.name))?;
    }
    Ok(())
}

/// Writes the harness's browser settings, pointed at `chromium`, for wasm-bindgen's test runner.
fn write_capabilities(workspace: &Workspace, chromium: &Browser) -> Result<PathBuf> {
    let source = workspace.root().join("crates/dev/browser/webdriver.json");
    let context = || format!("could not read {}", source.display());
    let text = fs::read_to_string(&source).with_context(context)?;
    let mut capabilities: Value = serde_json::from_str(&text).with_context(context)?;
    capabilities["goog:chromeOptions"]["binary"] = serde_json::to_value(&chromium.program)?;
    let path = workspace.target().join("webdriver.json");
    files::write(&path, capabilities.to_string())?;
    Ok(path)
}

/// Runs one test at a time, as the site's workers keep real-time deadlines.
fn end_to_end(workspace: &Workspace, filter: Option<&str>, profile: Profile) -> Result<()> {
    let browsers = [Browser::chromium()?, Browser::firefox()?];
    // The accessibility test runs axe-core.
    setup::npm_with_packages(workspace)?;
    site::build(workspace, profile)?;
    let command = test_rest(workspace)
        .args(["--test=serve", "--", "--ignored"])
        .args(filter)
        .env(site::EMBED, site::folder(workspace))
        .run();
    let page = test_packages(workspace, &BROWSER_PACKAGES)
        .args(["--", "--test-threads=1"])
        .args(filter)
        .envs(browsers.iter().flat_map(Browser::variables))
        .run();
    command.and(page)
}
