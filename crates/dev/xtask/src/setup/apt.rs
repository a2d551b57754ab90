//! Debian's packages.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use reachbox_site::process::{Run, status};

/// Installs those of `packages` that are missing.
///
/// This needs root on Debian. Anywhere else, the error tells the user what to run.
pub(super) fn install(packages: &[&str]) -> Result<()> {
    let missing: Vec<_> = packages.iter().copied().filter(|p| !has(p)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(
        is_debian(&fs::read_to_string("/etc/os-release").unwrap_or_default()),
        "set-up installs system packages only on Debian (there: `apt-get install {names}`)"
    );
    ensure!(
        Command::new("id").arg("-u").read()? == "0",
        "installing needs root: run \
         `sudo apt-get update && sudo apt-get install --no-install-recommends {names}`"
    );
    status("Installing", format_args!("Debian's {names}"));
    apt_get().arg("update").run()?;
    apt_get().args(["install", "--yes", "--no-install-recommends"]).args(missing).run()
}

fn apt_get() -> Command {
    let mut command = Command::new("apt-get");
    command.env("DEBIAN_FRONTEND", "noninteractive").args(["-qq", "-o", "DPkg::Lock::Timeout=300"]);
    command
}

fn has(package: &str) -> bool {
    Command::new("dpkg-query")
        .args(["--show", "--showformat=${db:Status-Status}", package])
        .read()
        .is_ok_and(|state| state == "installed")
}

/// Derivatives do not count, as their packages have other names.
fn is_debian(os_release: &str) -> bool {
    os_release.lines().any(|line| line == "ID=debian")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derivative_is_not_debian() {
        assert!(is_debian("VERSION_ID=\"12\"\nID=debian\n"));
        assert!(!is_debian("ID=ubuntu\nID_LIKE=debian\n"));
    }
}
