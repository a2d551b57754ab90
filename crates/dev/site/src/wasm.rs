//! Turning a package into a wasm module that a browser can import.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::process::{Run, status};
use crate::{Build, files, ordering, splitting};

/// The target that the site is compiled for.
pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

/// What the `site` profile optimises for speed.
const FAST_PACKAGES: [&str; 4] = ["libm", "reachbox-agent", "reachbox-reach", "reachbox-sim"];

/// How to compile the site's wasm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    /// Quickly, into larger and slower wasm that keeps its function names.
    Dev,
    /// As it is published.
    Release,
}

/// Whether this compiler has the standard library for [`WASM_TARGET`].
pub fn has_wasm_target(mut rustc: Command) -> Result<bool> {
    let libraries = rustc.args(["--print", "target-libdir", "--target", WASM_TARGET]).read()?;
    let entries = Path::new(&libraries).read_dir();
    Ok(entries.is_ok_and(|mut entries| entries.next().is_some()))
}

/// Compiles a module, and returns its file.
pub(crate) fn compile(build: &Build, module: &str) -> Result<PathBuf> {
    let (profile, folder) = match build.profile {
        Profile::Dev => ("dev", "debug"),
        Profile::Release => ("site", "site"),
    };
    let mut cargo = (build.cargo)();
    // From the root, cargo finds the flags in `.cargo/config.toml`.
    cargo.current_dir(build.root).env("CARGO_TARGET_DIR", build.target).args([
        "build",
        "--lib",
        "--target",
        WASM_TARGET,
        "--profile",
        profile,
    ]);
    // The first load must be small. The laboratory and the workspace are no part of it, and compute.
    let level = match module {
        "worker" | "party" => None,
        "lab" | "workspace" => Some("3"),
        _ => Some("'z'"),
    };
    for (package, level) in FAST_PACKAGES.iter().filter_map(|package| Some((package, level?))) {
        cargo.arg(format!("--config=profile.site.package.{package}.opt-level={level}"));
    }
    cargo.arg(format!("--package=reachbox-{module}")).run()?;
    Ok(build.target.join(WASM_TARGET).join(folder).join(format!("reachbox_{module}.wasm")))
}

/// Writes `<module>.js`, `<module>_bg.wasm` and their types to `folder`.
pub(crate) fn bind(compiled: &Path, module: &str, folder: &Path, profile: Profile) -> Result<()> {
    status("Binding", compiled.display());
    Bindgen::new()
        .input_path(compiled)
        .out_name(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .remove_name_section(profile == Profile::Release && module != "ui")
        .remove_producers_section(profile == Profile::Release)
        .generate(folder)
        .with_context(|| format!("could not generate the JavaScript of {}", compiled.display()))?;
    let bound = folder.join(format!("{module}_bg.wasm"));
    match (profile, module) {
        (Profile::Release, "ui") => {
            let [first, second] = splitting::split(&files::read(&bound)?)?;
            files::write(&bound, ordering::reorder(&first)?)?;
            files::write(&folder.join("later_bg.wasm"), second)
        }
        (Profile::Release, "worker") => {
            files::write(&bound, ordering::reorder(&files::read(&bound)?)?)
        }
        _ => Ok(()),
    }
}
