//! What one message costs its sender and one receiver.

use std::cell::{Cell, RefCell};

use reachbox_agent::{Agent, ReachSet, Receipt};
use reachbox_reach::WorkBudget;
use reachbox_scenario::{BUILT_IN, Scenario};
use reachbox_sim::{Duty, GlobalTime, Plan, Vehicle};

use crate::{Clock, best_ms};

/// Between the first two drones of the search.
pub(crate) fn ms_per_message(clock: Clock) -> f64 {
    let plan = Scenario::parse(BUILT_IN[0].text()).and_then(|scenario| Plan::new(&scenario));
    let plan = plan.expect("built-in scenarios are valid");
    let [(receiver, _), (_, set)] = [0, 1].map(|index| {
        let member = &plan.members[index];
        let tick = Vehicle::new(member, GlobalTime::ZERO).tick(member, plan.seed, Duty::Route);
        let mut agent = Agent::new(plan.brief(member).config);
        let set = agent.compute_set(&tick, &mut WorkBudget::from_ms(member.budget_ms)).cloned();
        (agent, set.expect("the budget is ample"))
    });
    let receiver = RefCell::new(receiver);
    let tick = Cell::new(0);
    best_ms(clock, || {
        let mut heard = ReachSet::decode(&set.encode()).expect("it was just encoded");
        // A repeat would not be checked.
        heard.id.tick = tick.replace(tick.get() + 1);
        let mut receiver = receiver.borrow_mut();
        assert_eq!(receiver.handle_set(set.start, heard), Receipt::Taken);
        receiver.poll_findings().count()
    })
}
