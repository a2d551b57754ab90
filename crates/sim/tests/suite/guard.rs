//! Guarded fleets keep their promises.

use reachbox_agent::{AgentId, Hazard};
use reachbox_reach::WorkBudget;
use reachbox_scenario::{
    AgentSpec, BUILT_IN_MODELS, BuiltIn, FaultKind, FaultSpec, Region, Scenario,
};
use reachbox_sim::{Duty, GlobalTime, Plan, Run, Vehicle};

use crate::scenes::{HEAD_ON, fly_safely, said, scene, time_to_arrive, walled};

fn guarded(id: &str, duration_s: f64) -> Scenario {
    let mut scenario = Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap();
    scenario.agents.iter_mut().for_each(|agent| agent.guard = true);
    scenario.duration_s = duration_s;
    scenario
}

#[test]
fn two_of_any_built_in_vehicle_head_on_pass_each_other() {
    for &model in BUILT_IN_MODELS.iter() {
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
        assert_eq!(fly_safely(&scenario, |_| ()).arrived, 2, "{model}");
    }
}

#[test]
fn it_goes_round_an_unsafe_set_and_stays_in_its_field_and_under_a_speed() {
    for &model in BUILT_IN_MODELS.iter() {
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
                let hazard = said(frame, AgentId(0)).map(|said| said.hazard);
                braked_for_b = hazard == Some(Hazard::Silent(AgentId(1)));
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

#[test]
fn three_take_turns_in_a_zone_that_holds_one() {
    let trips = [-60.0, 0.0, 60.0].map(|y| [[-100.0, y], [100.0, y]]);
    let mut scenario = scene("quadcopter", &trips);
    for pair in [["a", "b"], ["a", "c"], ["b", "c"]] {
        let when = pair.map(|name| format!("abs({name}.x) <= 30"));
        scenario.unsafe_sets.push(Region::new(pair.concat(), when.into()));
    }
    (scenario.network.delay_ms, scenario.network.loss) = ([0.0, 300.0], 0.2);
    assert!(time_to_arrive(&scenario) < 90.0);
}

/// a and b fly north, 60 m apart. b's radio dies after two seconds.
fn side_by_side(sector_of_b: &str) -> Scenario {
    let mut scenario = scene("quadcopter", &[0.0, 60.0].map(|x| [[x, 0.0], [x, 300.0]]));
    scenario.keep_in.push(Region::new("sector", vec![sector_of_b.into()]));
    scenario.faults.push(FaultSpec::new(FaultKind::Silence, 2.0, None, vec!["b".into()]));
    scenario.duration_s = 50.0;
    scenario
}

#[test]
fn a_dead_radio_stops_only_those_whom_it_could_reach() {
    let north_of_a = |scenario: &Scenario| {
        let frame = Run::new(&Plan::new(scenario).unwrap()).last().unwrap();
        frame.states[0].1[1]
    };
    assert!(north_of_a(&side_by_side("b.x >= 40")) > 290.0);

    let mut unguarded = side_by_side("b.x >= 40");
    unguarded.agents[1].guard = false;
    let mut never_heard = side_by_side("b.x >= 40");
    never_heard.faults[0].at_s = 0.0;
    let [near, outside] = ["b.x >= 15", "b.x >= 70"].map(side_by_side);
    for scenario in [unguarded, never_heard, near, outside] {
        assert!(north_of_a(&scenario) < 150.0, "{scenario}");
    }
}

#[test]
fn an_agent_is_replaced_by_any_edit_that_could_take_it_out_of_its_sector() {
    let scenario = side_by_side("b.x >= 40");
    let plan = Plan::new(&scenario).unwrap();
    let kept_after = |edit: fn(&mut Scenario)| {
        let mut edited = scenario.clone();
        edit(&mut edited);
        let revised = plan.revised(&edited).unwrap();
        [0, 1].map(|index| revised.members[index].id == plan.members[index].id)
    };
    assert_eq!(kept_after(|edited| edited.keep_in.clear()), [true, false]);
    assert_eq!(kept_after(|edited| edited.keep_in[0].when[0] = "b.x >= 0".into()), [true, false]);
    assert_eq!(kept_after(|edited| edited.keep_in[0].when[0] = "a.x >= 40".into()), [true, false]);
    assert_eq!(kept_after(|edited| edited.agents[1].guard = false), [true, false]);
    assert_eq!(kept_after(|edited| edited.agents[1].control_period_ms = 900.0), [true, false]);
    assert_eq!(kept_after(|edited| edited.keep_in[0].name = "renamed".into()), [true, true]);
    assert_eq!(kept_after(|edited| edited.agents[0].guard = false), [true, true]);
}

#[test]
fn no_controller_takes_a_vehicle_out_of_its_field_or_over_its_speed_limit() {
    for (model, laws) in [
        ("quadcopter", [("pitch", "9"), ("roll", "sqrt(x)")]),
        ("bicycle", [("accel", "99"), ("steer", "0")]),
        ("differential-drive", [("left", "99"), ("right", "99")]),
    ] {
        let mut scenario = walled(scene(model, &HEAD_ON[..1]), [-120, 120, -40, 40], &[]);
        scenario.duration_s = 70.0;
        scenario.agents[0].control = laws.map(|(input, law)| (input.into(), law.into())).into();
        for guard in [false, true] {
            scenario.agents[0].guard = guard;
            let plan = Plan::new(&scenario).unwrap();
            let mission = &plan.members[0].mission;
            let mut run = Run::new(&plan);
            let places = run.by_ref().map(|frame| mission.model.position(&frame.states[0].1));
            let places = Vec::from_iter(places);
            let steps = places.windows(2).map(|pair| pair[0].distance(pair[1]));
            let share = steps.fold(0.0, f64::max) / 0.02 / mission.max_speed;
            assert!((0.99..1.000_001).contains(&share), "{model}: {share}");
            assert_eq!(run.summary().referee.violations, u64::from(!guard), "{model}");
        }
    }
}

#[test]
fn a_drone_that_tilts_in_a_full_climb_keeps_its_speed_limit() {
    let mut scenario = scene("quadcopter", &HEAD_ON[..1]);
    scenario.duration_s = 12.0;
    let drone = &mut scenario.agents[0];
    (drone.start.height, drone.max_tilt_deg, drone.max_accel) = (Some(0.0), 39.0, 8.0);
    let laws = [("pitch", "clamp(1000*(z - 40), 0, 1)"), ("roll", "0"), ("thrust", "100")];
    drone.control = laws.map(|(input, law)| (input.into(), law.into())).into();
    drone.max_speed = 15.0;
    let speeds = Run::new(&Plan::new(&scenario).unwrap())
        .map(|frame| glam::DVec3::from_slice(&frame.states[0].1[3..]).length());
    let fastest = speeds.fold(0.0, f64::max);
    assert!((14.99..=15.0).contains(&fastest), "{fastest}");
}

#[test]
fn a_car_whose_motion_stalled_still_brakes_to_rest() {
    let plan = Plan::new(&scene("bicycle", &HEAD_ON[..1])).unwrap();
    let member = &plan.members[0];
    let mut car = Vehicle::new(member, GlobalTime::ZERO);
    car.tick(member, 1, Duty::Route);
    car.tick_within(&mut WorkBudget::from_ms(0.0), member, 1, Duty::Route);
    assert!(car.leg.has_stalled());
    for _ in 0..5 {
        car.tick(member, 1, Duty::Brake);
    }
    assert!(car.leg.state_at(car.leg.end)[3].abs() < 1e-9);
}
