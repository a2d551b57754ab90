//! Scenario files.

use reachbox_scenario::Scenario;
use reachbox_sim::Plan;

use crate::text_file::parsed;

/// A scenario that is accepted can be planned, and prints as a file that means the same.
pub fn check(bytes: &[u8]) -> bool {
    let Some(scenario) = parsed(bytes, Scenario::parse) else { return false };
    Plan::new(&scenario).expect("a valid scenario has a plan");
    assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
    true
}
