//! `reachbox run`, as outside programs use it.

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};

fn run(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_reachbox")).arg("run").args(args).output().unwrap()
}

fn stdout(args: &[&str]) -> String {
    let output = run(args);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_report_tells_of_the_violation_and_its_warning() {
    let report = stdout(&["head-on"]);
    for line in
        ["Head-on: 50 s, seed 1", "Violations        1", "False claims      0", "of warning"]
    {
        assert!(report.contains(line), "{report}");
    }
}

#[test]
fn the_summary_counts_what_the_trace_holds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.jsonl");
    let summary = stdout(&["forbidden-region", "--json", "--trace", path.to_str().unwrap()]);
    let summary: Value = serde_json::from_str(&summary).unwrap();
    assert_eq!((&summary["agents"], &summary["duration_s"]), (&json!(2), &json!(120.0)));
    assert_eq!(summary["periods"], json!({"total": 1200, "late": 0}));

    let trace = fs::read_to_string(path).unwrap();
    let records: Vec<Value> =
        trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(records.is_sorted_by_key(|record| record["t"].as_f64()));
    let state = json!({"x": 780.0, "vx": 0.0, "y": 140.0, "vy": 0.0});
    assert_eq!(records[0], json!({"type": "state", "t": 0.0, "agent": "a", "state": state}));
    assert_eq!(records.iter().filter(|record| record["type"] == "state").count(), 2 * 6001);
    for (check, subject) in
        [("local", "too fast"), ("collision", "b"), ("global", "both in the band")]
    {
        let verdicts = || records.iter().filter(|record| record["check"] == check);
        let count = |safe: bool| verdicts().filter(|record| record["safe"] == safe).count();
        assert_eq!(
            summary["verdicts"][check],
            json!({"safe": count(true), "uncertain": count(false)})
        );
        assert!(verdicts().any(|record| record["subject"] == subject));
        assert!(verdicts().all(|record| record["safe"] == record["until_local"].is_f64()));
        assert!(verdicts().all(|record| record["safe"] != record["reason"].is_string()));
    }
}

#[test]
fn the_seed_decides_the_run() {
    let summary = |seed| stdout(&["head-on", "--json", "--seed", seed]);
    assert_eq!(summary("7"), summary("7"));
    assert_ne!(summary("7"), summary("8"));
}

#[test]
fn bad_input_exits_2_with_file_place_and_cause_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [bad, good] = ["bad.toml", "good.toml"].map(|name| folder.path().join(name));
    let agent = "[[agents]]\nname = 'a'\nstart = [0, 0]\n";
    fs::write(&bad, format!("{agent}max_speed = -1")).unwrap();
    fs::write(&good, agent).unwrap();
    let [bad, good] = [&bad, &good].map(|path| path.to_str().unwrap());
    let cases: [(&[&str], &str); 4] = [
        (&[bad], "bad.toml: line 4, column 13: `max_speed`"),
        (&["missing.toml"], "missing.toml: no such file"),
        (&[good, "--trace", good], "would overwrite"),
        (&[good, "--seed", "many"], "--seed"),
    ];
    for (args, message) in cases {
        let output = run(args);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
    assert_eq!(fs::read_to_string(good).unwrap(), agent);
}

#[test]
fn strict_fails_a_violation_and_still_prints_the_summary() {
    let failed = run(&["head-on", "--strict", "--json"]);
    assert_eq!(failed.status.code(), Some(1));
    assert_eq!(String::from_utf8_lossy(&failed.stdout), stdout(&["head-on", "--json"]));
    assert!(String::from_utf8_lossy(&failed.stderr).contains("Violations: 1"));
    assert_eq!(stdout(&["collision", "--strict"]), stdout(&["collision"]));
}
