//! Flight in three dimensions.

use reachbox_scenario::Scenario;
use reachbox_sim::words::Words;
use reachbox_sim::{Plan, Run, Summary};

const SENSOR: &str = "sensor = { relative = 0, absolute = 0.2 }";

/// The summary, and what stands out in words.
fn fly(text: &str) -> (Summary, Vec<String>) {
    let plan = Plan::new(&Scenario::parse(text).unwrap()).unwrap();
    let mut run = Run::new(&plan);
    run.by_ref().for_each(drop);
    assert_eq!(run.summary().referee.false_claims, 0);
    let sentences =
        Words::plain(&plan).highlights(run.highlights()).into_iter().map(|(_, words)| words);
    (run.summary(), sentences.collect())
}

/// Two that fly head-on along one line, at these heights.
fn head_on(top: &str, heights: [u32; 2], more: &str) -> (Summary, Vec<String>) {
    let agent = |name, x: i32, z| {
        format!(
            "[[agents]]\nname = '{name}'\nstart = [{x}, 0, {z}]\nwaypoints = [[{}, 0]]\n{SENSOR}\n{more}\n",
            -x
        )
    };
    fly(&format!("{top}\n{}{}", agent('a', -120, heights[0]), agent('b', 120, heights[1])))
}

#[test]
fn missions_at_two_heights_are_proved_apart() {
    for traffic in ["plain", "tiered"] {
        let top = format!("safe_distance = 30\nduration_s = 25\nnetwork.traffic = '{traffic}'");
        let (summary, said) = head_on(&top, [30, 90], "");
        assert_eq!((summary.referee.violations, summary.arrived), (0, 2));
        assert_eq!(summary.pair_coverage, Some(1.0));
        assert!((summary.referee.min_distance.unwrap() - 60.0).abs() < 0.3);
        assert!(said[0].starts_with("a and b came closest"));
        assert_eq!(head_on(&top, [30, 55], "").0.referee.violations, 1);
    }
}

#[test]
fn a_vertical_separation_stands_in_for_the_distance() {
    let top = "safe_distance = 100\nvertical_separation = 20\nduration_s = 25";
    let (apart, _) = head_on(top, [30, 80], "");
    assert_eq!((apart.referee.violations, apart.pair_coverage), (0, Some(1.0)));
    let (close, _) = head_on(top, [30, 45], "");
    assert!(close.referee.violations == 1 && close.pair_coverage < Some(0.8));
}

#[test]
fn guards_pass_at_one_height_and_keep_straight_on_at_two() {
    let top = "safe_distance = 30\nduration_s = 60";
    let (level, _) = head_on(top, [30, 35], "guard = true");
    assert_eq!((level.referee.violations, level.arrived), (0, 2));
    let (stacked, _) = head_on(top, [30, 150], "guard = true");
    assert!(stacked.arrived == 2 && (stacked.referee.min_distance.unwrap() - 120.0).abs() < 0.5);
}

#[test]
fn a_building_stops_a_car_and_not_a_drone_above_it() {
    let (summary, said) = fly(&format!(
        "safe_distance = 5\nduration_s = 25
        [[agents]]\nname = 'car'\nmodel = 'bicycle'\nstart = [-80, 0]\nwaypoints = [[80, 0]]\n{SENSOR}
        [[agents]]\nname = 'drone'\nstart = [-80, 0, 60]\nwaypoints = [[80, 0], [80, 0, 130]]\n{SENSOR}
        [[unsafe]]\nname = 'house'\nwhen = ['-10 <= x <= 10', 'z <= 20']
        [[keep_in]]\nname = 'air'\nwhen = ['z <= 120']"
    ));
    assert_eq!(summary.referee.violations, 2);
    assert_eq!(said[1..], ["car entered “house”.", "drone left “air”."]);
}

#[test]
fn a_users_model_has_a_height_only_if_it_says_so() {
    let text = |position: &str, start: &str| {
        format!(
            "safe_distance = 5\nduration_s = 10
            [[models]]\nname = 'lift'\nposition = {position}
            states = {{ x = {{ rate = '0' }}, y = {{ rate = '0' }}, z = {{ rate = '2' }} }}
            [[agents]]\nname = 'lift'\nmodel = 'lift'\nstart = {start}
            [[agents]]\nname = 'flat'\nstart = [0, 50]
            [[unsafe]]\nname = 'low'\nwhen = ['z <= 1']"
        )
    };
    let warnings = |text: &str| Plan::new(&Scenario::parse(text).unwrap()).unwrap().warnings;
    let with = text("['x', 'y', 'z']", "[0, 50, 10]");
    assert_eq!(fly(&with).1, ["lift and flat came closest, 10.0 m apart.", "flat entered “low”."]);
    assert_eq!(warnings(&with), []);
    let without = text("['x', 'y']", "[0, 0]");
    assert_eq!(fly(&without).1[1..], ["lift entered “low”."]);
    assert!(warnings(&without)[0].text.contains("is not the height"));
}

#[test]
fn a_users_control_law_can_climb_to_its_goal() {
    let (summary, _) = fly("duration_s = 30
        [[models]]\nname = 'balloon'\nposition = ['x', 'y', 'up']
        states = { x = { rate = '0' }, y = { rate = '0' }, up = { rate = 'climb' } }
        inputs = { climb = { limits = [-3, 3], control = 'goal_z - up' } }
        [[agents]]\nname = 'a'\nmodel = 'balloon'\nstart = [0, 0, 0]\nwaypoints = [[0, 0, 50]]
        [[unsafe]]\nname = 'high'\nwhen = ['z >= 40']");
    assert_eq!((summary.arrived, summary.referee.violations), (1, 1));
}

#[test]
fn a_floor_at_zero_is_warned_of_only_if_a_drone_touches_down() {
    let warnings = ["[0, 0, 0]", "[0, 0, 9]", "[0, 0]"].map(|start| {
        let text = format!("[[agents]]\nname = 'a'\nstart = {start}\n[[keep_in]]\nname = 'air'\nwhen = ['0 <= z <= 120']");
        Plan::new(&Scenario::parse(&text).unwrap()).unwrap().warnings.len()
    });
    assert_eq!(warnings, [1, 0, 0]);
}
