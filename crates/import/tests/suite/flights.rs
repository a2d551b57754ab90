//! What the tests of heights, times and speeds share.

use reachbox_import::{File, Options, import_with};
use reachbox_scenario::{AgentSpec, Scenario};

use crate::support::file;

pub(crate) const FLAT: Options = Options { flat: true, agents: None };

/// The scenario, which must be valid and have its caveats among its notes.
pub(crate) fn made(files: &[File], options: &Options) -> (Scenario, String) {
    let made = import_with(files, options).unwrap();
    let scenario = Scenario::parse(&made.text).unwrap();
    assert!(scenario.caveats.iter().all(|caveat| made.notes.contains(caveat)), "{}", made.text);
    (scenario, made.notes.join("\n"))
}

pub(crate) fn flight(text: &str) -> Scenario {
    made(&[file("f", text)], &Options::default()).0
}

/// The start, then the waypoints, to the metre.
pub(crate) fn path(agent: &AgentSpec) -> Vec<[i32; 3]> {
    let places = [agent.start].into_iter().chain(agent.waypoints.iter().map(|point| point.at));
    let numbers = places.map(|at| [at.ground[0], at.ground[1], at.height.unwrap_or_default()]);
    numbers.map(|numbers| numbers.map(|number| number.round() as i32)).collect()
}

pub(crate) fn speeds(agent: &AgentSpec) -> Vec<f64> {
    agent.waypoints.iter().map(|point| point.speed.unwrap_or(agent.max_speed)).collect()
}

pub(crate) fn holds(agent: &AgentSpec) -> Vec<f64> {
    agent.waypoints.iter().map(|point| point.hold_s.unwrap_or_default()).collect()
}

pub(crate) fn times(agent: &AgentSpec) -> Vec<f64> {
    agent.waypoints.iter().filter_map(|point| point.time_s).collect()
}

#[track_caller]
pub(crate) fn assert_caveat(scenario: &Scenario, words: &str) {
    let caveats = &scenario.caveats;
    assert!(caveats.iter().any(|caveat| caveat.contains(words)), "{words}: {caveats:?}");
}
