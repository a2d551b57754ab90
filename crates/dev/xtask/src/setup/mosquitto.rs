//! Mosquitto, the other broker that rooms are tested on.

use std::path::PathBuf;

use anyhow::Result;

use super::program::Program;

const MOSQUITTO: Program = Program {
    variable: "MOSQUITTO",
    candidates: &[
        "mosquitto",
        "/usr/sbin/mosquitto",
        "/usr/local/sbin/mosquitto",
        "/opt/homebrew/sbin/mosquitto",
    ],
    debian_package: "mosquitto",
};

/// An installed Mosquitto.
pub(crate) struct Mosquitto {
    program: PathBuf,
}

impl Mosquitto {
    pub(crate) fn ensure() -> Result<Self> {
        Ok(Self { program: MOSQUITTO.ensure()? })
    }

    /// The environment that points `reachbox-browser` at it.
    pub(crate) fn variables(&self) -> [(&str, &PathBuf); 1] {
        [(MOSQUITTO.variable, &self.program)]
    }
}
