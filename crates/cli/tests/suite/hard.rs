//! Inputs that invite a wrong answer. Each file says at its top what is right.

use std::process::{Command, Output};

use serde_json::Value;

fn reachbox(command: &str, file: &str, flags: &[&str]) -> Output {
    let path = format!("{}/../../tests/fixtures/hard/{file}.toml", env!("CARGO_MANIFEST_DIR"));
    Command::new(env!("CARGO_BIN_EXE_reachbox"))
        .args([command, &path])
        .args(flags)
        .output()
        .unwrap()
}

fn report(command: &str, file: &str, flags: &[&str]) -> String {
    let output = reachbox(command, file, flags);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn json(command: &str, file: &str) -> Value {
    serde_json::from_str(&report(command, file, &["--json"])).unwrap()
}

#[test]
fn a_huge_power_is_not_rounded_out_of_the_unsafe_set() {
    let result = json("reach", "huge-power");
    assert_eq!(result["verdict"], "uncertain");
    assert_eq!(result.get("warnings"), None);
}

#[test]
fn an_empty_set_is_told_of_in_every_output() {
    for (command, file) in [("reach", "empty-set"), ("run", "empty-region")] {
        let warning = json(command, file)["warnings"][0].as_str().unwrap().to_owned();
        assert!(warning.contains("is empty"));
        assert!(report(command, file, &[]).contains(&format!("Warning: {warning}")));
    }
    let sweep = reachbox("sweep", "empty-region", &["--vary", "loss=0:1:2", "--seeds", "1"]);
    assert!(String::from_utf8_lossy(&sweep.stderr).contains("is empty"));
}

#[test]
fn the_referee_neither_invents_nor_misses_fast_motion() {
    for (file, violations) in [("fast-lag", 0), ("shake", 100)] {
        let summary = json("run", file);
        let counts = ["violations", "false_claims", "unjudged"].map(|key| &summary["referee"][key]);
        assert_eq!(counts, [violations, 0, 0], "{file}");
        assert_eq!(summary.get("warnings"), None);
    }
}

#[test]
fn a_run_that_was_not_judged_says_so_and_is_no_pass() {
    let summary = json("run", "buzz");
    assert_eq!(summary["referee"]["unjudged_s"], 1.0);
    assert!(summary["warnings"][0].as_str().unwrap().contains("not judged"));
    assert!(report("run", "buzz", &[]).contains("0.00 s  Not judged: the motion of a"));
    assert_eq!(reachbox("run", "buzz", &["--strict"]).status.code(), Some(1));

    let table = report("sweep", "buzz", &["--vary", "loss=0:1:2", "--seeds", "1"]);
    let mut rows = table.lines().map(|line| line.split(','));
    let column = rows.next().unwrap().position(|key| key.contains("violations")).unwrap();
    assert_eq!(rows.next().unwrap().nth(column), Some(""), "{table}");
}
