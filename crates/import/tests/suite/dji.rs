//! DJI's WPML.

use crate::packing::{assert_caveat, path, zip};
use crate::support::{assert_refused, file, imported, scenario, text_of};

fn changed(from: &str, to: &str) -> String {
    text_of("waylines.wpml").replace(from, to)
}

#[test]
fn a_speed_is_for_the_next_leg_and_a_hover_is_a_hold() {
    let made = scenario(&text_of("waylines.wpml"));
    let agent = &made.agents[0];
    let flown =
        [[0, 0, 0], [0, 0, 30], [0, 111, 40], [69, 111, 40], [69, 111, 60], [0, 0, 60], [0, 0, 0]];
    assert_eq!(path(agent), flown);
    let speed = |index: usize| agent.waypoints[index].speed.unwrap_or(agent.max_speed);
    assert_eq!([1, 2, 4].map(speed), [3.0, 6.0, 8.0]);
    let holds = agent.waypoints.iter().map(|stop| stop.hold_s.unwrap_or(0.0));
    assert_eq!(Vec::from_iter(holds), [0.0, 7.0, 0.0, 0.0, 0.0, 0.0]);
    assert_caveat(&made, "no take-off point");
}

#[test]
fn each_finish_action_ends_elsewhere() {
    for (action, end) in
        [("noAction", [69, 111, 40]), ("autoLand", [69, 111, 0]), ("gotoFirstWaypoint", [0, 0, 30])]
    {
        assert_eq!(path(&scenario(&changed("goHome", action)).agents[0]).pop(), Some(end));
    }
    assert_caveat(&scenario(&changed("goHome", "dance")), "`dance` is not flown");
}

#[test]
fn the_template_gives_the_take_off_and_its_altitude() {
    let template = "<kml><Document><wpml:missionConfig>\
        <wpml:takeOffRefPoint>51.999,4.3,15</wpml:takeOffRefPoint></wpml:missionConfig></Document></kml>";
    let waylines = changed("relativeToStartPoint", "WGS84");
    let kmz = zip(&[("wpmz/template.kml", template), ("wpmz/waylines.wpml", &waylines)]);
    let (made, _) = imported(&[file("roof.kmz", kmz)]);
    assert_eq!(made.agents[0].name, "roof");
    // The first waypoint is below the safe take-off height.
    assert_eq!(
        path(&made.agents[0])[..5],
        [[0, 0, 0], [0, 0, 20], [0, 111, 20], [0, 111, 15], [0, 223, 25]]
    );
}

#[test]
fn waypoints_go_by_their_index_and_curves_are_owned_up_to() {
    let turn =
        "<wpml:index>9</wpml:index><wpml:waypointTurnMode>coordinateTurn</wpml:waypointTurnMode>";
    let made = scenario(&changed("<wpml:index>0</wpml:index>", turn).replace("goHome", "noAction"));
    assert_eq!(path(&made.agents[0]), [[0, 0, 0], [0, 0, 40], [69, 0, 40], [0, -111, 30]]);
    assert_caveat(&made, "straight legs");
}

#[test]
fn damage_is_placed_in_its_entry() {
    for (from, to, line, cause) in [
        ("<wpml:executeHeight>30</wpml:executeHeight>", "", 14, "`executeHeight` is missing"),
        (">7<", ">long<", 30, "`hoverTime` must be a plain number"),
        ("relativeToStartPoint", "moon", 12, "height mode"),
        ("4.301,52.001", "94.301,52.001", 35, "1,000 km"),
    ] {
        let kmz = zip(&[("wpmz/waylines.wpml", changed(from, to))]);
        assert_refused(kmz, &format!("wpmz/waylines.wpml: line {line}"), cause);
    }
}
