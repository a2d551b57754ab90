//! Scenes for guarded agents, and flights through them.

use reachbox_agent::{AgentId, Intervention};
use reachbox_scenario::{AgentSpec, Region, Scenario};
use reachbox_sim::{Event, Frame, Plan, Run, Summary};

pub(crate) type Trip = [[f64; 2]; 2];

pub(crate) const HEAD_ON: [Trip; 2] =
    [[[-100.0, 0.0], [100.0, 0.0]], [[100.0, 0.0], [-100.0, 0.0]]];

/// Guarded agents a, b, … of one model, each with a start and a goal, that keep 20 m apart.
pub(crate) fn scene(model: &str, trips: &[Trip]) -> Scenario {
    let mut scenario = Scenario::default();
    (scenario.safe_distance, scenario.duration_s) = (20.0, 200.0);
    // Verdicts play no part in arriving.
    (scenario.verifier.horizon_s, scenario.verifier.budget_ms) = (0.6, 0.1);
    for (&[start, goal], name) in trips.iter().zip('a'..) {
        let mut agent = AgentSpec::new(name, start);
        (agent.model, agent.waypoints, agent.guard) = (model.into(), vec![goal.into()], true);
        (agent.sensor.relative, agent.sensor.absolute) = (0.0, 0.5);
        agent.max_speed = if model == "differential-drive" { 5.0 } else { 12.0 };
        scenario.agents.push(agent);
    }
    scenario
}

pub(crate) fn rectangle([west, east, south, north]: [i32; 4]) -> Region {
    let when = [format!("{west} <= x <= {east}"), format!("{south} <= y <= {north}")];
    Region::new(when.join(", "), when.into())
}

/// Puts a scene in a field, with walls.
pub(crate) fn walled(mut scenario: Scenario, field: [i32; 4], walls: &[[i32; 4]]) -> Scenario {
    scenario.keep_in = vec![rectangle(field)];
    scenario.unsafe_sets = walls.iter().copied().map(rectangle).collect();
    scenario
}

/// A wall along x = 0, with a door for one at the origin.
pub(crate) fn with_door(scenario: Scenario) -> Scenario {
    walled(scenario, [-200, 200, -120, 120], &[[-10, 10, 12, 130], [-10, 10, -130, -12]])
}

/// Until all have arrived, or to the end.
pub(crate) fn fly_safely(scenario: &Scenario, mut watch: impl FnMut(&Frame)) -> Summary {
    let mut run = Run::new(&Plan::new(scenario).unwrap());
    while let Some(frame) = run.next() {
        watch(&frame);
        if frame.at.secs().fract() == 0.0 && run.summary().arrived == scenario.agents.len() {
            break;
        }
    }
    let summary = run.summary();
    assert_eq!((summary.referee.violations, summary.referee.false_claims), (0, 0), "{summary:?}");
    summary
}

/// How long it takes until all have arrived.
pub(crate) fn time_to_arrive(scenario: &Scenario) -> f64 {
    let summary = fly_safely(scenario, |_| ());
    assert_eq!(summary.arrived, summary.agents, "{summary:?}\n{scenario}");
    summary.duration_s
}

/// What an agent's guard says in a frame.
pub(crate) fn said(frame: &Frame, agent: AgentId) -> Option<Intervention> {
    frame.events.iter().find_map(|(id, event)| match event {
        Event::Flew { vehicle, .. } if *id == agent => vehicle.intervention,
        _ => None,
    })
}
