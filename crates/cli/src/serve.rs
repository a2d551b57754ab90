//! `reachbox serve`: the sandbox, from files inside the command.

use std::io::{self, Write};
use std::thread;

use include_dir::{Dir, File, include_dir};
use reachbox_serve::{Flags, Server, Site};

use crate::io::{Failure, print};

/// The build script chooses the folder.
static SITE: Dir = include_dir!("$EMBEDDED_SITE");

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    flags: Flags,
}

/// Serves until interrupted. Returns only on failure.
pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let server = start(&args.flags).map_err(Failure::Serve)?;
    print(format_args!("Reachbox is at {} (Ctrl-C stops it)", server.url()))?;
    for note in server.notes() {
        writeln!(io::stderr(), "{note}").ok();
    }
    loop {
        thread::park();
    }
}

fn start(flags: &Flags) -> io::Result<Server> {
    if !SITE.contains("index.html") {
        return Err(io::Error::other(
            "this build has no sandbox in it: use a release build, or `cargo xtask serve`",
        ));
    }
    flags.serve(Site::embedded(|path| SITE.get_file(path).map(File::contents)))
}
