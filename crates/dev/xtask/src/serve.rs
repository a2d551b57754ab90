//! Serving the site until interrupted.

use std::thread;

use anyhow::Result;
use reachbox_serve::Site;

use crate::site::{self, Profile};
use crate::workspace::Workspace;

/// Builds the site and serves it. Returns only on failure.
pub(crate) fn run(workspace: &Workspace, port: Option<u16>, profile: Profile) -> Result<()> {
    site::build(workspace, profile)?;
    let server = Site::new(site::folder(workspace)).serve_on(port)?;
    println!("Reachbox is at {} (Ctrl-C stops it)", server.url());
    loop {
        thread::park();
    }
}
