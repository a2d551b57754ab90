//! `reachbox import`: a scenario from waypoint files.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use reachbox_import::{File, Options, import_with};

use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// CSV, TSV, QGroundControl plan, QGC WPL 110, GPX or StarL files.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Leave out heights, times, speeds and jumps.
    #[arg(long)]
    flat: bool,
    /// Take only the first N agents. By default all, or 10 of a MovingAI scenario.
    #[arg(long, value_name = "N")]
    agents: Option<NonZeroUsize>,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let read = |path: &PathBuf| {
        io::read_bytes(path).map(|bytes| File { name: path.display().to_string(), bytes })
    };
    let files: Vec<File> = args.files.iter().map(read).collect::<Result<_, _>>()?;
    let options = Options { flat: args.flat, agents: args.agents.map(NonZeroUsize::get) };
    let scenario = import_with(&files, &options)?;
    for note in &scenario.notes {
        eprintln!("note: {note}");
    }
    io::print(scenario.text.trim_end())
}
