//! The eight-drone search in virtual time, referee included.

use std::time::Instant;

use reachbox_scenario::{BUILT_IN, Scenario};
use reachbox_sim::{Plan, Run};

const RUNS: usize = 5;

pub(crate) fn run() {
    let plan = Scenario::parse(BUILT_IN[0].text).and_then(|scenario| Plan::new(&scenario));
    let plan = plan.expect("built-in scenarios are valid");
    let mut speeds = [(); RUNS].map(|()| {
        let start = Instant::now();
        Run::new(&plan).for_each(drop);
        plan.end.secs() / start.elapsed().as_secs_f64()
    });
    speeds.sort_by(f64::total_cmp);
    println!("Eight drones, in virtual time");
    println!("  {:.0} times real time (median of {RUNS})", speeds[RUNS / 2]);
}
