//! Tests that are compiled to wasm, and run in headless Chromium.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use reachbox_site::process::Run;
use reachbox_site::{WASM_TARGET, files};
use serde_json::Value;

use crate::setup::{Browser, Tool, WasmToolchain};
use crate::workspace::{Package, Workspace};

/// The time allowed for all the tests of one wasm binary. The runner's default is 20 s.
const WASM_TIMEOUT_S: &str = "300";

/// The time allowed for chromedriver to start. The runner's default is 5 s.
const DRIVER_TIMEOUT_S: &str = "60";

/// The suite, with its tools installed.
pub(super) struct WasmTests<'a> {
    workspace: &'a Workspace,
    /// Never empty.
    packages: Vec<&'a Package>,
    chromium: Browser,
    wasm_pack: PathBuf,
    toolchain: WasmToolchain<'a>,
}

impl<'a> WasmTests<'a> {
    pub(super) fn set_up(workspace: &'a Workspace) -> Result<Self> {
        let packages: Vec<_> = workspace.users_of("wasm-bindgen-test").collect();
        ensure!(!packages.is_empty(), "no package uses wasm-bindgen-test");

        let chromium = Browser::chromium()?;
        let wasm_pack = Tool::wasm_pack().ensure()?;
        let mut toolchain = WasmToolchain::ensure(workspace)?;
        toolchain.put_on_path(&Tool::wasm_bindgen(workspace)?.ensure()?)?;
        Ok(Self { workspace, packages, chromium, wasm_pack, toolchain })
    }

    /// The command that compiles what [`run`](Self::run) runs.
    pub(super) fn compile_command(&self) -> Command {
        let mut cargo = self.toolchain.cargo();
        cargo.args(["test", "--no-run", "--target", WASM_TARGET]).args(self.selection());
        cargo
    }

    pub(super) fn run(&self, filter: Option<&str>) -> Result<()> {
        let capabilities = write_capabilities(self.workspace, &self.chromium)?;
        let mut command = self.toolchain.command(&self.wasm_pack);
        command
            .args(["test", "--headless", "--chrome", "--mode", "no-install"])
            .arg("--chromedriver")
            .arg(&self.chromium.driver)
            // wasm-pack wants one package's folder, and passes the rest on to cargo.
            .arg(self.packages[0].folder())
            .args(self.selection())
            .arg("--")
            .args(filter)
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
        command.run()
    }

    /// All the packages at once, so that their dependencies compile once. `--all-targets` leaves
    /// out doctests, which run natively and would each start a browser.
    fn selection(&self) -> impl Iterator<Item = String> {
        let packages = self.packages.iter().map(|package| format!("--package={}", package.name));
        packages.chain(["--all-targets".to_owned()])
    }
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
