//! `reachbox sweep` and `reachbox generate`, as outside programs use them.

use std::process::{Command, Output};

use reachbox_scenario::Scenario;

fn reachbox(line: &str, cores: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reachbox"));
    command.args(line.split(' ')).env("RAYON_NUM_THREADS", cores).output().unwrap()
}

fn stdout(line: &str, cores: &str) -> String {
    let output = reachbox(line, cores);
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_sweep_has_a_row_for_each_point_and_is_the_same_on_any_number_of_cores() {
    let line = "sweep head-on --vary loss=0:0.3:4 --vary delay_ms=0:100:2 --seeds 2";
    let table = stdout(line, "1");
    assert_eq!(stdout(line, "3"), table);
    let settings = table.lines().map(|row| row.split(',').take(2).collect::<Vec<_>>().join(" "));
    assert_eq!(
        settings.collect::<Vec<_>>(),
        [
            "loss delay_ms",
            "0 0",
            "0.1 0",
            "0.2 0",
            "0.3 0",
            "0 100",
            "0.1 100",
            "0.2 100",
            "0.3 100"
        ]
    );
}

#[test]
fn a_generated_fleet_is_a_scenario_that_its_seed_decides() {
    let fleet = |seed| stdout(&format!("generate random --agents 30 --seed {seed}"), "1");
    let routes = |seed| Scenario::parse(&fleet(seed)).unwrap().agents;
    assert!(routes(1).len() == 30 && routes(1) == routes(1) && routes(1) != routes(2));
}

#[test]
fn bad_arguments_exit_2_with_the_cause() {
    for (line, message) in [
        ("sweep head-on", "--vary"),
        ("sweep head-on --vary wind", "the settings are bound_ms"),
        ("sweep head-on --vary loss=1", "two numbers and a count"),
        ("sweep head-on --vary loss=0:2", "head-on: at loss 2"),
        ("sweep head-on --vary loss --seeds 0", "seeds"),
        ("sweep head-on --vary loss --edge wind=3", "the measures are proved_safe_percent"),
        ("sweep head-on --vary loss --edge NaN", "must be a number"),
        ("sweep head-on --vary loss --vary delay_ms --edge 95", "varies one setting"),
        ("sweep head-on --vary loss=0.5:0.5 --edge 95", "different values"),
        ("sweep head-on --vary loss --edge 95 --shard 1/2", "cannot be used with"),
        ("sweep head-on --vary loss --shard 0/2", "a shard is like 3/16"),
        ("merge", "there is no part here"),
        ("merge nowhere", "nowhere: "),
        ("generate heap", "grid, circle, random"),
        ("generate grid --agents 0", "--agents"),
    ] {
        let output = reachbox(line, "1");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}

#[test]
fn an_edge_lies_between_a_run_that_meets_the_limit_and_one_that_does_not() {
    let output = reachbox(
        "sweep clock-sweep --vary safe_distance=0:40:2 --seeds 1 --edge violations=0",
        "2",
    );
    let said = String::from_utf8(output.stderr).unwrap();
    let metres = Vec::from_iter(said.split(' ').filter_map(|word| word.parse::<f64>().ok()));
    let [0.0, met, unmet] = metres[..] else { panic!("{said}") };
    let summary: serde_json::Value =
        serde_json::from_str(&stdout("run clock-sweep --json", "1")).unwrap();
    let closest = summary["referee"]["min_distance"].as_f64().unwrap();
    assert!(met <= closest && closest < unmet && unmet < 1.011 * met, "{closest}: {said}");
}
