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
        ("generate heap", "grid, circle, random"),
        ("generate grid --agents 0", "--agents"),
    ] {
        let output = reachbox(line, "1");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}
