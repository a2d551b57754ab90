//! What cargo knows about this checkout.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use reachbox_site::process::Run;
use serde::Deserialize;

/// The workspace, as `cargo metadata` describes it.
#[derive(Deserialize)]
pub(crate) struct Workspace {
    workspace_root: PathBuf,
    target_directory: PathBuf,
    packages: Vec<Package>,
}

/// A member of the workspace.
#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    manifest_path: PathBuf,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
}

impl Workspace {
    /// Reads the workspace around the current folder.
    pub(crate) fn load() -> Result<Self> {
        let json =
            Command::new("cargo").args(["metadata", "--format-version=1", "--no-deps"]).read()?;
        serde_json::from_str(&json).context("could not understand `cargo metadata`")
    }

    pub(crate) fn root(&self) -> &Path {
        &self.workspace_root
    }

    /// Cargo's build folder.
    pub(crate) fn target(&self) -> &Path {
        &self.target_directory
    }

    /// A command that runs in the root folder.
    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.root());
        command
    }

    /// The user's own cargo.
    pub(crate) fn cargo(&self) -> Command {
        self.command("cargo")
    }

    /// The members that name `dependency` in their manifests.
    pub(crate) fn users_of(&self, dependency: &str) -> impl Iterator<Item = &Package> {
        self.packages
            .iter()
            .filter(move |package| package.dependencies.iter().any(|d| d.name == dependency))
    }

    /// The version of a dependency in `Cargo.lock`.
    pub(crate) fn locked_version(&self, dependency: &str) -> Result<String> {
        let id = self.cargo().args(["pkgid", dependency]).read()?;
        let (_, version) = id
            .rsplit_once(['@', '#'])
            .with_context(|| format!("the package id `{id}` has no version"))?;
        Ok(version.to_owned())
    }
}

impl Package {
    /// The folder of its manifest.
    pub(crate) fn folder(&self) -> PathBuf {
        self.manifest_path.with_file_name("")
    }
}
