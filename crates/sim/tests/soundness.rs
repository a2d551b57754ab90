//! Random fleets that keep every premise.
#![cfg(not(target_arch = "wasm32"))]

use std::collections::BTreeMap;

use proptest::prelude::*;

use reachbox_agent::{Exchange, SensorBound};
use reachbox_scenario::{AgentSpec, BuiltIn, Region, Scenario};
use reachbox_sim::{Event, GlobalTime, Incident, Plan, Run};

const DURATION_S: f64 = 12.0;

fn place() -> impl Strategy<Value = [f64; 2]> {
    prop::array::uniform2(-80.0..80.0)
}

/// Zero half the time, since an error of zero leaves no slack to hide a fault in.
fn up_to(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), 0.0..most]
}

prop_compose! {
    fn agent()(
        model in prop::sample::select(&["quadcopter", "bicycle", "differential-drive", "boat"]),
        horizon_s in prop::option::of(0.3..3.0),
        absolute_heading in up_to(0.2),
        start in place(),
        waypoints in prop::collection::vec(place(), 0..4),
        limits in (5.0..40.0, 5.0..60.0, prop_oneof![Just(200.0), 50.0..900.0]),
        (relative, absolute, absolute_speed) in (up_to(0.1), up_to(3.0), up_to(2.0)),
        bound_ms in up_to(400.0),
        // The clock's error at the start and at the end, as shares of its bound.
        errors in prop::array::uniform2(prop_oneof![Just(-0.99), Just(0.99), -0.99..0.99]),
    ) -> AgentSpec {
        let mut agent = AgentSpec::new("", start);
        agent.waypoints = waypoints;
        (agent.max_speed, agent.max_tilt_deg, agent.control_period_ms) = limits;
        agent.sensor = SensorBound { relative, absolute, absolute_speed, absolute_heading };
        (agent.model, agent.horizon_s, agent.budget_ms) = (model.to_owned(), horizon_s, Some(0.3));
        agent.clock.bound_ms = bound_ms;
        agent.clock.offset_ms = errors[0] * bound_ms;
        agent.clock.drift_ppm = (errors[1] - errors[0]) * bound_ms * 1e3 / DURATION_S;
        agent
    }
}

prop_compose! {
    fn scenario()(
        agents in prop::collection::vec(agent(), 2..5),
        (seed, safe_distance, horizon_s) in (0..1000u64, 5.0..60.0, 0.3..4.0),
        exchange in prop_oneof![Just(Exchange::Tube), Just(Exchange::Hull)],
        (delay_ms, loss) in (up_to(1500.0), up_to(0.6)),
        [x, y] in place(),
    ) -> Scenario {
        let mut scenario = Scenario::default();
        scenario.models = Scenario::parse(BuiltIn::find("mixed-fleet").unwrap().text).unwrap().models;
        scenario.agents = agents;
        scenario.agents[0].model = "quadcopter".into();
        scenario.agents.iter_mut().zip('a'..).for_each(|(agent, name)| agent.name = name.into());
        (scenario.seed, scenario.safe_distance, scenario.duration_s) = (seed, safe_distance, DURATION_S);
        (scenario.verifier.horizon_s, scenario.verifier.exchange) = (horizon_s, exchange);
        (scenario.network.delay_ms, scenario.network.loss) = ([0.0, delay_ms], loss);
        scenario.keep_in = vec![Region::new("diamond", vec!["-90 <= x + y <= 90".into(), "-90 <= x - y <= 90".into()])];
        scenario.unsafe_sets = vec![
            Region::new("wedge", vec![format!("x + 2*y >= {x}"), format!("x - 2*y >= {y}")]),
            Region::new("fast", vec!["vx - vy >= 12".into()]),
            Region::new("together", vec![format!("a.x + b.y >= {x}"), "a.vx - b.x <= 3".into()]),
        ];
        scenario
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn no_claim_is_false_and_no_violation_is_unannounced(scenario in scenario()) {
        for incident in Run::new(&Plan::new(&scenario).unwrap()).flat_map(|frame| frame.incidents) {
            let fault = matches!(incident, Incident::FalseClaim(_) | Incident::Violation { warning: None, .. });
            prop_assert!(!fault, "{incident:?} in\n{scenario}");
        }
    }

    #[test]
    fn true_motion_keeps_the_speed_limit_and_stays_in_every_set_sent(scenario in scenario()) {
        let plan = Plan::new(&scenario).unwrap();
        let (mut truth, mut sets) = (BTreeMap::new(), Vec::new());
        for frame in Run::new(&plan) {
            truth.extend(frame.states.iter().map(|&(id, state)| ((id, frame.at), state)));
            sets.extend(frame.events.into_iter().filter_map(|(_, event)| match event {
                Event::Verified { at, set, .. } => Some((at, set?)),
                _ => None,
            }));
        }
        for (&(id, _), state) in &truth {
            let mission = &plan.member(id).unwrap().mission;
            let speed = match &*mission.model.name {
                "quadcopter" => state[2].hypot(state[3]),
                "bicycle" => state[3].abs(),
                _ => continue,
            };
            prop_assert!(speed <= mission.max_speed + 1e-9);
        }
        prop_assert!(sets.len() >= 13);
        for (tick, set) in sets {
            for slice in &set.slices {
                let when = |at: GlobalTime| (set.id.agent, at);
                for (key, state) in truth.range(when(tick + slice.from)..=when(tick + slice.to)) {
                    // The margin is for rounding in the true motion, which is plain floats.
                    let inside = slice.bounds.iter().zip(state).all(|(b, v)| b.lo() - 1e-11 <= *v && *v <= b.hi() + 1e-11);
                    prop_assert!(inside, "{key:?}: {state:?} left {slice:?}");
                }
            }
        }
    }
}
