//! `reachbox import`, as outside programs use it and as its manual describes it.

use std::fs;
use std::process::{Command, Output};

use reachbox_scenario::Scenario;
use serde_json::Value;

const MANUAL: &str = include_str!("../../../../docs/importing.md");

/// Runs the command in a folder that holds the files.
fn reachbox(args: &[&str], files: &[(&str, &[u8])]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    Command::new(env!("CARGO_BIN_EXE_reachbox")).args(args).current_dir(&folder).output().unwrap()
}

fn example(language: &str) -> &'static str {
    MANUAL.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_manuals_example_prints_what_it_shows_and_flies() {
    let made = reachbox(&["import", "hop.csv"], &[("hop.csv", example("csv").as_bytes())]);
    assert!(made.status.success(), "{made:?}");
    assert_eq!(String::from_utf8_lossy(&made.stdout), example("toml"));
    assert_eq!(
        String::from_utf8_lossy(&made.stderr),
        "note: hop.csv: left out: the column `yaw`.\n"
    );

    let flown = reachbox(&["run", "hop.toml", "--json"], &[("hop.toml", &made.stdout)]);
    assert_eq!(serde_json::from_slice::<Value>(&flown.stdout).unwrap()["arrived"], 1);
}

#[test]
fn the_manuals_chosen_values_are_those_chosen() {
    let numbers = |line: &str| -> Option<[f64; 7]> {
        let cells =
            line.split('|').filter_map(|cell| cell.trim().trim_end_matches(" m").parse().ok());
        Vec::from_iter(cells).try_into().ok()
    };
    let rows: Vec<_> = MANUAL.lines().filter_map(numbers).collect();
    assert_eq!(rows.len(), 6);
    for [size, expected @ ..] in rows {
        let made = reachbox(&["import", "a"], &[("a", format!("x,y\n0,0\n{size},0").as_bytes())]);
        let scenario = Scenario::parse(&String::from_utf8_lossy(&made.stdout)).unwrap();
        let agent = &scenario.agents[0];
        let chosen = [
            agent.max_speed,
            agent.max_tilt_deg,
            scenario.safe_distance,
            agent.arrival_radius.unwrap(),
            agent.sensor.absolute,
            scenario.verifier.horizon_s,
        ];
        assert_eq!(chosen, expected, "{size} m");
    }
}

#[test]
fn bad_input_exits_2_with_file_place_and_cause() {
    let files: [(&str, &[u8]); 2] = [("good.csv", b"x,y\n1,2"), ("bad.csv", b"x,y\n1,2\n3,north")];
    let cases: [(&[&str], &str); 3] = [
        (&["import", "good.csv", "bad.csv"], "bad.csv: line 3: y must be a plain number"),
        (&["import", "good.csv", "missing.gpx"], "reachbox: missing.gpx: "),
        (&["import"], "<FILE>"),
    ];
    for (args, message) in cases {
        let output = reachbox(args, &files);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}

#[test]
fn mission_files_are_run_directly_and_the_closest_approach_comes_first() {
    let files: [(&str, &[u8]); 2] = [
        ("low.csv", b"t,x,y,z\n0,-100,0,30\n40,100,0,30"),
        ("high.csv", b"t,x,y,z\n0,0,-100,90\n40,0,100,90"),
    ];
    let report = reachbox(&["run", "low.csv", "high.csv", "--strict"], &files);
    assert!(report.status.success(), "{report:?}");
    let report = String::from_utf8_lossy(&report.stdout);
    assert!(report.lines().nth(2).unwrap().contains("low and high came closest"), "{report}");

    let summary = reachbox(&["run", "low.csv", "high.csv", "--json"], &files).stdout;
    let closest = &serde_json::from_slice::<Value>(&summary).unwrap()["closest_approach"];
    assert!((closest["t"].as_f64().unwrap() - 20.0).abs() < 0.5, "{closest}");
    assert_eq!(reachbox(&["run", "low.csv", "--trace", "low.csv"], &files).status.code(), Some(2));
}
