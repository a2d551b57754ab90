//! Guarded agents find a way, take turns, and say why if they cannot.

use reachbox_agent::{AgentId, Hazard, Intervention, Manoeuvre};
use reachbox_scenario::{BUILT_IN_MODELS, BuiltIn, FaultKind, FaultSpec, Region, Scenario};
use reachbox_sim::{Plan, Run};

use crate::scenes::{
    HEAD_ON, fly_safely, rectangle, said, scene, time_to_arrive, walled, with_door,
};

#[test]
fn each_vehicle_gets_out_of_a_dead_end() {
    for model in BUILT_IN_MODELS.iter() {
        let mut scenario = scene(model, &[[[0.0, 0.0], [120.0, 0.0]]]);
        scenario.unsafe_sets =
            [[40, 50, -60, 60], [-40, 50, 50, 60], [-40, 50, -60, -50]].map(rectangle).into();
        assert!(time_to_arrive(&scenario) < 80.0, "{model}");
    }
}

#[test]
fn a_car_with_its_nose_to_a_wall_reverses() {
    let car = scene("bicycle", &[[[0.0, 0.0], [-80.0, 0.0]]]);
    let mut scenario = walled(car, [-100, 3, -6, 6], &[]);
    scenario.agents[0].heading_deg = Some(0.0);
    let mut slowest = 0.0f64;
    let summary = fly_safely(&scenario, |frame| slowest = slowest.min(frame.states[0].1[3]));
    assert!(summary.arrived == 1 && slowest < -0.3, "{slowest}");
}

#[test]
fn a_drone_climbs_through_a_window() {
    let mut scenario = scene("quadcopter", &HEAD_ON[..1]);
    scenario.agents[0].start.height = Some(10.0);
    let wall = ["abs(x) <= 5", "z <= 40 or z >= 60 or y <= 20 or y >= 45"];
    scenario.unsafe_sets = vec![Region::new("wall", wall.map(String::from).into())];
    assert!(time_to_arrive(&scenario) < 60.0);
}

#[test]
fn each_vehicle_passes_its_like_in_a_street_that_needs_both_to_move_over() {
    for model in BUILT_IN_MODELS.iter() {
        let street = walled(scene(model, &HEAD_ON), [-150, 150, -22, 22], &[]);
        assert!(time_to_arrive(&street) < 80.0, "{model}");
    }
}

#[test]
fn four_of_each_vehicle_take_turns_at_a_door_on_a_bad_network() {
    let trips = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
        .map(|[east, north]| [[100.0 * east, 50.0 * north], [-100.0 * east, 50.0 * north]]);
    for model in BUILT_IN_MODELS.iter() {
        let mut scenario = with_door(scene(model, &trips));
        (scenario.network.delay_ms, scenario.network.loss) = ([0.0, 300.0], 0.2);
        assert!(time_to_arrive(&scenario) < 140.0, "{model}");
    }
}

#[test]
fn in_a_single_lane_one_waits_in_the_bay_for_the_other() {
    let walls = [[-130, -15, 8, 60], [15, 130, 8, 60]];
    let scenario = walled(scene("quadcopter", &HEAD_ON), [-120, 120, -8, 45], &walls);
    let waiting = Intervention { manoeuvre: Manoeuvre::Wait, hazard: Hazard::Peer(AgentId(0)) };
    let mut has_waited = false;
    let summary =
        fly_safely(&scenario, |frame| has_waited |= said(frame, AgentId(1)) == Some(waiting));
    assert!(summary.arrived == 2 && has_waited);
}

#[test]
fn one_that_is_parked_in_the_door_makes_way() {
    for model in BUILT_IN_MODELS.iter() {
        let scenario = with_door(scene(model, &[HEAD_ON[0], [[0.0, 0.0]; 2]]));
        assert!(time_to_arrive(&scenario) < 80.0, "{model}");
    }
}

#[test]
fn one_that_shuttles_through_the_door_does_not_keep_it() {
    let mut scenario = with_door(scene("quadcopter", &[HEAD_ON[0], [[60.0, 70.0], [-60.0, 70.0]]]));
    scenario.agents[0].waypoints = [[60.0, 0.0].into(), [-60.0, 0.0].into()].repeat(20);
    scenario.duration_s = 90.0;
    assert_eq!(fly_safely(&scenario, |_| ()).arrived, 1);
}

#[test]
fn all_arrive_in_the_built_in_scenarios() {
    for (id, within_s) in [("circle-swap", 200.0), ("door", 65.0)] {
        let scenario = Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap();
        assert!(time_to_arrive(&scenario) < within_s, "{id}");
    }
}

#[test]
fn opposite_lanes_take_little_longer_than_with_no_guard() {
    for model in BUILT_IN_MODELS.iter() {
        let lanes = [[[-200.0, 0.0], [200.0, 0.0]], [[200.0, 50.0], [-200.0, 50.0]]];
        let mut scenario = walled(scene(model, &lanes), [-250, 250, -15, 65], &[]);
        let guarded_s = time_to_arrive(&scenario);
        scenario.agents.iter_mut().for_each(|agent| agent.guard = false);
        assert!(guarded_s <= 1.3 * time_to_arrive(&scenario), "{model}: {guarded_s}");
    }
}

#[test]
fn one_that_cannot_arrive_says_why_and_is_counted() {
    let door = with_door(scene("quadcopter", &[HEAD_ON[0], [[0.0, 0.0]; 2]]));
    let mut shut = door.clone();
    shut.agents.truncate(1);
    shut.unsafe_sets.push(rectangle([-5, 5, -20, 20]));
    let mut plugged = door.clone();
    plugged.agents[1].guard = false;
    let mut silent = door;
    silent.faults.push(FaultSpec::new(FaultKind::Silence, 1.0, None, vec!["b".into()]));
    for (mut scenario, counts, why) in [
        (shut, [1, 0, 0], "a finds no way to waypoint 1."),
        (plugged, [0, 1, 0], "a is blocked by b."),
        (silent, [0, 0, 1], "a cannot go on, as b is silent."),
    ] {
        scenario.duration_s = 50.0;
        let plan = Plan::new(&scenario).unwrap();
        let mut run = Run::new(&plan);
        run.by_ref().for_each(drop);
        let stuck = run.summary().stuck;
        assert_eq!([stuck.no_way, stuck.blocked, stuck.silent], counts, "{why}");
        assert_eq!(run.summary().with_warnings(&plan, run.highlights()).why_stuck, [why]);
    }
}
