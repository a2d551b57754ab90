//! `reachbox import`: a scenario from waypoint files.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use reachbox_import::{File, Import, Options, import_with};

use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Mission files: tables, MAVLink, GPX, KML, GeoJSON, DJI, drone shows, MovingAI or StarL.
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
    let options = Options { flat: args.flat, agents: args.agents.map(NonZeroUsize::get) };
    io::print(import(&args.files, &options)?.text.trim_end())
}

/// Imports files, and writes the notes to standard error.
pub(crate) fn import(paths: &[PathBuf], options: &Options) -> Result<Import, Failure> {
    let read = |path: &PathBuf| {
        io::read_bytes(path).map(|bytes| File { name: path.display().to_string(), bytes })
    };
    let files: Vec<File> = paths.iter().map(read).collect::<Result<_, _>>()?;
    let scenario = import_with(&files, options)?;
    for note in &scenario.notes {
        eprintln!("note: {note}");
    }
    Ok(scenario)
}
