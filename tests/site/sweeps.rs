//! What-if sweeps on the page, and spread over processes.

use std::process::Command;

use reachbox_browser::{Engine, Program};
use reachbox_scenario::{BuiltIn, Scenario};
use reachbox_sim::sweep::{Axis, Outcome, Setting, Sweep};

use crate::page::Page;

#[test]
fn a_heat_map_has_the_command_lines_numbers() {
    let scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
    let axes =
        [Setting::Bound, Setting::Loss].map(|setting| Axis { steps: 3, ..Axis::usual(setting) });
    let mut native = Sweep::new(scenario, axes.into(), 2).unwrap();
    (0..native.runs()).for_each(|run| native.record(run, Outcome::of(&native.plan(run))));

    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        page.click("#tab-sweep");
        page.select("[name=vary2]", "loss");
        [("steps", "3"), ("steps2", "3"), ("seeds", "2")]
            .into_iter()
            .for_each(|(key, text)| page.set(key, text));
        page.click("#sweep");
        page.sees("#swept", "18 runs");
        assert_eq!(page.count("#sweep-chart .cell"), 9);
        page.click("#export-sweep");
        assert_eq!(page.downloaded("head-on-sweep.csv"), native.csv());
        page.assert_sound();
    }
}

#[test]
fn a_point_of_the_curve_opens_its_run() {
    let page = Page::open("?scenario=clock-sweep&step=2");
    page.leave_the_steps();
    page.click("#sweep");
    page.sees("#swept", "33 runs");
    page.click("#sweep-chart [aria-label^='clock bound δ 400 ms']");
    page.sees("#notice", "This is the run at clock bound δ 400 ms");
    page.back();
    page.wait_for("a doubt", || {
        page.count("#agents .verdict.uncertain") == 2 && page.figure("/duration_s") > 3.0
    });
    page.pick_drone(2);
    assert_eq!((page.field("bound_ms"), page.count("#sweep-chart .dot")), ("400".into(), 11));
    page.assert_sound();
}

#[test]
fn a_sweep_shows_progress_can_be_cancelled_and_refuses_a_bad_range() {
    let page = Page::open("?scenario=head-on");
    page.click("#tab-sweep");
    page.set("to", "-5");
    page.click("#sweep");
    page.sees("#notice", "The sweep was not run: at clock bound δ -5 ms");

    page.set("to", "500");
    page.set("seeds", "1000");
    page.click("#sweep");
    page.wait_for("progress", || {
        page.eval("document.querySelector('.sweep progress')?.value > 0") == true
    });
    page.click("#sweep");
    page.sees("#swept", "of 11000 runs");
    page.sees("#sweep", "Sweep");
    page.assert_sound();
}

#[test]
fn the_page_finds_the_edge_that_the_command_does() {
    let mut command = Program::reachbox(&["sweep", "clock-sweep", "--vary=bound_ms", "--edge=90"]);
    assert_eq!(command.wait_for_exit(), Some(0));
    let output = command.output();
    let (table, edge) = output.split_once("reachbox: ").unwrap();
    assert!(
        edge.starts_with("The largest clock bound δ at which time proved safe is at least 90%")
    );

    let page = Page::open("?scenario=clock-sweep&step=2");
    page.leave_the_steps();
    page.set("limit", "90");
    page.click("#find-edge");
    page.sees("#edge", edge.trim());
    assert_eq!(page.count("#sweep-chart .dot"), table.lines().count() - 1);
    page.assert_sound();
}

#[test]
fn gnu_parallel_spreads_a_sweep_and_its_parts_merge_into_the_same_bytes() {
    let printed = |line: &str| {
        let sweep = "$REACHBOX_COMMAND sweep head-on --vary loss=0:0.9:4 --vary bound_ms=0:300:2";
        let output =
            Command::new("sh").args(["-c", &line.replace("SWEEP", sweep)]).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    let whole = printed("SWEEP");
    assert_eq!(whole.lines().count(), 9);
    let spread = "$GNU_PARALLEL --tag SWEEP --shard {}/5 ::: 4 2 5 1 3 | $REACHBOX_COMMAND merge";
    assert_eq!(printed(spread), whole);
}
