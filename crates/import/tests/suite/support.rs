//! What the other modules share.

use std::fs;

use reachbox_import::{File, import};
use reachbox_scenario::{AgentSpec, Scenario};

pub(crate) fn file(name: &str, bytes: impl Into<Vec<u8>>) -> File {
    File { name: name.to_owned(), bytes: bytes.into() }
}

pub(crate) fn text_of(name: &str) -> String {
    fs::read_to_string(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub(crate) fn fixture(name: &str) -> File {
    file(name, text_of(name))
}

/// The scenario, which must be valid, and its notes.
pub(crate) fn imported(files: &[File]) -> (Scenario, String) {
    let made = import(files).unwrap();
    (Scenario::parse(&made.text).unwrap(), made.notes.join("\n"))
}

pub(crate) fn scenario(text: &str) -> Scenario {
    imported(&[file("f", text)]).0
}

/// Checks that a file is refused, with a message that starts at `place` and gives `cause`.
#[track_caller]
pub(crate) fn assert_refused(text: impl Into<Vec<u8>>, place: &str, cause: &str) {
    let error = import(&[file("f", text)]).map(|made| made.notes).unwrap_err().to_string();
    assert!(error.starts_with(&format!("f: {place}")) && error.contains(cause), "{error}");
}

/// The start, then the waypoints.
pub(crate) fn route(agent: &AgentSpec) -> Vec<[f64; 2]> {
    let waypoints = agent.waypoints.iter().map(|waypoint| waypoint.at);
    [agent.start].into_iter().chain(waypoints).map(|place| place.ground).collect()
}

/// Each agent's name and route as seen from above, to the metre.
pub(crate) fn routes(scenario: &Scenario) -> Vec<(&str, Vec<[i32; 2]>)> {
    let whole = |agent| {
        let mut points = route(agent);
        points.dedup();
        points.into_iter().map(|point| point.map(|x| x.round() as i32)).collect()
    };
    scenario.agents.iter().map(|agent| (agent.name.as_str(), whole(agent))).collect()
}

/// A `QGC WPL 110` file of commands at no height, each with its first parameter and position.
pub(crate) fn wpl(items: impl IntoIterator<Item = (u16, f64, [f64; 2])>) -> String {
    let line = |(index, (command, first, [latitude, longitude])): (_, (_, _, [f64; 2]))| {
        format!("{index} 0 3 {command} {first} 0 0 0 {latitude} {longitude} 0 1\n")
    };
    "QGC WPL 110\n".to_owned() + &String::from_iter(items.into_iter().enumerate().map(line))
}
