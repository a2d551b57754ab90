//! A whole run flown ahead in virtual time, for what it comes to, or for a place to skip to.

use reachbox_agent::Span;
use reachbox_sim::words::Words;
use reachbox_sim::{GlobalTime, Plan, Run, Vehicle};
use serde::{Deserialize, Serialize};

/// How long before a moment a live run is taken up, so that agents have heard each other by then.
const RUN_UP: Span = Span::from_secs(3.0);

/// What true motion comes to, if no worker is late.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// The closest approach, then each crossing, each in a sentence.
    pub moments: Vec<(GlobalTime, String)>,
    /// How often a property or the safe distance is broken.
    pub violations: u64,
    /// Reasons not to take that at face value.
    pub warnings: Vec<String>,
}

impl Preview {
    /// Flies a plan to its end.
    pub fn of(plan: Plan) -> Self {
        let plan = for_motion_alone(plan);
        let mut run = Run::new(&plan);
        run.by_ref().for_each(drop);
        let summary = run.summary();
        Self {
            moments: Words::plain(&plan).highlights(run.highlights()),
            violations: summary.referee.violations,
            warnings: summary.with_warnings(&plan, run.highlights()).warnings,
        }
    }

    /// A plan's vehicles shortly before a moment, for [`Session::skip_to`](crate::Session::skip_to).
    pub fn run_up(plan: Plan, moment: GlobalTime) -> Vec<Vehicle> {
        let longest = plan.members.iter().map(|member| member.mission.period).max();
        let until = moment - RUN_UP - longest.unwrap_or_default();
        let mut run = Run::new(&for_motion_alone(plan));
        if until > GlobalTime::ZERO {
            run.find(|frame| frame.at >= until);
        }
        run.vehicles().cloned().collect()
    }
}

/// Reach sets steer only a guard, and are most of a run's work.
fn for_motion_alone(mut plan: Plan) -> Plan {
    if plan.members.iter().all(|member| !member.guard) {
        plan.members.iter_mut().for_each(|member| member.budget_ms = 0.0);
    }
    plan
}
