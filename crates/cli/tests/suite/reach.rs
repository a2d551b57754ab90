//! `reachbox reach`, run as a user runs it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

/// Far more than problems that settle need, so that a busy machine changes nothing.
const AMPLE: [&str; 2] = ["--budget-ms", "60000"];

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../examples/problems/{name}.toml"))
}

fn reach(file: &Path, flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_reachbox"))
        .arg("reach")
        .arg(file)
        .args(flags)
        .output()
        .unwrap()
}

fn reach_text(text: impl AsRef<[u8]>, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("problem.toml");
    fs::write(&file, text).unwrap();
    reach(&file, flags)
}

fn stdout(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn parsed(output: Output) -> Value {
    serde_json::from_str(&stdout(output)).unwrap()
}

fn solved(text: impl AsRef<[u8]>) -> Value {
    parsed(reach_text(text, &["--json", AMPLE[0], AMPLE[1]]))
}

fn complaint(output: Output) -> String {
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

fn ends(pair: &Value) -> [f64; 2] {
    serde_json::from_value(pair.clone()).unwrap()
}

#[test]
fn boxes_cover_the_horizon_and_hold_the_truth() {
    for method in ["best", "face-lifting", "taylor", "linear"] {
        let flags = ["--json", "--method", method, AMPLE[0], AMPLE[1]];
        let got = parsed(reach(&example("quadcopter"), &flags));
        assert_eq!((&got["verdict"], &got["reached_s"]), (&json!("safe"), &json!(2.0)));
        assert!(got.get("reason").is_none() && got["elapsed_ms"].is_f64());

        let furthest = |t: f64| 102.0 + 10.2 * t + 9.81 * 0.3_f64.tan() * t * t / 2.0;
        let boxes = got["boxes"].as_array().unwrap();
        assert!(boxes.len() <= 256);
        let mut now_s = 0.0;
        for timed in boxes {
            assert_eq!(timed["t"][0], now_s);
            now_s = ends(&timed["t"])[1];
            assert!(ends(&timed["bounds"]["x"])[1] >= furthest(now_s));
        }
        assert_eq!(now_s, 2.0);
        assert!((0.0..0.01).contains(&(ends(&got["final"]["x"])[1] - furthest(2.0))));
    }
}

#[test]
fn the_report_gives_a_verdict_and_rounds_outward() {
    let report = stdout(reach(&example("pendulum"), &AMPLE));
    assert!(report.starts_with("Safe: the unsafe set is missed for 1 s.\n"), "{report}");

    let problem = "horizon_s = 3\nstates.z = { initial = [-0.1234561, 1.234561], rate = '0' }\n\
                   states.a = { initial = [-2.0000001e300, -1.0000009e300], rate = '0' }";
    let report = stdout(reach_text(problem, &AMPLE));
    let rows: Vec<&str> = report.lines().skip(2).take(3).collect();
    assert_eq!(
        rows,
        [
            "state   at 3 s                   from 0 to 3 s",
            "z       [-0.123457, 1.23457]     [-0.123457, 1.23457]",
            "a       [-2.00001e300, -1e300]   [-2.00001e300, -1e300]",
        ]
    );
}

#[test]
fn the_report_counts_the_passes_of_each_method() {
    for (method, name) in [("face-lifting", " by face lifting."), ("taylor", " by Taylor series.")]
    {
        let report =
            stdout(reach(&example("quadcopter"), &["--method", method, AMPLE[0], AMPLE[1]]));
        let passes = report.trim_end().split_once("Passes: ").unwrap().1;
        assert!(
            passes.strip_suffix(name).is_some_and(|count| count.parse::<u32>().unwrap() > 0),
            "{report}"
        );
    }
}

#[test]
fn an_uncertain_verdict_says_why_and_still_succeeds() {
    for (name, budget_ms, reason, most_s) in [
        ("grazing", AMPLE[1], "proved to enter the unsafe set, and is in it at ", 2.0),
        ("blow-up", "200.5", " after 0.", 1.0 / 1.1),
        ("quadcopter", "0", "the budget ran out after 0 s", 0.0),
    ] {
        let got = parsed(reach(&example(name), &["--json", "--budget-ms", budget_ms]));
        assert_eq!(got["verdict"], "uncertain");
        assert!(got["reason"].as_str().unwrap().contains(reason), "{}", got["reason"]);
        assert!(got["reached_s"].as_f64().unwrap() <= most_s);
    }
}

#[test]
fn the_printed_boxes_back_a_safe_verdict() {
    let got = solved(
        "horizon_s = 1\nunsafe = ['x - y >= 0.001']\n[states]\n\
         x = { initial = 0, rate = '1' }\ny = { initial = 0, rate = '1' }",
    );
    assert_eq!(got["verdict"], "safe");
    for timed in got["boxes"].as_array().unwrap() {
        assert!(ends(&timed["bounds"]["x"])[1] - ends(&timed["bounds"]["y"])[0] < 0.001);
    }
}

#[test]
fn numbers_are_enclosed_however_they_are_written() {
    for (initial, expected) in [
        ("[-0.5, +1_024]", [-0.5, 1024.0]),
        ("[\n  2.5e-1, # low\n  '2^3',\n]", [0.25, 8.0]),
        ("0.1", [0.1_f64.next_down(), 0.1_f64.next_up()]),
        ("9007199254740993", [9_007_199_254_740_991.0, 9_007_199_254_740_994.0]),
    ] {
        let text = format!("horizon_s = 1\n[states.x]\ninitial = {initial}\nrate = '0'");
        let got = stdout(reach_text(text, &["--json", "--budget-ms", "0"]));
        assert!(got.contains(&format!(r#""final":{{"x":{}}}"#, json!(expected))), "{got}");
    }
}

#[test]
fn a_file_saved_by_windows_reads_the_same() {
    let text = fs::read_to_string(example("grazing")).unwrap();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(solved(utf16)["boxes"], solved(text)["boxes"]);
}

#[test]
fn a_faulty_file_is_refused_with_its_place_and_cause() {
    let good = "horizon_s = 1\nunsafe = ['speed > 9']\n[states]\n\
                speed = { initial = [0, 1], rate = 'u' }\n[inputs]\nu = [-1, 1]\n";
    assert_eq!(solved(good)["verdict"], "safe");
    for (from, to, expected) in [
        ("= 1\n", "= 0\n", "line 1, column 13: `horizon_s` must be finite and above 0"),
        ("= 1\n", "= inf\n", "line 1, column 13: `horizon_s` must be finite and above 0"),
        ("unsafe", "unsave", "line 2, column 1: unknown key `unsave`"),
        ("speed >", "1 < sped <", "line 2, column 16: unknown name `sped`; did you mean `speed`?"),
        ("speed >", "a.speed >", "line 2, column 12: a reach problem has no agents"),
        ("speed >", "u >", "line 2, column 12: `u` is an input"),
        ("'u'", "'2*u + w'", "line 4, column 43: unknown name `w`"),
        (", rate = 'u'", "", "line 4, column 9: missing key `rate`"),
        ("[0, 1]", "[1, 0]", "line 4, column 21: this range is reversed"),
        ("[0, 1]", "[0, 1,5]", "line 4, column 21: expected a range such as"),
        ("[0, 1]", "[0, nan]", "line 4, column 25: expected a finite decimal number"),
        ("[0, 1]", "[0, 'u']", "line 4, column 26: expected a number, or arithmetic"),
        ("\nu =", "\nspeed =", "line 6, column 9: `speed` is already a state"),
        ("\nu =", "\npi =", "line 6, column 6: `pi` is a constant"),
        ("1]\n", "1]\nunsafe = ['speed > 0']", "line 7, column 10: `unsafe` belongs at the top"),
        ("\nspeed =", "\n# speed =", "line 3, column 1: a problem needs at least one state"),
    ] {
        let said = complaint(reach_text(good.replacen(from, to, 1), &[]));
        assert!(said.contains(&format!("problem.toml: {expected}")), "{to}: {said}");
    }
}

const BALL: &str = "x'' = -g + u\ng in [9.8, 9.9]\nu(t) in [0, 0.1]\nx(0) in [10, 10.2]\nx'(0) = 0\n\
                    mode air:\n  while x >= 0\n  when x <= 0 and x' <= 0: x' := -0.75*x'\nuntil 2\nunsafe: x' >= 9";

#[test]
fn a_witness_is_told_in_full_in_both_outputs() {
    let got = parsed(reach_text(BALL, &["--json", "--prove", AMPLE[0], AMPLE[1]]));
    let witness = &got["witness"];
    let number = |pointer| witness.pointer(pointer).and_then(Value::as_f64).expect(pointer);
    assert_eq!(got["verdict"], "uncertain");
    assert!((10.0..=10.2).contains(&number("/initial/x")) && number("/state/x'") >= 9.0);
    assert!((9.79..9.91).contains(&number("/parameters/g")));
    assert_eq!(number("/inputs/u/0/from_s"), 0.0);
    assert!((1.42..1.46).contains(&number("/jumps/0/t")) && number("/t") >= number("/jumps/0/t"));
    assert_eq!([&witness["mode"], &witness["jumps"][0]["to"]], ["air"; 2]);

    let report = stdout(reach_text(BALL, &["--prove", AMPLE[0], AMPLE[1]]));
    assert!(report.starts_with("Unsafe: a trajectory is proved"), "{report}");
    assert!(
        report.contains("  starts at x = 10") && report.contains("  takes the jump at 1.4"),
        "{report}"
    );
}

#[test]
fn lines_are_read_in_any_encoding() {
    let text = "# Décroissance\r\nx’ = -x\r\nx(0) = 1 ± 0.5\r\nuntil 1\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let windows_1252 = b"# D\xe9croissance\r\nx\x92 = -x\r\nx(0) = 1 \xb1 0.5\r\nuntil 1\r\n";
    let expected = solved(text);
    assert_eq!(expected["verdict"], "safe");
    assert_eq!(solved(utf16)["final"], expected["final"]);
    assert_eq!(solved(windows_1252)["final"], expected["final"]);
}

#[test]
fn a_plot_is_written_with_the_axes_that_are_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("ball.svg");
    let plot = |more: &[&str]| {
        reach_text(BALL, &[&["--prove", "--plot", file.to_str().unwrap()], more].concat())
    };
    assert!(complaint(plot(&["--axes", "x,v"])).contains("`v`, which is not a state"));
    assert!(!file.exists());
    stdout(plot(&["--axes", "x,x'"]));
    let svg = fs::read_to_string(&file).unwrap();
    assert!(svg.contains(">x'</text>") && !svg.contains("time (s)"));
    stdout(plot(&[]));
    assert!(fs::read_to_string(&file).unwrap().contains("time (s)"));
    assert!(complaint(reach_text(BALL, &["--plot", "ball.toml"])).contains("ends in `.svg`"));
}

#[test]
fn faulty_arguments_are_refused() {
    assert!(complaint(reach(&example("missing"), &[])).contains("missing.toml"));
    for flags in [["--budget-ms", "-1"], ["--budget-ms", "NaN"], ["--method", "guess"]] {
        assert!(complaint(reach(&example("grazing"), &flags)).contains(flags[0]));
    }
}
