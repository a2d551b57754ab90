//! Serving the site until interrupted.

use std::io::{self, ErrorKind};
use std::thread;

use anyhow::{Context, Result};
use reachbox_serve::{Server, Site};

use crate::site::{self, Profile};
use crate::workspace::Workspace;

const DEFAULT_PORT: u16 = 8080;

/// Builds the site and serves it. Returns only on failure.
pub(crate) fn run(workspace: &Workspace, port: Option<u16>, profile: Profile) -> Result<()> {
    site::build(workspace, profile)?;
    let site = Site::new(site::folder(workspace));
    let server = match port {
        Some(port) => {
            site.port(port).serve().with_context(|| format!("could not serve on port {port}"))?
        }
        None => serve_preferring(&site, DEFAULT_PORT).context("could not serve the site")?,
    };
    println!("Reachbox is at {} (Ctrl-C stops it)", server.url());
    loop {
        thread::park();
    }
}

/// Serves on `port`, or on a free one if that is taken.
fn serve_preferring(site: &Site, port: u16) -> io::Result<Server> {
    match site.clone().port(port).serve() {
        Err(error) if error.kind() == ErrorKind::AddrInUse => site.serve(),
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_taken_port_gives_way_to_a_free_one() {
        let folder = tempfile::tempdir().unwrap();
        let site = Site::new(folder.path());
        let first = site.serve().unwrap();
        let second = serve_preferring(&site, first.address().port()).unwrap();
        assert_ne!(first.address(), second.address());
    }
}
