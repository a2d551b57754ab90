//! `reachbox sweep`: many runs over a range of settings, on all cores.

use std::path::PathBuf;

use indicatif::{ParallelProgressIterator, ProgressStyle};
use rayon::prelude::*;
use reachbox_sim::sweep::{Axis, Outcome, Setting, Sweep};

use crate::io::{self, Failure};
use crate::run::load;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A scenario file, or the name of a built-in scenario such as `search`.
    file: PathBuf,
    #[arg(long, required = true, value_name = "SETTING[=FROM:TO[:VALUES]]", value_parser = axis, help = vary_help())]
    vary: Vec<Axis>,
    /// How many seeds to run at each point, counting up from the scenario's.
    #[arg(long, value_name = "N", default_value_t = 3)]
    seeds: usize,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut sweep = Sweep::new(load(&args.file)?, args.vary.clone(), args.seeds)
        .map_err(|cause| Failure::file(&args.file, cause))?;
    for warning in &sweep.plan(0).warnings {
        io::complain(format_args!("warning: {}", warning.text));
    }
    // The bar goes to standard error, and only if that is a terminal.
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} runs, {eta} to go");
    let runs = (0..sweep.runs())
        .into_par_iter()
        .progress_with_style(style.expect("the template is valid"));
    let outcomes: Vec<_> = runs.map(|run| Outcome::of(&sweep.plan(run))).collect();
    for (run, outcome) in outcomes.into_iter().enumerate() {
        sweep.record(run, outcome);
    }
    io::print(sweep.csv().trim_end())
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
