//! Building the static site into `dist/site`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use miniz_oxide::deflate::compress_to_vec;
use reachbox_site::process::status;
use reachbox_site::{Build, files, is_in_first_load};

use crate::setup::WasmToolchain;
use crate::workspace::Workspace;

/// The variable that has the `reachbox` command embed a site that is already built.
pub(crate) const EMBED: &str = "REACHBOX_SITE";

/// The most that a first visit may download before the page starts, gzipped.
const FIRST_LOAD_LIMIT_KB: usize = 900;

/// What gzip wraps around a deflate stream, and its default level.
const GZIP_OVERHEAD: usize = 18;
const GZIP_LEVEL: u8 = 6;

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
        // A folder has one lock, and the tests compile while the site does.
        target: &workspace.target().join("site"),
        // tsconfig.json looks for the types here, wherever cargo's build folder is.
        bindings: &workspace.root().join("target/bindings/pkg"),
        profile: if profile.dev { Dev } else { Release },
    };
    let site = folder(workspace);
    build.write(&site)?;
    status("Wrote", site.display());
    Ok(())
}

/// Fails if the built site's first load is too large. One that is built with `--dev` has no limit.
pub(crate) fn check_first_load(workspace: &Workspace, profile: Profile) -> Result<()> {
    if profile.dev {
        return Ok(());
    }
    let site = folder(workspace);
    let mut bytes = 0;
    for path in files::list(&site)?.iter().filter(|path| is_in_first_load(path)) {
        let contents = files::read(&site.join(path))?;
        bytes += compress_to_vec(&contents, GZIP_LEVEL).len() + GZIP_OVERHEAD;
    }
    let size_kb = bytes.div_ceil(1000);
    status("Measured", format_args!("a first load of {size_kb} kB gzipped"));
    ensure!(
        size_kb < FIRST_LOAD_LIMIT_KB,
        "the first load must stay under {FIRST_LOAD_LIMIT_KB} kB: move a feature to a module that loads on first use"
    );
    Ok(())
}
