//! Runs the targets of `crates/dev/fuzz` under cargo-fuzz.

use std::collections::BTreeMap;
use std::num::NonZeroU16;
use std::path::Path;
use std::process::Command;
use std::slice;

use anyhow::{Context, Result};
use clap::ValueEnum;
use reachbox_site::files;
use reachbox_site::process::Run;

use crate::setup::{self, Tool};
use crate::workspace::Workspace;

const PACKAGE: &str = "crates/dev/fuzz";

/// The package's allocator limits the heap, and so each allocation.
const LIMITS: [&str; 2] = ["-max_len=16384", "-rss_limit_mb=1024"];

/// A parser to fuzz.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Target {
    /// Rates, constants and constraints
    Expressions,
    /// Waypoint files of every format
    Importers,
    /// Scenarios in links
    Links,
    /// Reach sets from peers
    Messages,
    /// Reach problem files
    Problems,
    /// Scenario files
    Scenarios,
}

impl Target {
    fn name(self) -> String {
        self.to_possible_value().expect("no target is skipped").get_name().to_owned()
    }

    /// How many inputs the short run tries: about ten seconds' worth.
    fn short_runs(self) -> u32 {
        match self {
            Self::Expressions => 20_000,
            Self::Importers => 10_000,
            Self::Links => 10_000,
            Self::Messages => 20_000,
            Self::Problems => 40_000,
            Self::Scenarios => 20_000,
        }
    }
}

/// Fuzzes one target, or each in turn, and stops at the first failure.
pub(crate) fn run(
    workspace: &Workspace,
    target: Option<Target>,
    minutes: Option<NonZeroU16>,
) -> Result<()> {
    setup::ensure_cpp_compiler()?;
    let tool = Tool::cargo_fuzz().ensure()?;
    for &target in target.as_ref().map_or(Target::value_variants(), slice::from_ref) {
        match minutes {
            Some(minutes) => search(workspace, &tool, target, minutes)?,
            None => short_run(workspace, &tool, target)?,
        }
    }
    Ok(())
}

/// Starts from an empty corpus. Only a hang passes its time limit, however slow the host.
fn short_run(workspace: &Workspace, tool: &Path, target: Target) -> Result<()> {
    let corpus = tempfile::tempdir_in(workspace.target())?;
    fuzzer(workspace, tool, target, corpus.path())?
        .args(["-seed=1", "-timeout=120", "-reload=0", "-verbosity=0"])
        .arg(format!("-runs={}", target.short_runs()))
        .run()
}

/// Goes on from the corpus of earlier searches.
fn search(workspace: &Workspace, tool: &Path, target: Target, minutes: NonZeroU16) -> Result<()> {
    let corpus = workspace.target().join("fuzz/corpus").join(target.name());
    files::make_folder(&corpus)?;
    fuzzer(workspace, tool, target, &corpus)?
        .arg("-timeout=5")
        .arg(format!("-max_total_time={}", 60 * u32::from(minutes.get())))
        .run()
}

/// The command that builds and runs a target. Further arguments go to libFuzzer.
fn fuzzer(workspace: &Workspace, tool: &Path, target: Target, corpus: &Path) -> Result<Command> {
    let name = target.name();
    let folder = workspace.target().join("fuzz");
    let list = folder.join(format!("{name}.inputs"));
    files::write(&list, first_inputs(workspace, &name)?.join(","))?;

    let mut command = workspace.command(tool);
    command
        .args(["run", "--fuzz-dir", PACKAGE, "--features=libfuzzer"])
        // Sanitizers need a nightly compiler, and the workspace has no unsafe code.
        .arg("--sanitizer=none")
        // With `cfg(fuzzing)`, the inflater would skip its checksum.
        .arg("--no-cfg-fuzzing")
        // The dev profile checks assertions and overflow, and has no slow link-time optimisation.
        .args(["--dev", "--codegen-units=1"])
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "2")
        .env("CARGO_INCREMENTAL", "0")
        .arg("--target-dir")
        .arg(folder.join("build"))
        .arg(&name)
        .arg(corpus)
        .arg("--")
        .args(LIMITS)
        .args(["-print_final_stats=1", "-print_funcs=0"])
        .arg(format!("-dict={PACKAGE}/dictionaries/{name}.dict"))
        .arg(format!("-seed_inputs=@{}", list.display()));
    Ok(command)
}

/// A target's seeds and findings, as paths from the root, in a fixed order.
fn first_inputs(workspace: &Workspace, target: &str) -> Result<Vec<String>> {
    let json = files::read(&workspace.root().join(PACKAGE).join("seeds.json"))?;
    let mut seeds: BTreeMap<String, Vec<String>> =
        serde_json::from_slice(&json).context("could not understand seeds.json")?;
    let mut places = seeds.remove(target).with_context(|| format!("seeds.json lacks {target}"))?;
    let findings = format!("{PACKAGE}/findings/{target}");
    if workspace.root().join(&findings).exists() {
        places.push(findings);
    }

    let mut inputs = Vec::new();
    for place in places {
        let path = workspace.root().join(&place);
        if path.is_file() {
            inputs.push(place);
        } else {
            inputs.extend(files::list(&path)?.iter().map(|name| format!("{place}/{name}")));
        }
    }
    Ok(inputs)
}
