//! What each format means.

use reachbox_import::import;
use reachbox_scenario::BUILT_IN;

use crate::flights::{FLAT, made};
use crate::support::{file, fixture, imported, route, routes, scenario, text_of, wpl};

#[test]
fn a_table_gives_each_agent_its_rows() {
    let (swarm, notes) = made(&[fixture("swarm.csv")], &FLAT);
    assert_eq!([&swarm.agents[0].name, &swarm.agents[1].name], ["7", "8"]);
    assert_eq!(route(&swarm.agents[0]), [[-0.5, 0.25], [-0.5, 1.75]]);
    assert_eq!(route(&swarm.agents[1]), [[1.5, 0.25], [1.125, -1.0]]);
    assert_eq!(notes, "swarm.csv: left out: altitudes; times.");

    let (pair, notes) = imported(&[fixture("pair.tsv")]);
    assert_eq!(
        routes(&pair),
        [("Zoë", vec![[0, 0], [0, 111]]), ("René", vec![[137, 0], [137, -67]])]
    );
    assert!(notes.contains("the column `note`"), "{notes}");
}

#[test]
fn a_tables_headings_and_numbers_come_in_many_forms() {
    for text in [
        "Y (m),X (m)\n0,0\n2,1250",
        "pos_x_mm,pos_y_cm\n0,0\n1250000,200",
        "x,y\nkm,[m]\n0,0\n1.25,2",
        "Easting;Northing\n0;0\n1\u{a0}250,0;2,000",
        "x,y\n0,0\n\"1250,0\", \"2,000\"",
        "sep=;\nx;y;\n0;0;\n# a remark\n;;\n1.25e3;+2",
        "name,x,y,note\nhome,0,0,\"two\nlines, \"\"quoted\"\"\"\nnowhere,,\nend,1250,2,5\" nail",
    ] {
        assert_eq!(route(&scenario(text).agents[0]), [[0.0, 0.0], [1250.0, 2.0]], "{text}");
    }
    let spelt_twice = scenario("Agent ID,x,y\nAb,0,0\n1,5,5\naB,1,0\n1.0,6,5");
    assert_eq!(routes(&spelt_twice), [("Ab", vec![[0, 0], [1, 0]]), ("1", vec![[5, 5], [6, 5]])]);
}

#[test]
fn a_plan_flies_its_survey_and_goes_home() {
    let (plan, notes) = made(&[fixture("survey.plan")], &FLAT);
    assert_eq!(routes(&plan), [("survey", vec![[0, 0], [0, 111], [137, 111], [0, 0]])]);
    assert_eq!((plan.keep_in.len(), plan.unsafe_sets.len()), (1, 2));
    for left_out in
        ["altitudes", "camera", "rally", "speeds", "`StructureScan`", "without a position"]
    {
        assert!(notes.contains(left_out), "{left_out}: {notes}");
    }
}

#[test]
fn older_plans_and_other_patterns_are_read() {
    let plan = scenario(
        r#"{"mission": {"items": [
            {"command": 16, "frame": 3, "params": [0, 0, 0, 0], "coordinate": [52, 4.3, 9]},
            {"complexItemType": "CorridorScan",
             "TransectStyleComplexItem": {"VisualTransectPoints": [[52.001, 4.3]]}},
            {"complexItemType": "fwLandingPattern",
             "landCoordinate": [52, 4.302, 0], "landingApproachCoordinate": [52.001, 4.302, 9]}]},
            "geoFence": {"polygon": [[51.9, 4.2], [52.1, 4.2], [52, 4.5]]}}"#,
    );
    assert_eq!(routes(&plan), [("f", vec![[0, 0], [0, 111], [137, 111], [137, 0]])]);
    assert_eq!(plan.keep_in[0].when.len(), 3);

    let at_home = text_of("survey.plan").replace("true,", "true, \"homeCentered\": true,");
    assert_eq!(scenario(&at_home).keep_in[0].when[6], "0*x + 1*y <= 199.02");
}

#[test]
fn only_destinations_are_flown_to() {
    let (patrol, notes) = made(&[fixture("patrol.waypoints")], &FLAT);
    assert_eq!(routes(&patrol), [("patrol", vec![[0, 0], [0, 111], [137, 111], [0, 0]])]);
    assert!(notes.ends_with(
        "left out: altitudes; camera commands; items without a position, or at latitude and \
         longitude 0; jumps; loitering and curves."
    ));
}

#[test]
fn home_is_the_first_position_until_it_is_moved() {
    let (none, a, b, c) = ([0.0; 2], [52.0, 4.3], [52.001, 4.3], [52.0, 4.302]);
    for (middle, home) in
        [((16, 0.0, none), [0, 0]), ((179, 0.0, c), [137, 0]), ((179, 1.0, c), [0, 111])]
    {
        let items = [
            (16, 0.0, none),
            (16, 0.0, a),
            (16, 0.0, b),
            middle,
            (16, 0.0, [52.0, 4.31]),
            (20, 0.0, b),
        ];
        assert_eq!(routes(&scenario(&wpl(items)))[0].1, [[0, 0], [0, 111], [687, 0], home]);
    }
}

#[test]
fn gpx_routes_and_tracks_are_agents_and_else_its_waypoints_are_one() {
    let (walk, notes) = imported(&[fixture("walk.gpx")]);
    assert_eq!(
        routes(&walk),
        [("Café & back", vec![[0, 0], [0, 111]]), ("<b>\"Dog\"</b>", vec![[137, 111], [137, 0]])]
    );
    assert!(notes.contains("waypoints outside") && notes.contains("joined"), "{notes}");

    let points = "<GPX><wpt lat='52' lon='4.3'/><wpt lat='0' lon='0'/><WPT LON='4,3' LAT='52,001'/><trk/></GPX>";
    assert_eq!(routes(&scenario(points)), [("f", vec![[0, 0], [0, 111]])]);
}

#[test]
fn starls_robots_take_its_routes_in_order() {
    let [mission, start] = ["sweep.wpt", "sweep_start.wpt"].map(fixture);
    let expected = [
        ("quadcopter0", vec![[-20, 0], [100, 0], [100, 100], [0, 100]]),
        ("quadcopter1", vec![[500, 50], [400, 0], [400, -150]]),
    ];
    let other = file("other.wpt", "WAY,1,2,0,north\nWAY,3,4,0,east");
    for files in
        [vec![mission.clone(), start.clone()], vec![start.clone(), mission.clone(), other.clone()]]
    {
        let (sweep, notes) = imported(&files);
        assert_eq!(routes(&sweep)[..2], expected);
        assert!(notes.contains("quadcopter0 flies A, quadcopter1 flies B"), "{notes}");
    }
    let (alone, notes) = imported(&[mission.clone(), other.clone()]);
    assert_eq!(
        routes(&alone)[1..],
        [("B", vec![[400, 0], [400, -150]]), ("other", vec![[1, 2], [3, 4]])]
    );
    assert!(notes.contains("no start file"), "{notes}");

    let unclear = import(&[mission, other, file("robots.wpt", start.bytes)]).unwrap_err();
    assert!(unclear.to_string().starts_with("robots.wpt: these robots may belong to several"));
}

#[test]
fn names_stay_text_and_become_unique() {
    let long = "é".repeat(200);
    let table = format!("agent,x,y\n\"a\"\"\n[[agents]]\\\u{7f}\",0,0\n{long}1,0,9\n{long}2,0,18");
    let (fleet, _) = imported(&[
        file("x\nseed = 5\n.csv", "x,y,\"z\u{1b}z\"\n9,9,1"),
        file("folder/b.csv", "x,y\n20,9"),
        file("b 2.csv", "x,y\n30,9"),
        file("b.tsv", "x,y\n40,9"),
        file("t", table),
    ]);
    let names: Vec<_> = fleet.agents.iter().map(|agent| agent.name.as_str()).collect();
    assert_eq!(names[..5], ["x seed = 5", "b", "b 2", "b 3", "a\" [[agents]]\\"]);
    assert_eq!((format!("{} 2", names[5]).as_str(), fleet.seed), (names[6], 1));
}

#[test]
fn a_scenario_is_not_taken_for_waypoints() {
    for built_in in BUILT_IN {
        let error =
            reachbox_import::import(&[file("route.csv", format!("# x, y\n{}", built_in.text()))]);
        assert!(error.unwrap_err().to_string().contains("a scenario already"));
    }
}
