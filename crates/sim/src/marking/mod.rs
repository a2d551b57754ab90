//! Flies a challenge in virtual time, and says which of its goals are met.
//!
//! This takes a scenario's goals on trust. [`Scenario::breach_of`] says whether they are the ones set.

mod flight;
mod journey;

use reachbox_scenario::{Challenge, Error, Scenario};
use serde::{Deserialize, Serialize};

use self::flight::{Flight, Showing};

/// One goal of a challenge, in plain text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Goal {
    /// What is asked, such as "All arrive by 40 s".
    pub title: String,
    /// What came of it on the worst seed, such as "b arrives at 43.2 s, on seed 2".
    pub outcome: String,
    /// Whether it is met on every seed.
    pub is_met: bool,
}

/// Flies each seed. Fails if the scenario is not valid, or is no challenge.
pub fn goals(scenario: &Scenario) -> Result<Vec<Goal>, Error> {
    let challenge = challenge_of(scenario)?;
    let seeds = if challenge.seeds.is_empty() { &[scenario.seed][..] } else { &challenge.seeds };
    let flights = seeds.iter().map(|&seed| Flight::new(scenario, challenge, seed));
    let flights = flights.collect::<Result<Vec<_>, _>>()?;

    let mut goals = Vec::new();
    let mut add = |title: String, judge: &dyn Fn(&Flight) -> Showing| {
        goals.push(on_worst_seed(title, &flights, judge));
    };
    let deadline_s = challenge.arrive_by_s.unwrap_or(scenario.duration_s);
    if deadline_s.is_finite() {
        add(format!("All arrive by {deadline_s} s"), &|flight| flight.arrival(deadline_s));
    }
    if !challenge.via.is_empty() {
        add("Every stop is visited".to_owned(), &Flight::stops);
    }
    let most = challenge.max_violations;
    let title = match most {
        0 => "No rule is broken".to_owned(),
        1 => "At most 1 violation".to_owned(),
        _ => format!("At most {most} violations"),
    };
    add(title, &|flight| flight.violations(most));
    if let Some(least) = challenge.min_coverage {
        let percent = (least * 1e6).round() / 1e4;
        let title = format!("Proved apart at least {percent}% of the time");
        add(title, &|flight| flight.coverage(least));
    }
    if scenario.agents.iter().any(|agent| flight::answers_for_clock(challenge, agent)) {
        add("Every clock keeps its declared bound".to_owned(), &Flight::clocks);
    }
    add("No false claim, and nothing left unjudged".to_owned(), &Flight::claims);
    Ok(goals)
}

/// A scenario's challenge, or the error of its having none.
pub fn challenge_of(scenario: &Scenario) -> Result<&Challenge, Error> {
    let cause = "this scenario has no `[challenge]` table, so it has no goals";
    scenario.challenge.as_ref().ok_or_else(|| Error::new(cause))
}

/// Of equally bad seeds, the first is named. There is at least one flight.
fn on_worst_seed(title: String, flights: &[Flight], judge: &dyn Fn(&Flight) -> Showing) -> Goal {
    let mut seed = flights[0].seed();
    let mut worst = judge(&flights[0]);
    for flight in &flights[1..] {
        let showing = judge(flight);
        if showing.badness > worst.badness {
            seed = flight.seed();
            worst = showing;
        }
    }
    let Showing { words, is_met, .. } = worst;
    let outcome = if is_met { words } else { format!("{words}, on seed {seed}") };
    Goal { title, outcome, is_met }
}
