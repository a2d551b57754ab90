//! Serving the site until interrupted.

use std::thread;

use anyhow::Result;
use reachbox_serve::{Flags, Site};

use crate::site::{self, Profile};
use crate::workspace::Workspace;

/// Builds the site and serves it. Returns only on failure.
pub(crate) fn run(workspace: &Workspace, flags: &Flags, profile: Profile) -> Result<()> {
    site::build(workspace, profile)?;
    let server = flags.serve(Site::new(site::folder(workspace)))?;
    println!("Reachbox is at {} (Ctrl-C stops it)", server.url());
    for note in server.notes() {
        eprintln!("{note}");
    }
    loop {
        thread::park();
    }
}
