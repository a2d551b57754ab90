//! Building the static site into `dist/site`.

use std::path::PathBuf;

use anyhow::Result;
use reachbox_site::Build;
use reachbox_site::process::status;

use crate::setup::WasmToolchain;
use crate::workspace::Workspace;

/// The variable that has the `reachbox` command embed a site that is already built.
pub(crate) const EMBED: &str = "REACHBOX_SITE";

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
}

/// Where the site is written.
pub(crate) fn folder(workspace: &Workspace) -> PathBuf {
    workspace.root().join("dist/site")
}

/// Builds the site, with a wasm toolchain that it sets up if need be.
pub(crate) fn build(workspace: &Workspace, profile: Profile) -> Result<()> {
    use reachbox_site::Profile::{Dev, Release};

    let toolchain = WasmToolchain::ensure(workspace)?;
    let build = Build {
        root: workspace.root(),
        cargo: &|| toolchain.cargo(),
        target: &toolchain.target(),
        // tsconfig.json looks for the types here, wherever cargo's build folder is.
        bindings: &workspace.root().join("target/bindings/pkg"),
        profile: if profile.dev { Dev } else { Release },
    };
    let site = folder(workspace);
    build.write(&site)?;
    status("Wrote", site.display());
    Ok(())
}
