//! Runs in virtual time, referee included.

use std::time::Instant;

use peak_alloc::PeakAlloc;
use reachbox_scenario::{BUILT_IN, Scenario};
use reachbox_sim::{Layout, Plan, Run};

const RUNS: usize = 5;
const DURATION_S: f64 = 60.0;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

pub(crate) fn run() {
    let search = Scenario::parse(BUILT_IN[0].text()).expect("built-in scenarios are valid");
    let mut speeds = [(); RUNS].map(|()| search.duration_s / cost(&search)[0]);
    speeds.sort_by(f64::total_cmp);
    println!("Eight drones, in virtual time");
    println!("  {:.0} times real time (median of {RUNS}; target: 200)", speeds[RUNS / 2]);

    println!("A grid for {DURATION_S} s, and for ten times as long (target: 1,000 in real time)");
    for agents in [10, 100, 1_000] {
        let [[time_s, heap_mb], [long_s, long_mb]] = [1.0, 10.0].map(|times| {
            let mut scenario = Layout::Grid.scenario(agents, 1);
            scenario.duration_s = times * DURATION_S;
            cost(&scenario)
        });
        println!(
            "  {agents:>5} drones: {time_s:.2} s, {:.1} times real time, {heap_mb:.1} MB; then {:.1} times the time and {:.2} times the memory",
            DURATION_S / time_s,
            long_s / time_s,
            long_mb / heap_mb,
        );
    }
}

/// The seconds that a run takes, and the most megabytes that it has on the heap.
fn cost(scenario: &Scenario) -> [f64; 2] {
    HEAP.reset_peak_usage();
    let start = Instant::now();
    let before = HEAP.current_usage();
    let mut run = Run::new(&Plan::new(scenario).expect("the scenario is valid"));
    while run.next_with(|_, _| ()).is_some() {}
    [start.elapsed().as_secs_f64(), (HEAP.peak_usage() - before) as f64 / 1e6]
}
