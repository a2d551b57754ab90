//! Large fleets on tiered traffic, in virtual time.

use reachbox_agent::{Limit, Traffic, Verdict};
use reachbox_scenario::{AgentSpec, FaultKind, FaultSpec, Scenario, TrafficSpec};
use reachbox_sim::{Event, Incident, Layout, Plan, Run, Summary};

fn fleet(layout: Layout, agents: usize, duration_s: f64) -> Scenario {
    let mut scenario = layout.scenario(agents, 1);
    scenario.duration_s = duration_s;
    scenario
}

/// The summary, how many messages were delivered, and what the referee saw.
fn fly(scenario: &Scenario) -> (Summary, usize, Vec<Incident>) {
    let (mut run, mut heard, mut incidents) = (Run::new(&Plan::new(scenario).unwrap()), 0, vec![]);
    for frame in &mut run {
        heard += frame.events.iter().filter(|(_, event)| matches!(event, Event::Heard(_))).count();
        incidents.extend(frame.incidents);
    }
    (run.summary(), heard, incidents)
}

#[test]
fn small_fleets_keep_the_plain_broadcast() {
    let traffic = |agents| Layout::Grid.scenario(agents, 1).traffic();
    assert_eq!([24, 25].map(traffic), [Traffic::Plain, Traffic::Tiered]);
    assert_eq!(fly(&fleet(Layout::Grid, 9, 2.0)).1, 9 * 8 * 10);
}

#[test]
fn every_layout_is_valid_at_every_size_and_starts_safe() {
    for layout in Layout::ALL {
        for agents in [1, 2, 7, 200, 2_000] {
            let scenario = layout.scenario(agents, 3);
            assert_eq!(Scenario::parse(&scenario.to_string()).as_ref(), Ok(&scenario));
            assert_eq!(scenario.agents.len(), agents);
            for (index, agent) in scenario.agents.iter().enumerate() {
                let [x, y] = agent.start.ground;
                let distance = |other: &AgentSpec| {
                    (other.start.ground[0] - x).hypot(other.start.ground[1] - y)
                };
                assert!(scenario.agents[..index].iter().all(|other| distance(other) > 100.0));
            }
        }
    }
}

#[test]
fn two_hundred_drones_prove_nearly_every_pair_on_a_small_share_of_the_messages() {
    let (summary, heard, _) = fly(&fleet(Layout::Grid, 200, 60.0));
    assert!(summary.pair_coverage > Some(0.999), "{summary:?}");
    assert_eq!((summary.referee.false_claims, summary.referee.violations), (0, 0));
    assert!(heard < 200 * 199 * 300 / 40, "{heard}");
}

#[test]
fn tiers_change_neither_the_violations_nor_that_each_is_warned_of() {
    let mut scenario = fleet(Layout::Random, 36, 60.0);
    scenario.safe_distance = 100.0;
    let [plain, tiered] = [TrafficSpec::Plain, TrafficSpec::Tiered].map(|traffic| {
        scenario.network.traffic = traffic;
        fly(&scenario)
    });
    assert!(plain.0.referee.violations > 5 && plain.0.referee.false_claims == 0);
    assert_eq!(tiered.0.referee, plain.0.referee);
    assert!(tiered.0.pair_coverage.unwrap() > plain.0.pair_coverage.unwrap() - 0.002);
    let unwarned =
        |incident: &Incident| matches!(incident, Incident::Violation { warning: None, .. });
    assert!(!tiered.2.iter().any(unwarned));
}

#[test]
fn a_silent_drone_is_proved_safe_only_as_long_as_its_last_message_reaches() {
    let mut scenario = fleet(Layout::Grid, 30, 60.0);
    scenario.faults.push(FaultSpec::new(FaultKind::Silence, 10.0, None, vec!["d1".into()]));
    let plan = Plan::new(&scenario).unwrap();
    let silent = plan.members[0].id;
    let ends = Run::new(&plan).flat_map(|frame| frame.events).filter_map(|(agent, event)| {
        let Event::Claimed(claim) = event else { return None };
        let by_range =
            matches!(claim.finding.verdict, Verdict::Safe { limit: Limit::Range { .. }, .. });
        let heard = claim.finding.sets.iter().find(|set| set.agent == silent && agent != silent)?;
        assert!(heard.tick <= 50);
        let start = |id: usize| scenario.agents[id].start.ground;
        let ([ax, ay], [bx, by]) = (start(0), start(agent.0 as usize));
        // By the tenth second neither was more than 150 m from its start, and the checker stays in
        // its own square. From then on the silent one could come at 15 m/s.
        let most_s = 10.0 + ((ax - bx).hypot(ay - by) + 150.0 + 400.0) / 15.0;
        by_range.then(|| (claim.until.secs(), most_s))
    });
    let ends: Vec<_> = ends.collect();
    assert!(ends.len() > 29 && ends.iter().all(|(until_s, most_s)| until_s < most_s));

    scenario.faults[0].at_s = 0.0;
    let coverage = fly(&scenario).0.pair_coverage.unwrap();
    assert!((coverage - 29.0 / 30.0).abs() < 1e-3, "nobody proves anything of d1: {coverage}");
}

#[test]
fn agents_of_a_global_property_hear_each_other_however_far_apart() {
    let text = "[[unsafe]]\nname = 'crossed'\nwhen = ['d1.x - d30.x >= 0']";
    let scenario = Scenario::parse(&format!("{}{text}", fleet(Layout::Grid, 30, 20.0))).unwrap();
    let global = fly(&scenario).0.verdicts.global;
    // Each of the two checks on each of the other's hundred sets.
    assert!(global.safe >= 196 && global.uncertain <= 4, "{global:?}");
}

#[test]
fn guarded_drones_keep_apart_on_tiered_traffic() {
    let mut scenario = Layout::Circle.scenario(6, 1);
    (scenario.network.traffic, scenario.network.loss) = (TrafficSpec::Tiered, 0.2);
    let summary = fly(&scenario).0;
    assert_eq!(
        (summary.referee.violations, summary.referee.false_claims, summary.arrived),
        (0, 0, 6)
    );
}

#[test]
fn a_drone_that_promised_a_speed_is_replaced_to_go_faster() {
    let mut scenario = Layout::Grid.scenario(30, 1);
    let plan = Plan::new(&scenario).unwrap();
    (scenario.agents[0].max_speed, scenario.agents[1].max_speed) = (16.0, 14.0);
    // Verdicts made under tiered traffic outlast a switch to plain.
    scenario.network.traffic = TrafficSpec::Plain;
    let revised = plan.revised(&scenario).unwrap();
    assert_eq!(
        [0, 1].map(|index| revised.members[index].id == plan.members[index].id),
        [false, true]
    );
}
