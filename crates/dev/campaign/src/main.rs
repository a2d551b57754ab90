//! The fault campaign: random scenarios that keep every premise, each held to every promise.
//!
//! Run it with `cargo xtask campaign`.

mod draw;
mod judge;

use std::ops::Range;
use std::panic::catch_unwind;
use std::process::ExitCode;

use clap::Parser;
use rayon::prelude::*;
use reachbox_scenario::link;

use crate::judge::Tally;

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
}

/// What the seeds that passed showed, and each seed that failed with the reason.
fn campaign(seeds: Range<u32>) -> (Tally, Vec<(u32, String)>) {
    let run = |seed| {
        catch_unwind(|| judge::run(&draw::scenario(seed)))
            .unwrap_or_else(|_| Err("a panic".to_owned()))
    };
    let outcomes: Vec<_> = seeds.into_par_iter().map(|seed| (seed, run(seed))).collect();
    let mut tally = Tally::default();
    let mut failures = Vec::new();
    for (seed, outcome) in outcomes {
        match outcome {
            Ok(one) => tally.add(&one),
            Err(reason) => failures.push((seed, reason)),
        }
    }
    (tally, failures)
}

fn main() -> ExitCode {
    let Args { seeds, first } = Args::parse();
    let (tally, failures) = campaign(first..first.saturating_add(seeds));
    for (seed, reason) in failures.iter().take(MAX_SHOWN) {
        let text = draw::scenario(*seed).to_string();
        println!("# Seed {seed} failed: {reason}\n{text}");
        if let Ok(fragment) = link::pack(&text) {
            println!("# Open it with `cargo xtask serve`, at http://127.0.0.1:8080/#{fragment}\n");
        }
    }
    println!("{tally}");
    println!("campaign: {} passed, {} failed", seeds as usize - failures.len(), failures.len());
    if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use reachbox_agent::Assume;
    use reachbox_scenario::Scenario;

    use super::*;

    #[test]
    fn three_hundred_seeds_keep_every_promise_and_come_close_to_breaking_them() {
        let (tally, failures) = campaign(0..300);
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
    fn a_printed_scenario_is_the_one_that_ran() {
        for scenario in (0..50).map(draw::scenario) {
            assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
        }
    }
}
