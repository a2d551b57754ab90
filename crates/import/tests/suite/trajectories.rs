//! Polynomial trajectories and Skybrush's shows.

use reachbox_scenario::AgentSpec;

use crate::packing::{assert_caveat, forbidder, in_space, names, zip};
use crate::support::{assert_refused, file, imported, scenario, text_of};

const SHOW: &str = r##"{"version": 1,
    "settings": {
        "validation": {"maxAltitude": 50, "minDistance": 3},
        "geofence": {"polygons": [{"isInclusion": true, "points": [[-9, -9], [40, -9], [40, 40], [-9, 40]]}]}},
    "swarm": {"drones": [
        {"settings": {"name": "lead", "trajectory": {"$ref": "./drones/lead/trajectory.json#"}}},
        {"settings": {"trajectory": {"version": 1, "points": [[0, [20, 0, 0], []], [10, [20, 0, 10], []]]}}}]}}"##;
const TRAJECTORY: &str = r#"{"version": 1, "takeoffTime": 5, "points": [
    [0, [0, 0, 0], []], [10, [0, 0, 10], []], [30, [12, 0, 10], [[4, 8, 10], [8, 8, 10]]]]}"#;

fn skyc(show: &str, trajectory: &str) -> Vec<u8> {
    zip(&[("show.json", show), ("drones/lead/trajectory.json", trajectory), ("music.mp3", "la")])
}

/// Where the timed waypoints put an agent.
fn position_at(agent: &AgentSpec, time_s: f64) -> [f64; 3] {
    let mut left_s = 0.0;
    let mut from = in_space(agent.start);
    for stop in &agent.waypoints {
        let arrival_s = stop.time_s.unwrap_or(left_s);
        let to = in_space(stop.at);
        if time_s < arrival_s {
            let share = ((time_s - left_s) / (arrival_s - left_s)).max(0.0);
            return [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
        }
        left_s = arrival_s + stop.hold_s.unwrap_or(0.0);
        from = to;
    }
    from
}

#[track_caller]
fn assert_follows(agent: &AgentSpec, end_s: f64, tolerance: f64, curve: impl Fn(f64) -> [f64; 3]) {
    for time_s in (0..=200).map(|step| f64::from(step) / 200.0 * end_s) {
        let [got, wanted] = [position_at(agent, time_s), curve(time_s)];
        assert!(
            (0..3).all(|axis| (got[axis] - wanted[axis]).abs() < tolerance),
            "{time_s}: {got:?} {wanted:?}"
        );
    }
}

#[test]
fn each_polynomial_runs_in_its_own_time() {
    let made = scenario(&text_of("arc.csv"));
    assert_follows(&made.agents[0], 6.0, 0.03, |t| match t - 4.0 {
        ..0.0 => [t / 2.0, t - t * t / 4.0, 1.0],
        t => [2.0 + 0.75 * t * t - 0.25 * t * t * t, 0.0, 1.0 + t / 2.0],
    });
}

#[test]
fn polynomials_may_come_from_a_spreadsheet_or_numpy() {
    let text = text_of("arc.csv");
    for saved in
        [text.replace(',', ";").replace('.', ","), format!("# {text}"), text.to_uppercase()]
    {
        assert_eq!(scenario(&saved), scenario(&text), "{saved}");
    }
}

#[test]
fn faulty_polynomials_are_refused_or_owned_up_to() {
    let changed = |from, to| text_of("arc.csv").replacen(from, to, 1);
    assert_caveat(&scenario(&changed("2,2,", "2,3,")), "does not begin where the last one ends");
    assert_refused(changed("\n4,", "\n-4,"), "line 2", "negative");
    assert_refused(changed("\n4,", "\n1e300,"), "line 2", "too large");
    assert_refused(changed("\n4,", "\n1e5,"), "line 2", "more than 200000 points");
    assert_refused(changed("0.75", "x"), "line 3", "`x^2` must be a plain number");
    assert_refused(changed("0.75", "0,7,5"), "line 3", "cells");
    assert_refused(changed("y^2", "y^5"), "line 1", "out of place");
}

#[test]
fn a_show_follows_its_curves_from_each_take_off() {
    let (made, _) = imported(&[file("gala.skyc", skyc(SHOW, TRAJECTORY))]);
    assert_eq!(names(&made), ["lead", "drone 2"]);
    assert_follows(&made.agents[0], 35.0, 0.15, |t| match (t - 15.0) / 20.0 {
        ..0.0 => [0.0, 0.0, (t - 5.0).max(0.0)],
        share => [12.0 * share, 24.0 * share * (1.0 - share), 10.0],
    });
    assert_follows(&made.agents[1], 35.0, 0.15, |t| [20.0, 0.0, t.min(10.0)]);
    let forbids = forbidder(&made);
    assert!(!forbids([0.0, 0.0, 49.0]) && forbids([0.0, 0.0, 51.0]) && forbids([-10.0, 0.0, 5.0]));
    assert_caveat(&made, "3 m apart");
}

#[test]
fn a_faulty_show_names_its_entry() {
    let entry = "drones/lead/trajectory.json: ";
    let changed = |from, to| skyc(SHOW, &TRAJECTORY.replace(from, to));
    assert_refused(changed("[30,", "[3,"), &format!("{entry}at `points[2]`"), "before the last");
    assert_refused(
        changed("[12, 0, 10]", "[12, 0]"),
        entry,
        "`points[2][1][2]`: expected a number",
    );
    assert_refused(changed("]]]]", "]]]"), &format!("{entry}line 2"), "not valid JSON");
    assert_refused(changed("[12,", "[12e6,"), entry, "1,000 km");
    assert_refused(
        skyc(&SHOW.replace("s/lead", "s/lost"), TRAJECTORY),
        "show.json: at `swarm",
        "has no",
    );
}
