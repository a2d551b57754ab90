//! The `reachbox` command.

mod generate;
mod help;
mod import;
mod io;
mod join;
mod mark;
mod progress;
mod reach;
mod report;
mod run;
mod serve;
mod sweep;

use std::process::ExitCode;

use clap::Parser;

/// Real-time safety verification for fleets with imperfect clocks.
#[derive(Parser)]
#[command(name = "reachbox", version)]
enum Command {
    /// Runs a scenario in virtual time.
    Run(run::Args),
    /// Runs a scenario many times over a range of settings, and prints CSV.
    Sweep(sweep::Args),
    /// Joins the parts of a sweep that was run in shards, and prints its CSV.
    Merge(sweep::MergeArgs),
    /// Marks answers to a challenge, and prints CSV.
    Mark(mark::Args),
    /// Prints a scenario with a fleet of any size.
    Generate(generate::Args),
    /// Computes one reach set.
    Reach(reach::Args),
    /// Prints a scenario made from waypoint files.
    Import(import::Args),
    /// Serves the sandbox, and with --rooms a broker for its rooms.
    Serve(serve::Args),
    /// Takes a seat in a room, and flies one agent.
    Join(join::Args),
    /// Prints a script that completes these commands in a shell.
    Completions(help::Args),
    /// Prints the man page.
    Man,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(args) => run::run(&args),
        Command::Sweep(args) => sweep::run(&args),
        Command::Merge(args) => sweep::merge(&args),
        Command::Mark(args) => mark::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Reach(args) => reach::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Join(args) => join::run(&args),
        Command::Completions(args) => help::completions(&args),
        Command::Man => help::man(),
    };
    outcome.map_or_else(io::Failure::report, |()| ExitCode::SUCCESS)
}
