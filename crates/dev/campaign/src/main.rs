//! The fault campaign: random scenarios that keep every premise, each held to every promise.
//!
//! Run it with `cargo xtask campaign`.

mod draw;
mod judge;
mod room;

use std::fmt::{self, Display};
use std::io;
use std::ops::Range;
use std::panic::catch_unwind;
use std::process::ExitCode;

use clap::Parser;
use indicatif::ParallelProgressIterator;
use rayon::prelude::*;
use reachbox_shards::{Merger, Shard};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// How many failures are printed in full.
const MAX_SHOWN: usize = 3;

/// Runs random scenarios on all cores, and prints any that break a promise.
#[derive(Parser)]
struct Args {
    /// How many seeds to run.
    #[arg(long, default_value_t = 10_000)]
    seeds: u32,
    /// The first of them.
    #[arg(long, default_value_t = 0)]
    first: u32,
    /// Fly each scenario in a room, whose machines and lines fail too.
    #[arg(long)]
    rooms: bool,
    /// Run only this share of the seeds, such as 3/16, and print a part for --merge.
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Read every part from standard input, and print what one run would have.
    #[arg(long, conflicts_with_all = ["seeds", "first", "shard"])]
    merge: bool,
}

/// What runs of one kind have shown, if they passed.
trait Tally: Default + Display + PartialEq + Send + Serialize + DeserializeOwned {
    /// Names the kind in a part.
    const KIND: &str;

    fn of(seed: u32) -> Result<Self, String>;
    fn add(&mut self, other: &Self);
    /// What a reader needs besides the scenario, to see the run again.
    fn hint(seed: u32) -> String;
}

/// What the seeds that passed showed, and each seed that failed with the reason.
struct Report<T> {
    tally: T,
    passes: usize,
    failures: Vec<(u32, String)>,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let outcome = if args.rooms { run::<room::Tally>(&args) } else { run::<judge::Tally>(&args) };
    outcome.unwrap_or_else(|error| {
        eprintln!("campaign: {error}");
        ExitCode::from(2)
    })
}

fn run<T: Tally>(args: &Args) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let seeds = args.first..args.first.saturating_add(args.seeds);
    if let Some(shard) = args.shard {
        println!("{}", part::<T>(seeds, shard));
        return Ok(ExitCode::SUCCESS);
    }
    let report = match args.merge {
        true => Report::<T>::merged(&io::read_to_string(io::stdin())?)?,
        false => Report::of(seeds),
    };
    println!("{report}");
    Ok(if report.failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn outcomes<T: Tally>(seeds: Vec<u32>) -> Vec<Result<T, String>> {
    let outcome = |seed| catch_unwind(|| T::of(seed)).unwrap_or_else(|_| Err("a panic".to_owned()));
    seeds.into_par_iter().progress().map(outcome).collect()
}

fn part<T: Tally>(seeds: Range<u32>, shard: Shard) -> String {
    let own = shard.runs(seeds.len()).map(|run| seeds.start + run as u32);
    shard.part(T::KIND, &seeds, &outcomes::<T>(own.collect()))
}

impl<T: Tally> Report<T> {
    fn of(seeds: Range<u32>) -> Self {
        Self::new(seeds.clone(), outcomes(seeds.collect()))
    }

    fn merged(parts: &str) -> Result<Self, reachbox_shards::Error> {
        let mut merger = Merger::new(T::KIND);
        merger.take(parts)?;
        merger.finish().map(|(seeds, outcomes)| Self::new(seeds, outcomes))
    }

    fn new(seeds: Range<u32>, outcomes: Vec<Result<T, String>>) -> Self {
        let mut report = Self { tally: T::default(), passes: 0, failures: Vec::new() };
        for (seed, outcome) in seeds.zip(outcomes) {
            report.passes += usize::from(outcome.is_ok());
            match outcome {
                Ok(one) => report.tally.add(&one),
                Err(reason) => report.failures.push((seed, reason)),
            }
        }
        report
    }
}

impl<T: Tally> Display for Report<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, &(seed, ref reason)) in self.failures.iter().enumerate() {
            writeln!(f, "# Seed {seed} failed: {reason}")?;
            if place < MAX_SHOWN {
                writeln!(f, "{}\n{}", draw::scenario(seed), T::hint(seed))?;
            }
        }
        writeln!(f, "{}", self.tally)?;
        write!(f, "campaign: {} passed, {} failed", self.passes, self.failures.len())
    }
}

#[cfg(test)]
mod tests {
    use reachbox_agent::Assume;
    use reachbox_scenario::{FaultKind, FaultSpec, Scenario};

    use super::*;

    #[test]
    fn three_hundred_seeds_keep_every_promise_and_come_close_to_breaking_them() {
        let Report { tally, failures, .. } = Report::<judge::Tally>::of(0..300);
        assert_eq!(failures, []);
        assert!(
            tally.near_misses > 300 && tally.interventions > 1_000 && tally.guarded_m > 10_000.0,
            "{tally}"
        );
    }

    #[test]
    fn it_fails_when_a_premise_is_broken() {
        let reasons = (0..20).filter_map(|seed| {
            let mut scenario = draw::scenario(seed);
            scenario.verifier.assume = Assume::Held;
            judge::run(&scenario).err()
        });
        assert!(reasons.count() > 10);
    }

    #[test]
    fn a_hundred_rooms_keep_every_promise_and_come_close_to_breaking_them() {
        let Report { tally, failures, .. } = Report::<room::Tally>::of(0..100);
        assert_eq!(failures, []);
        assert!(
            tally.seen.worst_share > 0.99 && tally.seen.violations > 100 && tally.unjudged > 1_000,
            "{tally}"
        );
    }

    #[test]
    fn a_room_fails_when_a_premise_is_broken() {
        let fails_for = |words: &str, spoil: fn(&mut Scenario, &mut room::Script)| {
            let fails = |&seed: &u32| {
                let mut scenario = draw::scenario(seed);
                let mut script = draw::script(seed, &scenario);
                spoil(&mut scenario, &mut script);
                room::run(&scenario, &script).is_err_and(|reason| reason.contains(words))
            };
            (0..20).filter(fails).take(3).count() == 3
        };
        assert!(fails_for("False claim", |scenario, _| {
            scenario.faults.push(FaultSpec::new(FaultKind::Sensor, 3.0, None, vec!["b".into()]));
        }));
        assert!(fails_for("is off by", |_, script| script.host.0.drift = 0.01));
    }

    #[test]
    fn parts_merge_into_the_report_of_one_run() {
        let parts =
            ["3/3", "1/3", "2/3"].map(|it| part::<judge::Tally>(5..12, it.parse().unwrap()));
        let merged = Report::<judge::Tally>::merged(&parts.join("\n")).unwrap();
        assert_eq!(merged.to_string(), Report::<judge::Tally>::of(5..12).to_string());
        assert!(merged.passes == 7 && Report::<room::Tally>::merged(&parts.join("\n")).is_err());
    }

    #[test]
    fn a_printed_scenario_is_the_one_that_ran() {
        for scenario in (0..50).map(draw::scenario) {
            assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
        }
    }
}
