//! `reachbox reach`: computes one reach set, and reports it.

use std::fmt;
use std::path::PathBuf;
use std::time::Instant;

use reachbox_reach::{Interval, Method, Settings, Step, TimeBudget, Tube};
use reachbox_scenario::problem::ReachProblem;
use serde::{Serialize, Serializer};

use crate::io::{self, Failure};

/// Neighbouring boxes are merged down to this many for output, unless that would lose the proof.
const PRINTED_BOXES: usize = 256;
/// The significant digits of a number in the readable report.
const DIGITS: usize = 6;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The problem, as a TOML file.
    file: PathBuf,
    /// Prints the boxes and the verdict as JSON.
    #[arg(long)]
    json: bool,
    /// Stops refining after this many milliseconds.
    #[arg(long, value_name = "N", default_value_t = 1000.0, value_parser = milliseconds)]
    #[arg(allow_negative_numbers = true)]
    budget_ms: f64,
    /// How to compute the set.
    #[arg(long, value_enum, default_value_t = MethodName::Best)]
    method: MethodName,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Both methods, and the intersection of their sets.
    Best,
    /// The paper's method.
    FaceLifting,
    /// Taylor series, which follow a set as it turns.
    Taylor,
}

fn milliseconds(text: &str) -> Result<f64, &'static str> {
    let ms = text.parse().ok().filter(|ms: &f64| *ms >= 0.0 && ms.is_finite());
    ms.ok_or("expected a number of milliseconds, 0 or more, such as 10 or 0.5")
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let problem = io::read(&args.file, ReachProblem::parse)?;
    let method = match args.method {
        MethodName::Best => Method::Best,
        MethodName::FaceLifting => Method::FaceLifting,
        MethodName::Taylor => Method::Taylor,
    };
    let start = Instant::now();
    let now_ms = || start.elapsed().as_secs_f64() * 1000.0;
    let settings = Settings { method, ..Settings::default() };
    let tube = problem.reach(&settings, &mut TimeBudget::new(args.budget_ms, now_ms));
    let elapsed_ms = now_ms();

    let report = Report { doubt: doubt(&problem, &tube), problem, tube, elapsed_ms };
    if args.json { io::print_json(&report.json()) } else { io::print(report) }
}

/// Why the verdict is uncertain, or `None` if it is safe.
fn doubt(problem: &ReachProblem, tube: &Tube) -> Option<String> {
    let stop = tube.shortfall().map(|why| format!("{why} after {} s", rounded(tube.reached_s())));
    let contact = problem.unsafe_set.as_ref().and_then(|set| {
        let step = tube.steps().find(|step| !set.misses(step.bounds))?;
        Some(format!("the unsafe set cannot be ruled out from {} s", rounded(step.start_s)))
    });
    [contact, stop].into_iter().flatten().reduce(|first, second| format!("{first}, and {second}"))
}

struct Report {
    problem: ReachProblem,
    tube: Tube,
    doubt: Option<String>,
    elapsed_ms: f64,
}

#[derive(Serialize)]
struct Json<'a> {
    reached_s: f64,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
    elapsed_ms: f64,
    boxes: Vec<TimedBox<'a>>,
    r#final: NamedBounds<'a>,
}

#[derive(Serialize)]
struct TimedBox<'a> {
    t: [f64; 2],
    bounds: NamedBounds<'a>,
}

/// A map from each state's name to its range, in the file's order.
struct NamedBounds<'a>(&'a [String], Vec<Interval>);

impl Serialize for NamedBounds<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(&self.1))
    }
}

impl Report {
    fn json(&self) -> Json<'_> {
        let steps: Vec<Step> = self.tube.steps().collect();
        let groups = steps.chunks(steps.len().div_ceil(PRINTED_BOXES).max(1));
        Json {
            reached_s: self.tube.reached_s(),
            verdict: if self.doubt.is_none() { "safe" } else { "uncertain" },
            reason: self.doubt.as_deref(),
            warnings: &self.problem.warnings,
            elapsed_ms: self.elapsed_ms,
            boxes: groups.flat_map(|group| self.boxes_for(group)).collect(),
            r#final: NamedBounds(&self.problem.states, self.tube.final_bounds().to_vec()),
        }
    }

    /// One box for a run of steps; or the steps themselves, where only they back a safe verdict.
    fn boxes_for(&self, steps: &[Step]) -> Vec<TimedBox<'_>> {
        let timed = |t, bounds| TimedBox { t, bounds: NamedBounds(&self.problem.states, bounds) };
        let start_s = steps[0].start_s;
        let end_s = steps[steps.len() - 1].end_s;
        let avoided = self.problem.unsafe_set.as_ref().filter(|_| self.doubt.is_none());
        match self.tube.hull_between(start_s, end_s) {
            Some(hull) if avoided.is_none_or(|set| set.misses(&hull)) => {
                vec![timed([start_s, end_s], hull)]
            }
            _ => steps.iter().map(|s| timed([s.start_s, s.end_s], s.bounds.to_vec())).collect(),
        }
    }

    /// Each state's range at the end and over the whole tube, under a row of headings.
    fn table(&self) -> Vec<[String; 3]> {
        let reached_s = self.tube.reached_s();
        let at_end = self.tube.final_bounds();
        let overall = self.tube.hull_between(0.0, reached_s).unwrap_or_else(|| at_end.to_vec());
        let time = rounded(reached_s);
        let mut rows =
            vec![["state".into(), format!("at {time} s"), format!("from 0 to {time} s")]];
        for ((name, &at_end), overall) in self.problem.states.iter().zip(at_end).zip(overall) {
            rows.push([name.clone(), outward(at_end), outward(overall)]);
        }
        rows
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let horizon_s = rounded(self.problem.horizon_s);
        match (&self.doubt, &self.problem.unsafe_set) {
            (Some(doubt), _) => writeln!(f, "Uncertain: {doubt}.\n")?,
            (None, Some(_)) => writeln!(f, "Safe: the unsafe set is missed for {horizon_s} s.\n")?,
            (None, None) => writeln!(f, "Safe: bounded for {horizon_s} s, with no unsafe set.\n")?,
        }
        for warning in &self.problem.warnings {
            writeln!(f, "Warning: {warning}\n")?;
        }
        let rows = self.table();
        let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let [names, ends] = [0, 1].map(|column| widest(column).unwrap_or(0));
        for [name, at_end, overall] in &rows {
            writeln!(f, "{name:names$}   {at_end:ends$}   {overall}")?;
        }
        let passes =
            |method| self.tube.passes().iter().filter(|pass| pass.method == method).count();
        let [lifted, taylor] = [Method::FaceLifting, Method::Taylor].map(passes);
        write!(f, "\nComputed in {:.2} ms. ", self.elapsed_ms)?;
        write!(f, "Passes: {lifted} by face lifting, {taylor} by Taylor series.")
    }
}

/// A range in few digits that still holds all of it.
fn outward(range: Interval) -> String {
    format!("[{}, {}]", plain(-rounded_up(-range.lo())), plain(rounded_up(range.hi())))
}

fn rounded_up(x: f64) -> f64 {
    let near = nearest(x);
    let last_digit = 10_f64.powf(x.abs().log10().floor() + 1.0 - DIGITS as f64);
    // Among subnormal numbers the last digit can vanish, and then `x` is shown in full.
    if near >= x { near } else { nearest(near + last_digit).max(x) }
}

fn nearest(x: f64) -> f64 {
    format!("{x:.*e}", DIGITS - 1).parse().unwrap_or(x)
}

fn rounded(x: f64) -> String {
    plain(nearest(x))
}

/// The shortest digits, with an exponent only where they would be hard to count.
fn plain(x: f64) -> String {
    match x.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e9 => x.to_string(),
        _ => format!("{x:e}"),
    }
}
