//! Builds the site for the `reachbox` command's build script. Unlike `cargo xtask site`, it
//! installs nothing and writes nothing in the checkout.
//!
//! Run it in the checkout's root as `reachbox-site SITE SCRATCH`, with two absolute paths.

use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Result, bail, ensure};
use reachbox_site::{Build, Profile, WASM_TARGET, has_wasm_target};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let [site, scratch] = &Vec::from_iter(env::args_os().skip(1).map(PathBuf::from))[..] else {
        bail!("usage: reachbox-site SITE SCRATCH");
    };
    ensure!(
        has_wasm_target(program("RUSTC", "rustc"))?,
        "building the sandbox needs Rust's WebAssembly target. Add it, and try again:\n\n    \
         rustup target add {WASM_TARGET}\n"
    );
    let build = Build {
        root: &env::current_dir()?,
        cargo: &|| program("CARGO", "cargo"),
        target: &scratch.join("wasm"),
        bindings: &scratch.join("bindings"),
        profile: Profile::Release,
    };
    build.write(site)
}

/// The program that cargo names in `variable`, so that the whole build uses one toolchain.
fn program(variable: &str, default: &str) -> Command {
    Command::new(env::var_os(variable).unwrap_or(default.into()))
}
