//! Building the static site.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::files;
use crate::process::{Run, status};
use crate::setup::{Tool, WASM_TARGET, WasmToolchain};
use crate::workspace::Workspace;

/// The site's wasm modules. Each comes from the package `reachbox-<module>`.
pub(crate) const MODULES: [&str; 2] = ["ui", "worker"];

/// What the `site` profile optimises for speed, and both modules use.
const FAST_PACKAGES: [&str; 4] = ["libm", "reachbox-agent", "reachbox-reach", "reachbox-sim"];

/// How to compile the site's wasm.
#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Profile {
    /// Compile the site quickly, into larger and slower wasm that keeps its function names
    #[arg(long)]
    dev: bool,
}

impl Profile {
    /// The site as it is published.
    pub(crate) const RELEASE: Self = Self { dev: false };

    /// Cargo's name for the profile, and the folder that it builds into.
    fn name_and_folder(self) -> (&'static str, &'static str) {
        if self.dev { ("dev", "debug") } else { ("site", "site") }
    }
}

/// Where the site is written.
pub(crate) fn folder(workspace: &Workspace) -> PathBuf {
    workspace.root().join("dist/site")
}

/// Builds the site. The previous one stays in place if the code does not compile.
pub(crate) fn build(workspace: &Workspace, profile: Profile) -> Result<()> {
    let compiled = compile(workspace, profile)?;
    let bindings = bind(workspace, &compiled, profile)?;
    let site = folder(workspace);
    assemble(workspace.root(), &bindings, &site)?;
    status("Wrote", site.display());
    Ok(())
}

/// Compiles the modules, and returns their folder.
fn compile(workspace: &Workspace, profile: Profile) -> Result<PathBuf> {
    let toolchain = WasmToolchain::ensure(workspace)?;
    let (name, folder) = profile.name_and_folder();
    for module in MODULES {
        let mut command = toolchain.cargo();
        command.args(["build", "--lib", "--target", WASM_TARGET, "--profile", name]);
        // Only the worker verifies, so only there is speed worth its size.
        for package in FAST_PACKAGES.iter().filter(|_| module == "ui") {
            command.arg(format!("--config=profile.site.package.{package}.opt-level='z'"));
        }
        command.arg(format!("--package=reachbox-{module}")).run()?;
    }
    Ok(toolchain.target().join(WASM_TARGET).join(folder))
}

/// Generates each module's JavaScript and types, and returns their folder.
fn bind(workspace: &Workspace, compiled: &Path, profile: Profile) -> Result<PathBuf> {
    let wasm_bindgen = Tool::wasm_bindgen(workspace)?.ensure()?;
    // tsconfig.json looks for the types here, wherever cargo's build folder is.
    let bindings = workspace.root().join("target/bindings/pkg");
    files::remove_tree(&bindings)?;
    for module in MODULES {
        let mut command = workspace.command(&wasm_bindgen);
        command
            .arg(compiled.join(format!("reachbox_{module}.wasm")))
            .args(["--target", "web", "--out-name", module, "--out-dir"])
            .arg(&bindings);
        if !profile.dev {
            command.args(["--remove-name-section", "--remove-producers-section"]);
        }
        command.run()?;
    }
    Ok(bindings)
}

/// Gathers the files that a browser loads. Scenarios are compiled in, so they stay behind.
fn assemble(root: &Path, bindings: &Path, site: &Path) -> Result<()> {
    files::remove_tree(site)?;
    files::copy(&root.join("index.html"), &site.join("index.html"))?;
    files::copy_tree(&root.join("www"), &site.join("www"), |name| !name.ends_with(".toml"))?;
    files::copy_tree(bindings, &site.join("pkg"), |name| !name.ends_with(".d.ts"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_site_holds_only_what_a_browser_loads() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        let cases = [
            ("index.html", "site/index.html", true),
            ("www/icons/a.svg", "site/www/icons/a.svg", true),
            ("www/scenarios/a.toml", "site/www/scenarios", false),
            ("bindings/ui.js", "site/pkg/ui.js", true),
            ("bindings/ui.d.ts", "site/pkg/ui.d.ts", false),
            ("site/stale.js", "site/stale.js", false),
        ];
        for (source, ..) in cases {
            files::write(&root.join(source), "").unwrap();
        }
        assemble(root, &root.join("bindings"), &root.join("site")).unwrap();
        for (_, path, published) in cases {
            assert_eq!(root.join(path).exists(), published, "{path}");
        }
    }
}
