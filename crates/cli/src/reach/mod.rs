//! `reachbox reach`: computes one reach set, and reports it.

mod json;
mod plot;
mod report;

use std::path::PathBuf;
use std::time::Instant;

use reachbox_problem::ReachProblem;
use reachbox_reach::TimeBudget;
use reachbox_solver::{Method, Options, Solution};

use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The problem, in lines such as `x' = -x`, or in TOML.
    file: PathBuf,
    /// Prints the boxes and the verdict as JSON.
    #[arg(long)]
    json: bool,
    /// Stops refining after this many milliseconds.
    #[arg(long, value_name = "N", default_value_t = 1000.0, value_parser = milliseconds)]
    #[arg(allow_negative_numbers = true)]
    budget_ms: f64,
    /// Stops at the first proof of safety, or the first witness against it.
    #[arg(long)]
    prove: bool,
    /// How to compute the set.
    #[arg(long, value_enum, default_value_t = MethodName::Best)]
    method: MethodName,
    /// Draws the tube in this file.
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// What to plot, such as `t,x` or `x,v`. Repeat it for more plots.
    #[arg(long, value_name = "ACROSS,UP", requires = "plot")]
    axes: Vec<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// All the methods that apply, and the intersection of their sets.
    Best,
    /// The matrix exponential, for linear rates.
    Linear,
    /// Polynomials in the initial state, which follow a set as it bends.
    TaylorModels,
    /// Taylor series, which follow a set as it turns.
    Taylor,
    /// The paper's method.
    FaceLifting,
}

fn milliseconds(text: &str) -> Result<f64, &'static str> {
    let ms = text.parse().ok().filter(|ms: &f64| *ms >= 0.0 && ms.is_finite());
    ms.ok_or("expected a number of milliseconds, 0 or more, such as 10 or 0.5")
}

/// A problem, and what was found out about it.
struct Answer {
    problem: ReachProblem,
    solution: Solution,
    elapsed_ms: f64,
}

impl Answer {
    fn warnings(&self) -> impl Iterator<Item = &String> {
        self.problem.warnings.iter().chain(&self.solution.warnings)
    }
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let problem = io::read(&args.file, ReachProblem::parse)?;
    let figure =
        args.plot.as_ref().map(|path| plot::Figure::new(path, args, &problem)).transpose()?;
    let method = match args.method {
        MethodName::Best => Method::Best,
        MethodName::Linear => Method::Linear,
        MethodName::TaylorModels => Method::TaylorModels,
        MethodName::Taylor => Method::Taylor,
        MethodName::FaceLifting => Method::FaceLifting,
    };
    let start = Instant::now();
    let now_ms = || start.elapsed().as_secs_f64() * 1000.0;
    let options = Options { method, prove: args.prove };
    let spinner = crate::progress::spinner(args.budget_ms);
    let solution =
        problem.automaton.solve(options, &mut TimeBudget::new(args.budget_ms, now_ms), None);
    drop(spinner);
    let answer = Answer { problem, solution, elapsed_ms: now_ms() };
    if let Some(figure) = figure {
        figure.write(&answer)?;
    }
    if args.json { io::print_json(&json::of(&answer)) } else { io::print(answer) }
}
