//! A wasm toolchain made from Debian's packages, for machines where rustup cannot download.
//!
//! Debian ships a current compiler and its library's source, but no wasm build of that library.
//! We build one, and keep it in a private sysroot with scripts that point the compiler at it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use reachbox_site::WASM_TARGET;
use reachbox_site::files;
use reachbox_site::process::{Run, status};

use super::apt;
use super::cache::Cache;

const PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

/// The manifest of an empty crate, built only for the standard library that it brings along.
const EMPTY_CRATE: &str = r#"
[package]
name = "empty"
edition = "2021"

[profile.release]
panic = "abort"

[workspace]
"#;

/// A sysroot for Debian's compiler that has the wasm target.
pub(super) struct DebianSysroot {
    root: PathBuf,
    compiler: Compiler,
}

impl DebianSysroot {
    /// The sysroot that an earlier run made for the compiler that Debian has now.
    pub(super) fn existing() -> Option<Self> {
        let compiler = Compiler::of_debian().ok()?;
        let root = Cache::of_user().ok()?.find(&compiler.sysroot_name())?;
        Some(Self { root, compiler })
    }

    /// Installs Debian's packages and builds the sysroot.
    pub(super) fn install() -> Result<Self> {
        apt::install(&PACKAGES)?;
        let compiler = Compiler::of_debian()?;
        apt::install(&[&format!("lld-{}", compiler.llvm_major)])?;
        let root = Cache::of_user()?.entry(&compiler.sysroot_name(), |root| {
            let libraries = root.join("lib/rustlib");
            build_std(&libraries.join(WASM_TARGET).join("lib"))?;
            let host = Path::new("/usr/lib/rustlib").join(&compiler.host);
            link(&host, &libraries.join(&compiler.host))?;
            write_programs(&root.join("bin"))
        })?;
        Ok(Self { root, compiler })
    }

    /// Its cargo, whose folder must come first on `PATH`.
    pub(super) fn cargo(&self) -> PathBuf {
        self.root.join("bin/cargo")
    }

    /// The rest of the environment that it needs.
    pub(super) fn variables(&self) -> Vec<(&'static str, OsString)> {
        let linker = format!("wasm-ld-{}", self.compiler.llvm_major);
        vec![
            ("CARGO", self.cargo().into()),
            ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker.into()),
            // Clippy does not go through the rustc script.
            ("SYSROOT", self.root.clone().into()),
        ]
    }
}

/// What `rustc -vV` says.
struct Compiler {
    release: String,
    host: String,
    llvm_major: String,
}

impl Compiler {
    fn of_debian() -> Result<Self> {
        Self::parse(&Command::new(debian("rustc")).arg("-vV").read()?)
    }

    fn parse(banner: &str) -> Result<Self> {
        let field = |label: &str| {
            let value = banner.lines().find_map(|line| line.strip_prefix(label));
            value.with_context(|| format!("`rustc -vV` printed no `{label}` line"))
        };
        let llvm = field("LLVM version: ")?;
        Ok(Self {
            release: field("release: ")?.to_owned(),
            host: field("host: ")?.to_owned(),
            llvm_major: llvm.chars().take_while(char::is_ascii_digit).collect(),
        })
    }

    fn sysroot_name(&self) -> String {
        format!("sysroot-{}", self.release)
    }
}

/// One of Debian's programs. It needs a full path, as rustup's come first on `PATH`.
fn debian(program: &str) -> PathBuf {
    Path::new("/usr/bin").join(program)
}

/// Compiles the standard library for wasm into `destination`.
fn build_std(destination: &Path) -> Result<()> {
    status("Building", "the standard library for wasm, once");
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    files::write(&scratch.join("Cargo.toml"), EMPTY_CRATE)?;
    files::write(&scratch.join("src/lib.rs"), "")?;
    Command::new(debian("cargo"))
        .current_dir(scratch)
        .args(["build", "--release", "--target", WASM_TARGET])
        .arg("-Zbuild-std=std,panic_abort,test,proc_macro")
        .env("CARGO_TARGET_DIR", scratch.join("target"))
        .env("RUSTC", debian("rustc"))
        .env("RUSTC_BOOTSTRAP", "1")
        // These two keep the library's own dependencies apart from the same crates on crates.io.
        .env("__CARGO_DEFAULT_LIB_METADATA", "wasmstd")
        .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes")
        .run()?;
    let built = scratch.join(format!("target/{WASM_TARGET}/release/deps"));
    let is_library = |name: &&String| {
        (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libempty-")
    };
    for name in files::list(&built)?.iter().filter(is_library) {
        files::copy(&built.join(name), &destination.join(name))?;
    }
    Ok(())
}

/// Fills the sysroot's `bin`. The scripts find the sysroot from their own path, so it can move.
fn write_programs(bin: &Path) -> Result<()> {
    for name in ["rustc", "rustdoc"] {
        let script = format!(
            "#!/bin/sh\nexec {} --sysroot \"${{0%/bin/*}}\" \"$@\"\n",
            debian(name).display()
        );
        files::write(&bin.join(name), script)?;
        Command::new("chmod").arg("+x").arg(bin.join(name)).run()?;
    }
    for name in ["cargo", "cargo-clippy", "clippy-driver"] {
        link(&debian(name), &bin.join(name))?;
    }
    Ok(())
}

/// Makes a symbolic link. `std::os::unix` would stop this crate from compiling on Windows.
fn link(original: &Path, link: &Path) -> Result<()> {
    Command::new("ln").arg("-s").args([original, link]).run()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_come_from_the_compiler() {
        let banner = "rustc 1.96.0\nhost: a-b-c\nrelease: 1.96.0\nLLVM version: 22.1.8";
        let compiler = Compiler::parse(banner).unwrap();
        assert_eq!(compiler.sysroot_name(), "sysroot-1.96.0");
        assert_eq!(compiler.host, "a-b-c");
        assert_eq!(compiler.llvm_major, "22");
        assert!(Compiler::parse("rustc 1.96.0").is_err());
    }
}
