//! Programs that are built from crates.io.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use reachbox_site::process::{Run, status};

use super::cache::Cache;
use crate::workspace::Workspace;

/// A tool at one exact version.
pub(crate) struct Tool {
    package: &'static str,
    version: String,
    /// The programs that we use, the main one first.
    programs: &'static [&'static str],
}

impl Tool {
    /// wasm-bindgen, which must match the library that the wasm was compiled with.
    pub(crate) fn wasm_bindgen(workspace: &Workspace) -> Result<Self> {
        Ok(Self {
            package: "wasm-bindgen-cli",
            version: workspace.locked_version("wasm-bindgen")?,
            programs: &["wasm-bindgen", "wasm-bindgen-test-runner"],
        })
    }

    pub(crate) fn wasm_pack() -> Self {
        Self { package: "wasm-pack", version: "0.15.1".to_owned(), programs: &["wasm-pack"] }
    }

    pub(crate) fn cargo_fuzz() -> Self {
        Self { package: "cargo-fuzz", version: "0.13.2".to_owned(), programs: &["cargo-fuzz"] }
    }

    pub(super) fn geckodriver() -> Self {
        Self { package: "geckodriver", version: "0.37.1".to_owned(), programs: &["geckodriver"] }
    }

    /// The main program: the user's own if it has this version, or else one built into the cache.
    pub(crate) fn ensure(&self) -> Result<PathBuf> {
        if let Some(program) = self.on_path() {
            return Ok(program);
        }
        let cache = Cache::of_user()?;
        let name = format!("{}-{}", self.package, self.version);
        let entry = cache
            .entry(&name, |root| self.install(root, &cache))
            .with_context(|| format!("could not install {name}"))?;
        Ok(entry.join(format!("bin/{}{EXE_SUFFIX}", self.programs[0])))
    }

    fn on_path(&self) -> Option<PathBuf> {
        let program = which::which(self.programs[0]).ok()?;
        let banner = Command::new(&program).arg("--version").read().ok()?;
        let matches = banner.split_whitespace().nth(1)? == self.version;
        matches.then_some(program)
    }

    fn install(&self, root: &Path, cache: &Cache) -> Result<()> {
        let Self { package, version, .. } = self;
        status("Installing", format_args!("{package} {version}, once"));
        // Optimising a tool would take longer than all its runs. Its default features add only TLS.
        let mut install = Command::new("cargo");
        install
            .args(["install", package, "--version", version])
            .args(["--debug", "--no-default-features"])
            .args(self.programs.iter().map(|name| format!("--bin={name}")))
            .arg("--root")
            .arg(root)
            .env("CARGO_TARGET_DIR", cache.build_folder())
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false")
            .env("CARGO_PROFILE_DEV_OVERFLOW_CHECKS", "false");
        // Unlocked, the tools agree on their dependencies' versions and share the compiled crates.
        install.run().or_else(|_| {
            status("Retrying", "with the versions in the tool's own lock file");
            install.arg("--locked").run()
        })
    }
}
