//! `reachbox sweep`: many runs over a range of settings, on all cores. `reachbox merge`: the same,
//! from the parts that other machines flew.

use std::io::Read;
use std::path::{Path, PathBuf};

use indicatif::ParallelProgressIterator;
use rayon::prelude::*;
use reachbox_scenario::{Scenario, decode_text};
use reachbox_shards::{Merger, Shard};
use reachbox_sim::sweep::{Axis, Demand, Measure, Outcome, Setting, Sweep};
use serde::{Deserialize, Serialize};

use crate::io::{self, Failure};
use crate::progress;
use crate::run::load;

/// Names the format of a part. Raise it when [`Job`] or [`Outcome`] changes.
const PART: &str = "sweep1";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A scenario file, or the name of a built-in scenario such as `search`.
    file: PathBuf,
    #[arg(long, required = true, value_name = "SETTING[=FROM:TO[:VALUES]]", value_parser = axis, help = vary_help())]
    vary: Vec<Axis>,
    /// How many seeds to run at each point, counting up from the scenario's.
    #[arg(long, value_name = "N", default_value_t = 3)]
    seeds: usize,
    /// Searches for the value at which a measure passes a limit: 95 for the percentage proved safe, or
    /// any column, as in violations=0.
    #[arg(long, value_name = "[MEASURE=]LIMIT", value_parser = demand)]
    edge: Option<Demand>,
    /// Flies only this share of the runs, such as 3/16, and prints a part for `reachbox merge`.
    #[arg(long, value_name = "K/N", conflicts_with = "edge")]
    shard: Option<Shard>,
}

#[derive(clap::Args)]
pub(crate) struct MergeArgs {
    /// Files that hold the parts, in any order [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// What every part of one sweep has alike.
#[derive(PartialEq, Serialize, Deserialize)]
struct Job {
    scenario: String,
    axes: Vec<Axis>,
    seeds: usize,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let scenario = load(&args.file)?;
    let blame = |cause| Failure::file(&args.file, cause);
    let mut sweep = Sweep::new(scenario.clone(), args.vary.clone(), args.seeds).map_err(blame)?;
    if let Some(demand) = args.edge {
        sweep = sweep.seeking(demand).map_err(blame)?;
    }
    for warning in &sweep.plan(0).warnings {
        io::complain(format_args!("warning: {}", warning.text));
    }
    if let Some(shard) = args.shard {
        let outcomes = fly(&sweep, &Vec::from_iter(shard.runs(sweep.runs())));
        let job =
            Job { scenario: scenario.to_string(), axes: args.vary.clone(), seeds: args.seeds };
        return io::print(shard.part(PART, &job, &outcomes));
    }
    loop {
        let runs = sweep.runs_to_fly();
        for (outcome, run) in fly(&sweep, &runs).into_iter().zip(runs) {
            sweep.record(run, outcome);
        }
        if !sweep.go_on() {
            break;
        }
    }
    let printed = io::print(sweep.csv().trim_end());
    if let Some(edge) = sweep.edge() {
        io::complain(edge);
    }
    printed
}

pub(crate) fn merge(args: &MergeArgs) -> Result<(), Failure> {
    let mut merger = Merger::<Job, Outcome>::new(PART);
    let mut take = |path: &Path, read: std::io::Result<Vec<u8>>| {
        let bytes = read.map_err(|error| Failure::file(path, error))?;
        // PowerShell writes UTF-16, and a job's log may hold anything.
        let text = decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
        merger.take(&text).map_err(|error| Failure::file(path, error))
    };
    for path in &args.files {
        take(path, std::fs::read(path))?;
    }
    if args.files.is_empty() {
        take(Path::new("standard input"), std::io::stdin().lock().bytes().collect())?;
    }

    let (Job { scenario, axes, seeds }, outcomes) = merger.finish()?;
    let sweep = Scenario::parse(&scenario).ok().and_then(|base| Sweep::new(base, axes, seeds).ok());
    let whole = sweep.filter(|sweep| sweep.runs() == outcomes.len());
    let mut sweep = whole.ok_or(reachbox_shards::Error::Damaged)?;
    for (run, outcome) in outcomes.into_iter().enumerate() {
        sweep.record(run, outcome);
    }
    io::print(sweep.csv().trim_end())
}

fn fly(sweep: &Sweep, runs: &[usize]) -> Vec<Outcome> {
    let runs = runs.par_iter().progress_with(progress::bar(runs.len(), "runs"));
    runs.map(|&run| Outcome::of(&sweep.plan(run))).collect()
}

fn demand(text: &str) -> Result<Demand, String> {
    let (key, limit) = text.split_once('=').unwrap_or((Measure::ProvedSafe.key(), text));
    let measure = Measure::ALL.into_iter().find(|measure| measure.key() == key);
    let keys = || Measure::ALL.map(Measure::key).join(", ");
    let limit = limit.trim_end_matches('%').parse();
    Ok(Demand {
        measure: measure.ok_or_else(|| format!("the measures are {}", keys()))?,
        limit: limit.map_err(|_| "give a limit, such as 95 or violations=0")?,
    })
}

fn keys() -> String {
    Setting::ALL.map(Setting::key).join(", ")
}

fn vary_help() -> String {
    format!("A setting to vary, such as bound_ms=0:1000:11. Give one or two, of {}", keys())
}

fn axis(text: &str) -> Result<Axis, String> {
    let (key, range) = text.split_once('=').map_or((text, None), |(key, range)| (key, Some(range)));
    let setting = Setting::ALL.into_iter().find(|setting| setting.key() == key);
    let usual = Axis::usual(setting.ok_or_else(|| format!("the settings are {}", keys()))?);
    let Some(range) = range else { return Ok(usual) };
    let read = |from: &str, to: &str, steps| {
        Some(Axis { range: [from.parse().ok()?, to.parse().ok()?], steps, ..usual })
    };
    match range.split(':').collect::<Vec<_>>()[..] {
        [from, to] => read(from, to, usual.steps),
        [from, to, steps] => steps.parse().ok().and_then(|steps| read(from, to, steps)),
        _ => None,
    }
    .ok_or_else(|| "a range is two numbers and a count, such as 0:1000:11".to_owned())
}
