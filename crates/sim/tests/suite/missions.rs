//! Whole runs in virtual time. They run natively and in a browser.

use reachbox_agent::{AgentId, Assume, Exchange, Receipt, Span};
use reachbox_scenario::{AgentSpec, BUILT_IN, BuiltIn, Region, Scenario};
use reachbox_sim::{Event, Fate, Incident, Plan, Premise, Run, Summary, trace};
use wasm_bindgen_test::wasm_bindgen_test;

fn built_in(id: &str) -> Scenario {
    Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap()
}

fn fly(scenario: &Scenario) -> (Summary, Vec<Incident>) {
    let mut run = Run::new(&Plan::new(scenario).unwrap());
    let incidents = run.by_ref().flat_map(|frame| frame.incidents).collect();
    (run.summary(), incidents)
}

/// No claim was false, and every agent involved in a violation had said `uncertain` before it.
fn assert_honest(scenario: &Scenario) -> Summary {
    let (summary, incidents) = fly(scenario);
    for incident in incidents {
        match incident {
            Incident::Violation { warning, .. } => {
                assert!(warning > Some(Span::ZERO), "{incident:?}")
            }
            Incident::Recovery { .. } | Incident::Unjudged { .. } => {}
            Incident::FalseClaim(_) => panic!("{incident:?} in\n{scenario}"),
        }
    }
    assert_eq!(summary.referee.false_claims, 0);
    summary
}

fn broken_premises(scenario: &Scenario) -> Vec<Vec<Premise>> {
    let (summary, incidents) = fly(scenario);
    let broken: Vec<_> = incidents
        .into_iter()
        .filter_map(|incident| match incident {
            Incident::FalseClaim(false_claim) => Some(false_claim.broken),
            _ => None,
        })
        .collect();
    assert_eq!(summary.referee.false_claims, broken.len() as u64);
    broken
}

#[wasm_bindgen_test(unsupported = test)]
fn built_in_scenarios_are_honest_with_tubes_and_hulls() {
    for (entry, violations) in BUILT_IN.iter().zip([0, 1, 1, 0]) {
        for (seed, exchange) in [(1, Exchange::Tube), (2, Exchange::Hull)] {
            let mut scenario = built_in(entry.id);
            (scenario.seed, scenario.verifier.exchange) = (seed, exchange);
            let summary = assert_honest(&scenario);
            assert_eq!(summary.referee.violations, violations, "{}", entry.id);
            assert_eq!(summary.arrived, summary.agents, "{}", entry.id);
            assert!(summary.pair_coverage > Some(0.75), "{}: {summary:?}", entry.id);
            assert_eq!(summary.periods.late, 0);
        }
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn agents_that_are_well_apart_are_always_proved_safe() {
    let mut scenario = built_in("head-on");
    scenario.duration_s = 20.0;
    scenario.agents[1] = AgentSpec::new("b", [0.0, 400.0]);
    scenario.keep_in.push(Region::new("field", vec!["-500 <= x <= 500".into()]));
    scenario.unsafe_sets.push(Region::new("level", vec!["b.y - a.y <= 50".into()]));
    for assume in [Assume::Bounded, Assume::Held] {
        scenario.verifier.assume = assume;
        let Summary { pair_coverage, verdicts, periods, .. } = assert_honest(&scenario);
        assert_eq!((pair_coverage, periods.total), (Some(1.0), 200));
        assert_eq!((verdicts.local.safe, verdicts.local.uncertain), (200, 0));
        // Each agent is uncertain once, before it first hears the other.
        assert_eq!((verdicts.collision.safe, verdicts.collision.uncertain), (200, 2));
        assert_eq!((verdicts.global.safe, verdicts.global.uncertain), (200, 2));
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn a_clock_that_breaks_its_bound_causes_false_claims_and_an_honest_one_does_not() {
    let mut scenario = built_in("head-on");
    scenario.network.delay_ms = [1500.0, 1500.0];
    assert_honest(&scenario);

    scenario.agents[0].clock.offset_ms = 1500.0;
    let broken = broken_premises(&scenario);
    assert!(!broken.is_empty());
    assert!(broken.iter().all(|premises| premises == &[Premise::Clock(AgentId(0))]));

    scenario.agents[0].clock.bound_ms = 1500.0;
    assert_honest(&scenario);
}

#[wasm_bindgen_test(unsupported = test)]
fn held_inputs_are_a_premise_that_the_controller_breaks() {
    let mut scenario = built_in("head-on");
    // While braking for the waypoint, a held input promises to stop short of it and turn back.
    // The controller sets off for the next one instead.
    scenario.agents = vec![AgentSpec::new("a", [0.0, 0.0])];
    scenario.agents[0].waypoints = vec![[60.0, 0.0].into(), [60.0, 200.0].into()];
    scenario.unsafe_sets.push(Region::new("north", vec!["y >= 2".into()]));
    assert_eq!(assert_honest(&scenario).referee.violations, 1);

    scenario.verifier.assume = Assume::Held;
    let broken = broken_premises(&scenario);
    assert!(!broken.is_empty());
    assert!(broken.iter().all(|premises| premises == &[Premise::HeldInputs]));
}

#[wasm_bindgen_test(unsupported = test)]
fn a_clock_that_drifts_out_of_its_bound_between_ticks_is_blamed() {
    let text = "duration_s = 3
        agents = [{ name = 'a', start = [0, 0], waypoints = [[900, 0]], control_period_ms = 3000, \
                    clock = { drift_ppm = -100000 } }]
        unsafe = [{ name = 'fast', when = ['vx >= 6.5'] }]";
    assert_eq!(broken_premises(&Scenario::parse(text).unwrap()), [[Premise::Clock(AgentId(0))]]);
}

#[wasm_bindgen_test(unsupported = test)]
fn the_referee_follows_the_curve_and_not_its_chord() {
    let text = "duration_s = 0.2
        verifier = { horizon_s = 0.05 }
        agents = [{ name = 'a', start = [0, 0], waypoints = [[900, 0]], sensor = { relative = 0 }, \
                    clock = { bound_ms = 0 } }]
        unsafe = [{ name = 'near', when = ['x >= 0.0002'] }]";
    let (summary, incidents) = fly(&Scenario::parse(text).unwrap());
    assert_eq!(summary.referee.false_claims, 0);
    // From rest at 3.5705 m/s². The chord of the first frame crosses at 5,601 µs.
    assert_eq!(incidents[0].at().since_zero(), Span::from_micros(10_584));
}

#[wasm_bindgen_test(unsupported = test)]
fn late_lost_and_reordered_messages_cost_coverage_but_never_truth() {
    let mut scenario = built_in("head-on");
    let calm = assert_honest(&scenario).pair_coverage;
    scenario.network.delay_ms = [0.0, 2500.0];
    scenario.network.loss = 0.4;
    let stormy = assert_honest(&scenario).pair_coverage;
    assert!(Some(0.2) < stormy && stormy < calm);

    let events: Vec<_> = Run::new(&Plan::new(&scenario).unwrap()).flat_map(|f| f.events).collect();
    let count = |fate| {
        events.iter().filter(|(_, e)| matches!(e, Event::Heard(d) if d.fate == fate)).count()
    };
    assert!((170..230).contains(&count(Fate::Lost)), "40% of 500");
    assert!(count(Fate::Read(Receipt::Ignored)) > 50, "overtaken on the way");

    scenario.network.loss = 1.0;
    let silent = assert_honest(&scenario);
    assert_eq!((silent.pair_coverage, silent.verdicts.collision.safe), (Some(0.0), 0));
}

#[wasm_bindgen_test(unsupported = test)]
fn a_spent_budget_proves_nothing_and_the_fleet_flies_on() {
    let mut scenario = built_in("forbidden-region");
    scenario.verifier.budget_ms = 0.0;
    let Summary { verdicts, arrived, .. } = assert_honest(&scenario);
    assert_eq!([verdicts.local.safe, verdicts.collision.safe, verdicts.global.safe], [0; 3]);
    assert_eq!(arrived, 2);
}

#[wasm_bindgen_test(unsupported = test)]
fn the_speed_limit_holds_and_is_nearly_reached() {
    let plan = Plan::new(&built_in("head-on")).unwrap();
    let states = Run::new(&plan).flat_map(|frame| frame.states);
    let top = states.map(|(_, state)| state[2].hypot(state[3])).fold(0.0, f64::max);
    assert!((14.5..=15.0).contains(&top), "{top}");
}

#[wasm_bindgen_test(unsupported = test)]
fn each_agent_of_a_mixed_fleet_has_its_own_period_horizon_and_rules() {
    let plan = Plan::new(&built_in("mixed-fleet")).unwrap();
    let events: Vec<_> = Run::new(&plan).take(500).flat_map(|frame| frame.events).collect();
    let facts = plan.members.iter().map(|member| {
        let sets = events.iter().filter_map(|(agent, event)| match event {
            Event::Verified { set, .. } if *agent == member.id => set.as_ref(),
            _ => None,
        });
        let sets: Vec<_> = sets.collect();
        (sets.len(), sets[0].horizon().secs(), sets[0].hull().len(), plan.rules(member).count())
    });
    assert_eq!(
        facts.collect::<Vec<_>>(),
        [(50, 2.0, 4, 1), (100, 1.5, 4, 2), (40, 3.0, 3, 1), (25, 3.0, 4, 2)]
    );
}

#[wasm_bindgen_test(unsupported = test)]
fn a_model_that_blows_up_or_has_no_control_proves_nothing_false() {
    for (rate, control) in
        [("x^2 + u", "1"), ("sqrt(3 - x) + 1 + u", "1"), ("u", "log(-1 - distance)")]
    {
        let text = format!(
            "duration_s = 8
            agents = [{{ name = 'a', model = 'm', start = [1, 0] }}]
            unsafe = [{{ name = 'far', when = ['x >= 2.5'] }}]
            [[models]]
            name = 'm'
            states = {{ x = {{ rate = '{rate}' }}, y = {{ rate = '0' }} }}
            inputs.u = {{ limits = [0.5, 1], control = '{control}' }}"
        );
        assert_eq!(assert_honest(&Scenario::parse(&text).unwrap()).referee.violations, 1, "{rate}");
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn a_model_too_stiff_to_simulate_sends_no_set() {
    let text = "duration_s = 1
        agents = [{ name = 'a', model = 'm', start = [0, 0] }, { name = 'b', start = [-500, 0] }]
        [[models]]
        name = 'm'
        states = { x = { rate = '20' }, y = { rate = '0' }, z = { rate = '-1e7*(z - 1)' } }";
    let summary = assert_honest(&Scenario::parse(text).unwrap());
    assert_eq!((summary.verdicts.collision.safe, summary.periods.late), (0, 5));
}

#[wasm_bindgen_test(unsupported = test)]
fn one_agent_has_no_pair_to_measure() {
    let (summary, _) = fly(&Scenario::parse("[[agents]]\nname = 'a'\nstart = [0, 0]").unwrap());
    assert_eq!((summary.pair_coverage, summary.referee.min_distance), (None, None));
    assert_eq!((summary.arrived, summary.duration_s), (1, 60.0));
}

/// One checksum for both platforms shows that they give the same bytes. It changes with any change
/// to the controller or the verifier; then both must agree on the new one.
#[wasm_bindgen_test(unsupported = test)]
fn a_seed_gives_the_same_trace_natively_and_in_wasm() {
    let checksum = |seed| {
        let mut scenario = built_in("forbidden-region");
        scenario.seed = seed;
        let plan = Plan::new(&scenario).unwrap();
        let mut hasher = crc32fast::Hasher::new();
        for frame in Run::new(&plan) {
            trace::records(&plan, &frame)
                .for_each(|r| hasher.update(&serde_json::to_vec(&r).unwrap()));
        }
        hasher.finalize()
    };
    assert_eq!(checksum(1), 1_252_372_765);
    assert_ne!(checksum(2), checksum(1));
}

#[test]
fn the_city_is_flown_without_a_violation() {
    let city = Scenario::parse(BuiltIn::find("city").unwrap().text()).unwrap();
    let mut run = Run::new(&Plan::new(&city).unwrap());
    run.by_ref().for_each(drop);
    let city = run.summary();
    assert_eq!((city.arrived, city.referee.violations, city.referee.false_claims), (3, 0, 0));
}
