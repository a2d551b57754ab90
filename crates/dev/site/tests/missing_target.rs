//! What `cargo install` says on a machine that cannot compile wasm.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

#[test]
fn the_error_gives_the_command_that_adds_the_target() {
    let folder = tempfile::tempdir().unwrap();
    let [rustc, site, scratch] = ["rustc", "site", "scratch"].map(|name| folder.path().join(name));
    // The real compiler, with a sysroot that holds no target.
    fs::write(&rustc, "#!/bin/sh\nexec rustc --sysroot \"${0%/*}\" \"$@\"\n").unwrap();
    fs::set_permissions(&rustc, Permissions::from_mode(0o755)).unwrap();

    let mut build = Command::new(env!("CARGO_BIN_EXE_reachbox-site"));
    let output = build.args([site, scratch]).env("RUSTC", rustc).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("\n    rustup target add wasm32-unknown-unknown\n"), "{message}");
}
