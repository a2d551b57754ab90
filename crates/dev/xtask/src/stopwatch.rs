//! Building the wasm that the reach benchmark times. It is no part of the site.

use anyhow::Result;
use reachbox_site::WASM_TARGET;
use reachbox_site::files;
use reachbox_site::process::Run;

use crate::setup::{Tool, WasmToolchain};
use crate::workspace::Workspace;

/// Each build's folder, and the flags that it is compiled with.
const BUILDS: [(&str, &str); 2] =
    [("simd", "-Ctarget-feature=+simd128"), ("scalar", "-Ctarget-feature=-simd128")];

/// Writes both builds to `target/stopwatch`, with a blank page to load them from.
pub(crate) fn build(workspace: &Workspace) -> Result<()> {
    let toolchain = WasmToolchain::ensure(workspace)?;
    let wasm_bindgen = Tool::wasm_bindgen(workspace)?.ensure()?;
    let folder = workspace.root().join("target/stopwatch");
    for (name, flags) in BUILDS {
        // Builds with different flags would each undo the other in a shared folder.
        let target = workspace.target().join(format!("stopwatch-{name}"));
        toolchain
            .cargo()
            .args(["build", "--package=reachbox-bench", "--lib", "--profile=site"])
            .args(["--target", WASM_TARGET])
            .env("CARGO_TARGET_DIR", &target)
            .env("RUSTFLAGS", flags)
            .run()?;
        workspace
            .command(&wasm_bindgen)
            .arg(target.join(WASM_TARGET).join("site/reachbox_stopwatch.wasm"))
            .args(["--target", "web", "--out-name", "stopwatch", "--out-dir"])
            .arg(folder.join(name))
            .run()?;
    }
    files::write(&folder.join("index.html"), "<!doctype html><title>Stopwatch</title>")
}
