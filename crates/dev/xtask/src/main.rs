//! Sets up, builds, serves and tests Reachbox. Every command installs what it needs.

mod command;
mod fuzz;
mod lint;
mod serve;
mod setup;
mod site;
mod stopwatch;
mod test;
mod workspace;

use std::ffi::OsString;
use std::num::NonZeroU16;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use reachbox_serve::Flags;
use reachbox_site::files;
use reachbox_site::process::{Run, status};

use crate::setup::{Browser, Mosquitto, WasmToolchain};
use crate::site::Profile;
use crate::test::Suite;
use crate::workspace::Workspace;

/// Sets up, builds, serves and tests Reachbox
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the site and serve it, on loopback by default
    Serve {
        #[command(flatten)]
        flags: Flags,
        #[command(flatten)]
        profile: Profile,
    },
    /// Write the static site to dist/site
    Site(Profile),
    /// Write the site to dist/site and the command to dist/reachbox
    Dist,
    /// Run cargo with a toolchain that can build wasm
    #[command(disable_help_flag = true)]
    Wasm {
        /// Arguments for cargo
        #[arg(required = true, allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Run tests
    Test {
        /// Which tests to run
        #[arg(default_value = "all")]
        suite: Suite,
        /// Run only the tests whose names contain this
        filter: Option<String>,
        #[command(flatten)]
        profile: Profile,
    },
    /// Check formatting, lints and JavaScript types
    Lint(Profile),
    /// Run random scenarios with faults, and hold each to every promise
    #[command(disable_help_flag = true)]
    Campaign {
        /// Arguments for the campaign, such as --seeds 500
        #[arg(allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Fuzz the parsers
    Fuzz {
        /// The parser to fuzz [default: each in turn]
        target: Option<fuzz::Target>,
        /// Search this long for each, and keep the corpus [default: a short, seeded run]
        #[arg(long)]
        minutes: Option<NonZeroU16>,
    },
    /// Build the site and retake the pictures of the README and the manual
    Screenshot,
    /// Build the site and run the benchmarks
    #[command(disable_help_flag = true)]
    Bench {
        /// Arguments for the benchmarks
        #[arg(allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    let workspace = &Workspace::load()?;
    match task {
        Task::Serve { flags, profile } => serve::run(workspace, &flags, profile),
        Task::Site(profile) => site::build(workspace, profile),
        Task::Dist => dist(workspace),
        Task::Wasm { args } => WasmToolchain::ensure(workspace)?.cargo().args(args).run(),
        Task::Test { suite, filter, profile } => {
            test::run(workspace, suite, filter.as_deref(), profile)
        }
        Task::Lint(profile) => lint::run(workspace, profile),
        // The dev profile optimises what a run spends its time in, checks for overflow, and unwinds.
        Task::Campaign { args } => {
            workspace.cargo().args(["run", "--package", "reachbox-campaign", "--"]).args(args).run()
        }
        Task::Fuzz { target, minutes } => fuzz::run(workspace, target, minutes),
        Task::Screenshot => screenshot(workspace),
        Task::Bench { args } => bench(workspace, &args),
    }
}

fn dist(workspace: &Workspace) -> Result<()> {
    site::build(workspace, Profile::RELEASE)?;
    let built = command::build_release(workspace)?;
    let copy = workspace.root().join("dist").join(command::file_name());
    files::copy(&built, &copy)?;
    status("Wrote", copy.display());
    Ok(())
}

fn bench(workspace: &Workspace, args: &[OsString]) -> Result<()> {
    let chromium = Browser::chromium()?;
    let mosquitto = Mosquitto::ensure()?;
    site::build(workspace, Profile::RELEASE)?;
    let reachbox = command::build_release(workspace)?;
    if args.is_empty() || args.iter().any(|name| name == "reach" || name == "solver") {
        stopwatch::build(workspace)?;
    }
    workspace
        .cargo()
        .args(["run", "--release", "--package", "reachbox-bench", "--"])
        .args(args)
        .envs(chromium.variables())
        .envs(mosquitto.variables())
        .env(command::VARIABLE, reachbox)
        // A panic must unwind, or it would leave the browser running.
        .env("CARGO_PROFILE_RELEASE_PANIC", "unwind")
        .run()
}

fn screenshot(workspace: &Workspace) -> Result<()> {
    let chromium = Browser::chromium()?;
    let mosquitto = Mosquitto::ensure()?;
    site::build(workspace, Profile::RELEASE)?;
    let arguments = ["run", "--package", "reachbox-bench", "--bin", "screenshot"];
    workspace.cargo().args(arguments).envs(chromium.variables()).envs(mosquitto.variables()).run()
}
