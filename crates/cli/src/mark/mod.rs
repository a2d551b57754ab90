//! `reachbox mark`: students' answers against the lecturer's copy of a challenge, on all cores.

mod answers;
mod folders;
mod links;
mod row;

use std::path::{Path, PathBuf};

use indicatif::ParallelProgressIterator;
use rayon::prelude::*;
use reachbox_scenario::{AgentSpec, Challenge, Error, Scenario};
use reachbox_sim::{Goal, marking};

use self::answers::Answer;
use self::row::Row;
use crate::io::{self, Failure};
use crate::run::load;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Your own copy of the challenge: a file, a link, or a built-in name such as `detour`.
    challenge: PathBuf,
    /// The answers: scenario files, links, files that hold links, or folders of those.
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Starts with a byte-order mark, which Excel needs to show letters beyond ASCII.
    #[arg(long)]
    bom: bool,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let original = load_challenge(&args.challenge)?;
    warn_of_flaws(&original).map_err(|error| Failure::file(&args.challenge, error))?;

    let submissions = Vec::from_iter(args.files.iter().flat_map(|path| folders::submissions(path)));
    let rows: Vec<_> = submissions
        .par_iter()
        .progress_with(crate::progress::bar(submissions.len(), "files"))
        .flat_map(|submission| {
            answers::of(submission).into_par_iter().map(|answer| Row {
                file: &submission.path,
                line: answer.line(),
                goals: mark(&answer, &original),
            })
        })
        .collect();

    let bom = if args.bom { "\u{feff}" } else { "" };
    io::print(format_args!("{bom}{}", row::HEADER))?;
    rows.iter().try_for_each(io::print)
}

/// The goals as an answer meets them, or why it was not flown.
fn mark(answer: &Answer, original: &Scenario) -> Result<Vec<Goal>, String> {
    let text = answer.text()?;
    let unreadable = |error| format!("The scenario is not valid: {error}.");
    // Deleting a drone also leaves names that lead nowhere, but the deletion is the better reason.
    let unvalidated = Scenario::parse_unvalidated(&text).ok();
    if let Some(breach) = unvalidated.and_then(|scenario| scenario.breach_of(original)) {
        return Err(breach);
    }
    let scenario = Scenario::parse(&text).map_err(unreadable)?;
    marking::goals(&scenario).map_err(unreadable)
}

/// A file may hold the scenario, or one link to it.
fn load_challenge(path: &Path) -> Result<Scenario, Failure> {
    let answers = answers::of(&folders::Submission { path: path.to_owned(), fault: None });
    let [link @ Answer::Link { .. }] = &answers[..] else { return load(path) };
    let name = if path.exists() { path } else { Path::new("the challenge's link") };
    let text = link.text().map_err(|cause| Failure::file(name, cause))?;
    Scenario::parse(&text).map_err(|error| Failure::file(name, error))
}

/// Tells the lecturer what would make the marks mean little. Fails if it is no challenge.
fn warn_of_flaws(original: &Scenario) -> Result<(), Error> {
    let challenge = marking::challenge_of(original)?;
    let warn = |text: &str| io::complain(format_args!("warning: {text}"));
    for warning in original.compile(&Default::default())?.warnings(original) {
        warn(&warning.text);
    }
    if marking::goals(original)?.iter().all(|goal| goal.is_met) {
        warn("the challenge already passes untouched, so an answer need change nothing");
    } else if challenge.may_change.is_empty() {
        warn("`may_change` is empty, so no answer can pass");
    }
    for agent in original.agents.iter().filter(|agent| may_stay_home(agent, challenge)) {
        let name = &agent.name;
        warn(&format!("an answer may park {name} and pass; give it stops in `via`"));
    }
    Ok(())
}

/// Whether it has a route that a student may cut short or slow to a crawl, and miss no goal by that.
fn may_stay_home(agent: &AgentSpec, challenge: &Challenge) -> bool {
    let is_a_patrol = challenge.arrive_by_s == Some(f64::INFINITY) && !agent.waypoints.is_empty();
    if !is_a_patrol || challenge.via_of(&agent.name).next().is_some() {
        return false;
    }
    let may_change = |key| challenge.allows(Some(&agent.name), key);
    let mut ranged = challenge.may_change.iter().filter(|allowance| allowance.range.is_some());
    let has_least_speed = ranged.any(|allowance| allowance.covers(Some(&agent.name), "max_speed"));
    may_change("waypoints")
        || may_change("control")
        || (may_change("max_speed") && !has_least_speed)
}
