//! `reachbox import`: a scenario from waypoint files.

use std::path::PathBuf;

use reachbox_import::{File, import};

use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// CSV, TSV, QGroundControl plan, QGC WPL 110, GPX or StarL files.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let read = |path: &PathBuf| {
        io::read_bytes(path).map(|bytes| File { name: path.display().to_string(), bytes })
    };
    let files: Vec<File> = args.files.iter().map(read).collect::<Result<_, _>>()?;
    let scenario = import(&files)?;
    for note in &scenario.notes {
        eprintln!("note: {note}");
    }
    io::print(scenario.text.trim_end())
}
