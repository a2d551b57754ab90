//! A Rust toolchain that can build for wasm.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use reachbox_site::process::{Run, status};
use reachbox_site::{WASM_TARGET, has_wasm_target};

use super::sysroot::DebianSysroot;
use crate::workspace::Workspace;

/// The environment in which cargo can build for [`WASM_TARGET`].
pub(crate) struct WasmToolchain<'a> {
    workspace: &'a Workspace,
    /// The value of `PATH`.
    path: OsString,
    variables: Vec<(&'static str, OsString)>,
    /// Cargo's build folder.
    target: PathBuf,
}

impl<'a> WasmToolchain<'a> {
    /// The user's own toolchain if it has the target or rustup can add it, or else Debian's.
    pub(crate) fn ensure(workspace: &'a Workspace) -> Result<Self> {
        let mut toolchain = Self {
            workspace,
            path: env::var_os("PATH").unwrap_or_default(),
            variables: Vec::new(),
            // Native builds have compiled the same macros and build scripts there.
            target: workspace.target().to_owned(),
        };
        if has_wasm_target(workspace.command("rustc"))? {
            return Ok(toolchain);
        }
        // A sysroot means that rustup has failed before, and it can be slow to fail.
        let sysroot = match DebianSysroot::existing() {
            Some(sysroot) => sysroot,
            None => match add_target(workspace) {
                Ok(()) => return Ok(toolchain),
                Err(error) => {
                    status("Falling back", format_args!("to Debian's Rust: {error:#}"));
                    DebianSysroot::install().with_context(|| {
                        format!("`rustup target add {WASM_TARGET}` failed, as did the fall-back")
                    })?
                }
            },
        };
        toolchain.put_on_path(&sysroot.cargo())?;
        toolchain.variables = sysroot.variables();
        // Two compilers that share a folder rebuild each other's work.
        toolchain.target = workspace.target().join("wasm");
        Ok(toolchain)
    }

    /// Puts the folder of `program` first on `PATH`.
    pub(crate) fn put_on_path(&mut self, program: &Path) -> Result<()> {
        let folder = program.parent().map(Path::to_owned);
        self.path = env::join_paths(folder.into_iter().chain(env::split_paths(&self.path)))?;
        Ok(())
    }

    /// A command that finds this toolchain when it runs `cargo` or `rustc`.
    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = self.workspace.command(program);
        command
            .env("PATH", &self.path)
            .env("CARGO_TARGET_DIR", &self.target)
            .envs(self.variables.iter().cloned());
        command
    }

    /// This toolchain's cargo.
    pub(crate) fn cargo(&self) -> Command {
        self.command("cargo")
    }
}

fn add_target(workspace: &Workspace) -> Result<()> {
    status("Installing", format_args!("the {WASM_TARGET} target"));
    workspace.command("rustup").args(["target", "add", WASM_TARGET]).run()?;
    ensure!(has_wasm_target(workspace.command("rustc"))?, "the rustc on PATH is not rustup's");
    Ok(())
}
