//! Scenario files.

use reachbox_scenario::{AgentSpec, Scenario, decode_text};
use reachbox_sim::Plan;

use crate::text_file::parsed;

/// A scenario that is accepted can be planned, prints as a file that means the same, and takes an edit.
pub fn check(bytes: &[u8]) -> bool {
    let Some(scenario) = parsed(bytes, Scenario::parse) else { return false };
    Plan::new(&scenario).expect("a valid scenario has a plan");
    assert_eq!(Scenario::parse(&scenario.to_string()).as_ref(), Ok(&scenario));
    check_edit(&scenario, &decode_text(bytes).expect("it was parsed"));
    true
}

/// However the file is written, it reads as the edited scenario once the edit is carried into it.
fn check_edit(old: &Scenario, text: &str) {
    let mut new = old.clone();
    new.network.loss = 0.125;
    new.agents[0].clock.offset_ms = 1.5;
    new.agents[0].waypoints.insert(0, [7.0, 8.0].into());
    new.agents.push(AgentSpec::new("added", [1.0, 2.0]));
    new.unsafe_sets.pop();
    if new.validate().is_ok() {
        assert_eq!(Scenario::parse(&new.rewrite(old, text)), Ok(new));
    }
}
