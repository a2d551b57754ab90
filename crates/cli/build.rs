//! Finds the site that `reachbox serve` embeds.
//!
//! That is the folder in `REACHBOX_SITE`, if set. Otherwise a release build, such as that of
//! `cargo install`, builds the site, and a debug build goes without so that it stays quick.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs};

/// What the site is built from, relative to the checkout's root.
const SOURCES: [&str; 8] = [
    ".cargo",
    "Cargo.lock",
    "Cargo.toml",
    "crates",
    "examples",
    "index.html",
    "workspace.html",
    "www",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..");
    let out = PathBuf::from(env::var("OUT_DIR")?);

    println!("cargo::rerun-if-env-changed=REACHBOX_SITE");
    let site = if let Some(given) = env::var_os("REACHBOX_SITE") {
        let site = root.join(given);
        watch(&site);
        site
    } else if env::var("PROFILE")? == "release" {
        let site = out.join("site");
        SOURCES.iter().for_each(|source| watch(&root.join(source)));
        if !site_builder(&root, &out).arg(&site).arg(&out).status()?.success() {
            // The builder has said why, and cargo shows that.
            process::exit(1);
        }
        site
    } else {
        let nothing = out.join("nothing");
        fs::create_dir_all(&nothing)?;
        nothing
    };
    println!("cargo::rustc-env=EMBEDDED_SITE={}", site.display());
    Ok(())
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Runs `reachbox-site`. As a build dependency it would slow every build, and `cargo install`
/// could give it a later wasm-bindgen than the wasm gets from `Cargo.lock`.
fn site_builder(root: &Path, out: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    // These describe the native build. Its flags would displace those in `.cargo/config.toml`.
    for (name, _) in env::vars_os() {
        let native = ["CARGO_CFG_", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER"];
        if native.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    cargo
        .current_dir(root)
        // The cargo that runs this script holds the lock on its own build folder.
        .env("CARGO_TARGET_DIR", out.join("builder"))
        .env("CARGO_BUILD_BUILD_DIR", out.join("builder"))
        .args(["run", "--quiet", "--locked", "--package=reachbox-site", "--"]);
    cargo
}
