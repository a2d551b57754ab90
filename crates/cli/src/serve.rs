//! `reachbox serve`: the sandbox, from files inside the command.

use std::{io, thread};

use include_dir::{Dir, File, include_dir};
use reachbox_serve::{Server, Site};

use crate::io::{Failure, print};

/// The build script chooses the folder.
static SITE: Dir = include_dir!("$EMBEDDED_SITE");

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The port on 127.0.0.1 [default: 8080, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

/// Serves until interrupted. Returns only on failure.
pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let server = start(args.port).map_err(Failure::Serve)?;
    print(format_args!("Reachbox is at {} (Ctrl-C stops it)", server.url()))?;
    loop {
        thread::park();
    }
}

fn start(port: Option<u16>) -> io::Result<Server> {
    if !SITE.contains("index.html") {
        return Err(io::Error::other(
            "this build has no sandbox in it: use a release build, or `cargo xtask serve`",
        ));
    }
    Site::embedded(|path| SITE.get_file(path).map(File::contents)).serve_on(port)
}
