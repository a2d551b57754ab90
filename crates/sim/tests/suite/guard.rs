//! Guarded fleets keep their rules, and get where they are going.

use reachbox_agent::{AgentId, Hazard, Manoeuvre};
use reachbox_scenario::{AgentSpec, BuiltIn, FaultKind, FaultSpec, Region, Scenario};
use reachbox_sim::{Event, Frame, Plan, Run, Summary};

fn guarded(id: &str, duration_s: f64) -> Scenario {
    let mut scenario = Scenario::parse(BuiltIn::find(id).unwrap().text).unwrap();
    scenario.agents.iter_mut().for_each(|agent| agent.guard = true);
    scenario.duration_s = duration_s;
    scenario
}

fn fly_safely(scenario: &Scenario, mut watch: impl FnMut(Frame)) -> Summary {
    let mut run = Run::new(&Plan::new(scenario).unwrap());
    run.by_ref().for_each(&mut watch);
    let summary = run.summary();
    assert_eq!((summary.referee.violations, summary.referee.false_claims), (0, 0), "{summary:?}");
    summary
}

#[test]
fn two_of_any_built_in_vehicle_head_on_pass_each_other() {
    for &model in reachbox_scenario::BUILT_IN_MODELS.iter() {
        let (max_speed, duration_s) = match model {
            "quadcopter" => (15.0, 60.0),
            "bicycle" => (15.0, 80.0),
            _ => (5.0, 150.0),
        };
        let mut scenario = guarded("head-on", duration_s);
        scenario
            .agents
            .iter_mut()
            .for_each(|agent| (agent.model, agent.max_speed) = (model.into(), max_speed));
        assert_eq!(fly_safely(&scenario, drop).arrived, 2, "{model}");
    }
}

#[test]
fn sixteen_on_a_circle_swap_places_within_320_s() {
    assert_eq!(fly_safely(&guarded("circle-swap", 320.0), drop).arrived, 16);
}

#[test]
fn it_goes_round_an_unsafe_set_and_stays_in_its_field_and_under_a_speed() {
    for &model in reachbox_scenario::BUILT_IN_MODELS.iter() {
        let mut scenario = guarded("head-on", 120.0);
        scenario.agents.truncate(1);
        (scenario.agents[0].model, scenario.agents[0].waypoints) =
            (model.into(), vec![[200.0, 0.0].into(), [900.0, 0.0].into()]);
        scenario.unsafe_sets =
            vec![Region::new("block", vec!["-40 <= x <= 40".into(), "-40 <= y <= 40".into()])];
        scenario.keep_in =
            vec![Region::new("field", vec!["-300 <= x <= 300".into(), "-150 <= y <= 150".into()])];
        if model == "quadcopter" {
            scenario.unsafe_sets.push(Region::new("fast", vec!["vx >= 9".into()]));
        }
        let mut east = f64::MIN;
        fly_safely(&scenario, |frame| east = east.max(frame.states[0].1[0]));
        assert!(east > 200.0, "{model} got to {east}");
    }
}

#[test]
fn silence_stops_a_fleet_and_news_starts_it_again() {
    for kind in [FaultKind::Silence, FaultKind::Crash, FaultKind::Partition] {
        let mut scenario = guarded("head-on", 110.0);
        scenario.faults.push(FaultSpec::new(kind, 6.0, Some(40.0), vec!["b".into()]));
        let mut braked_for_b = false;
        let summary = fly_safely(&scenario, |frame| {
            if frame.at.secs() == 45.0 {
                assert!(
                    frame.states[0].1[2].hypot(frame.states[0].1[3]) < 1e-9,
                    "{kind:?}: a is at rest"
                );
                braked_for_b = frame.events.iter().any(|(_, event)| {
                    matches!(event, Event::Flew { vehicle, .. } if vehicle.intervention.is_some_and(|guard| {
                        (guard.manoeuvre, guard.hazard) == (Manoeuvre::Brake, Hazard::Peer(AgentId(1)))
                    }))
                });
            }
        });
        assert!(braked_for_b && summary.arrived == 2, "{kind:?}: {summary:?}");
    }
}

#[test]
fn towards_an_unguarded_peer_it_is_at_rest_before_they_are_too_close() {
    for model in ["quadcopter", "boat"] {
        let mut scenario = guarded("head-on", 120.0);
        scenario.models = guarded("mixed-fleet", 1.0).models;
        scenario.agents[1] = AgentSpec::new("b", [240.0, 0.0]);
        // It sweeps the field, so that there is no getting out of its way.
        (scenario.agents[1].model, scenario.agents[1].waypoints) =
            (model.into(), vec![[60.0, -30.0].into(), [-240.0, -60.0].into(), [240.0, 0.0].into()]);
        scenario.keep_in =
            vec![Region::new("lane", vec!["-20 <= a.y <= 20".into(), "a.x >= -270".into()])];
        let mut too_close = 0;
        for frame in Run::new(&Plan::new(&scenario).unwrap()) {
            let [a, b] = [0, 1].map(|index| frame.states[index].1);
            if (a[0] - b[0]).hypot(a[1] - b[1]) < 100.0 {
                assert!(a[2].hypot(a[3]) < 1e-9, "{model} at {:?}", frame.at);
                too_close += 1;
            }
        }
        assert!(too_close > 0, "{model}");
    }
}
