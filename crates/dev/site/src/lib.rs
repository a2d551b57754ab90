//! Builds the static site. `cargo xtask` calls this library, and `cargo install` runs its program.

pub mod files;
mod layout;
mod ordering;
pub mod process;
mod splitting;
mod wasm;

use std::path::Path;
use std::process::Command;

use anyhow::Result;

pub use crate::wasm::{Profile, WASM_TARGET, has_wasm_target};

/// The site's wasm modules. Each comes from the package `reachbox-<module>`.
pub const MODULES: [&str; 6] = ["ui", "worker", "lab", "importer", "workspace", "party"];

/// The modules that the page starts without. `later` is split off `ui`.
const LAZY_MODULES: [&str; 4] = ["importer", "lab", "later", "workspace"];

/// Whether a first visit needs this file of the site to start. The rest are fetched afterwards.
pub fn is_in_first_load(path: &str) -> bool {
    let is_of = |module| {
        path.ends_with(&format!("/pkg/{module}.js"))
            || path.ends_with(&format!("/pkg/{module}_bg.wasm"))
    };
    let is_of_second_page = path == "workspace.html" || path.contains("/www/workspace/");
    // The default scenario is compiled into the page.
    let is_a_scenario = path.ends_with(".toml");
    let is_lazy = LAZY_MODULES.into_iter().any(is_of);
    !(is_of_second_page || is_a_scenario || is_lazy || is_of_rooms(path))
}

/// Whether only a room needs this file. A single tab never fetches it, even to keep it offline.
fn is_of_rooms(path: &str) -> bool {
    path == "seat.html" || path.contains("www/party/") || path.contains("pkg/party")
}

/// How to build the site.
pub struct Build<'a> {
    /// The root of the checkout.
    pub root: &'a Path,
    /// Makes a command that runs a cargo which has [`WASM_TARGET`].
    pub cargo: &'a dyn Fn() -> Command,
    /// That cargo's build folder.
    pub target: &'a Path,
    /// The folder for each module's JavaScript and types.
    pub bindings: &'a Path,
    /// How to compile the modules.
    pub profile: Profile,
}

impl Build<'_> {
    /// Writes the site to a folder. The previous one stays in place if the code does not compile.
    pub fn write(&self, site: &Path) -> Result<()> {
        files::remove_tree(self.bindings)?;
        for module in MODULES {
            let compiled = wasm::compile(self, module)?;
            wasm::bind(&compiled, module, self.bindings, self.profile)?;
        }
        layout::assemble(self.root, self.bindings, site)
    }
}
