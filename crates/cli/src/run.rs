//! `reachbox run`: a scenario in virtual time.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use reachbox_scenario::{BUILT_IN, BuiltIn, Scenario};
use reachbox_sim::{Findings, Frame, Plan, Run, trace};

use crate::import::import;
use crate::io::{self, Failure};
use crate::progress;
use crate::report::Report;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A scenario file, or the name of a built-in scenario such as `search`, or any mission files.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Replaces the scenario's seed.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=i64::MAX as u64))]
    seed: Option<u64>,
    /// Prints the summary as JSON.
    #[arg(long)]
    json: bool,
    /// Writes every true state and verdict to this file, as JSON Lines.
    #[arg(long, value_name = "OUT")]
    trace: Option<PathBuf>,
    /// Exits 1 if there was a violation or a false claim, or if some of the run was not judged.
    #[arg(long)]
    strict: bool,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut scenario = load_or_import(&args.files)?;
    scenario.seed = args.seed.unwrap_or(scenario.seed);
    let plan = Plan::new(&scenario).map_err(|error| Failure::file(&args.files[0], error))?;
    let mut trace =
        args.trace.as_deref().map(|path| Trace::create(path, &args.files)).transpose()?;

    let mut run = Run::new(&plan);
    let mut report = Report::new(&scenario.name, &plan);
    let bar = progress::bar(scenario.duration_s.ceil() as usize, "simulated seconds");
    // Only a trace needs the events.
    let next = if trace.is_some() { Run::next } else { |run: &mut Run| run.next_with(|_, _| ()) };
    while let Some(frame) = next(&mut run) {
        if let Some(trace) = &mut trace {
            trace.write(&plan, &frame)?;
        }
        report.note(&frame.incidents);
        bar.set_position(frame.at.secs() as u64);
    }
    drop(bar);
    trace.map_or(Ok(()), Trace::finish)?;

    let summary = run.summary();
    let printed = if args.json {
        io::print_json(&summary.with_warnings(&plan, run.highlights()))
    } else {
        io::print(report.with(summary, run.highlights()))
    };
    // A reader that closes the pipe must not turn a failed run into a pass.
    let Findings { violations, false_claims, .. } = summary.referee;
    if args.strict && violations + false_claims > 0 {
        return Err(Failure::Unsafe { violations, false_claims });
    }
    if let Some(warning) = summary.referee.warning().filter(|_| args.strict) {
        return Err(Failure::Unjudged(warning));
    }
    printed
}

/// One file is a scenario if it reads as one. If it only looks like one, it is told its own fault.
fn load_or_import(files: &[PathBuf]) -> Result<Scenario, Failure> {
    if let [file] = files {
        let loaded = load(file);
        if loaded.is_ok() || looks_like_a_scenario(file) {
            return loaded;
        }
    }
    let made = import(files, &Default::default())?;
    Scenario::parse(&made.text).map_err(|error| Failure::file(&files[0], error))
}

fn looks_like_a_scenario(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || io::read_bytes(path)
            .map_or(true, |bytes| String::from_utf8_lossy(&bytes).contains("agents]]"))
}

/// A file wins over a built-in scenario of the same name.
pub(crate) fn load(path: &Path) -> Result<Scenario, Failure> {
    if path.exists() {
        return io::read(path, Scenario::parse);
    }
    let built_in = path.to_str().and_then(BuiltIn::find).ok_or_else(|| {
        let ids: Vec<_> = BUILT_IN.iter().map(|built_in| built_in.id).collect();
        Failure::file(
            path,
            format!("no such file, and not a built-in scenario ({})", ids.join(", ")),
        )
    })?;
    Scenario::parse(built_in.text()).map_err(|error| Failure::file(path, error))
}

struct Trace<'a> {
    path: &'a Path,
    file: BufWriter<File>,
}

impl<'a> Trace<'a> {
    fn create(path: &'a Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        if let Ok(path_in_full) = fs::canonicalize(path)
            && inputs.iter().flat_map(fs::canonicalize).any(|input| input == path_in_full)
        {
            return Err(Failure::file(path, "the trace would overwrite the scenario"));
        }
        let file = File::create(path).map_err(|error| Failure::file(path, error))?;
        Ok(Self { path, file: BufWriter::new(file) })
    }

    fn write(&mut self, plan: &Plan, frame: &Frame) -> Result<(), Failure> {
        trace::records(plan, frame)
            .try_for_each(|record| {
                serde_json::to_writer(&mut self.file, &record)?;
                self.file.write_all(b"\n")
            })
            .map_err(|error| Failure::file(self.path, error))
    }

    fn finish(mut self) -> Result<(), Failure> {
        self.file.flush().map_err(|error| Failure::file(self.path, error))
    }
}
