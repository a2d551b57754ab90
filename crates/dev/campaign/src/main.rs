//! The fault campaign: random scenarios that keep every premise, each held to every promise.
//!
//! Run it with `cargo xtask campaign`.

mod draw;
mod judge;
mod room;

use std::fmt::Display;
use std::ops::Range;
use std::panic::catch_unwind;
use std::process::ExitCode;

use clap::Parser;
use rayon::prelude::*;
use reachbox_scenario::link;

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
}

/// What runs that passed have shown.
trait Tally: Default + Display + Send {
    fn add(&mut self, other: &Self);
}

fn in_one_tab(seed: u32) -> Result<judge::Tally, String> {
    judge::run(&draw::scenario(seed))
}

fn in_a_room(seed: u32) -> Result<room::Tally, String> {
    let scenario = draw::scenario(seed);
    room::run(&scenario, &draw::script(seed, &scenario))
}

/// What the seeds that passed showed, and each seed that failed with the reason.
fn campaign<T: Tally>(
    seeds: Range<u32>,
    run: fn(u32) -> Result<T, String>,
) -> (T, Vec<(u32, String)>) {
    let run = |seed| catch_unwind(|| run(seed)).unwrap_or_else(|_| Err("a panic".to_owned()));
    let outcomes: Vec<_> = seeds.into_par_iter().map(|seed| (seed, run(seed))).collect();
    let mut tally = T::default();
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
    let args = Args::parse();
    if args.rooms { report(&args, in_a_room) } else { report(&args, in_one_tab) }
}

fn report<T: Tally>(args: &Args, run: fn(u32) -> Result<T, String>) -> ExitCode {
    let seeds = args.first..args.first.saturating_add(args.seeds);
    let (tally, failures) = campaign(seeds.clone(), run);
    for (seed, reason) in &failures {
        println!("# Seed {seed} failed: {reason}");
    }
    for &(seed, _) in failures.iter().take(MAX_SHOWN) {
        let scenario = draw::scenario(seed);
        let text = scenario.to_string();
        println!("\n{text}");
        if args.rooms {
            println!("{}", draw::script(seed, &scenario));
        } else if let Ok(fragment) = link::pack(&text) {
            println!("# Open it with `cargo xtask serve`, at http://127.0.0.1:8080/#{fragment}\n");
        }
    }
    println!("{tally}");
    println!("campaign: {} passed, {} failed", seeds.len() - failures.len(), failures.len());
    if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use reachbox_agent::Assume;
    use reachbox_scenario::Scenario;

    use super::*;

    #[test]
    fn three_hundred_seeds_keep_every_promise_and_come_close_to_breaking_them() {
        let (tally, failures) = campaign(0..300, in_one_tab);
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
        let (tally, failures) = campaign(0..100, in_a_room);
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
        assert!(fails_for("False claim", |scenario, _| scenario.verifier.assume = Assume::Held));
        assert!(fails_for("is off by", |_, script| script.host.0.drift = 0.01));
    }

    #[test]
    fn a_printed_scenario_is_the_one_that_ran() {
        for scenario in (0..50).map(draw::scenario) {
            assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
        }
    }
}
