//! MAVLink missions are flown as their autopilots would.

use reachbox_import::{Options, import};
use reachbox_scenario::{MAX_WAYPOINTS, Scenario};

use crate::flights::{assert_caveat, flight, holds, made, path, speeds};
use crate::support::{file, fixture};

/// A frame, a command, three parameters, a latitude, a longitude and an altitude.
type Item = String;

const ARDUPILOT: u8 = 3;
const PX4: u8 = 12;
/// At [0, 0], [0, 111], [137, 111] and [137, 0].
const HOME: &str = "52 4.3";
const NORTH: &str = "52.001 4.3";
const CORNER: &str = "52.001 4.302";
const EAST: &str = "52 4.302";

fn go(command: u16, place: &str, altitude: i32) -> Item {
    format!("3 {command} 0 0 0 {place} {altitude}")
}

fn act(command: u16, first: i32, second: i32) -> Item {
    format!("2 {command} {first} {second} 0 0 0 0")
}

fn listing(version: u8, items: &[Item]) -> String {
    let line = |item: &Item| {
        let fields = Vec::from_iter(item.split(' '));
        format!("0 0 {} 0 {} 1\n", fields[..5].join(" "), fields[5..].join(" "))
    };
    format!("QGC WPL {version}\n{}", String::from_iter(items.iter().map(line)))
}

/// Home is 100 m above the sea.
fn wpl(items: &[Item]) -> String {
    listing(110, &[&[format!("0 16 0 0 0 {HOME} 100")], items].concat())
}

fn plan(firmware: u8, items: &[Item]) -> Scenario {
    let json = |(item, id): (&Item, u32)| {
        let fields = Vec::from_iter(item.split(' '));
        let params = format!("{}, null, {}", fields[2..5].join(","), fields[5..].join(","));
        let [frame, command] = [fields[0], fields[1]];
        format!(
            r#"{{"doJumpId": {id}, "frame": {frame}, "command": {command}, "params": [{params}]}}"#
        )
    };
    let items = Vec::from_iter(items.iter().zip(1..).map(json)).join(",");
    flight(&format!(
        r#"{{"mission": {{"firmwareType": {firmware}, "hoverSpeed": 6,
            "plannedHomePosition": [52, 4.3, 100], "items": [{items}]}}}}"#
    ))
}

#[test]
fn the_autopilots_differ_in_takeoff_delay_and_return() {
    let items = [go(22, NORTH, 10), act(112, 9, 0), go(16, CORNER, 10), act(20, 0, 0)];
    let copter = &plan(ARDUPILOT, &items).agents[0];
    assert_eq!(
        path(copter),
        [[0, 0, 0], [0, 0, 10], [137, 111, 10], [137, 111, 15], [0, 0, 15], [0, 0, 0]]
    );
    assert_eq!(speeds(copter), [2.5, 6.0, 2.5, 6.0, 1.5]);
    assert_eq!(holds(copter), [0.0; 5]);

    let px4 = &plan(PX4, &items).agents[0];
    assert_eq!(path(px4)[1..5], [[0, 0, 10], [0, 111, 10], [137, 111, 10], [137, 111, 60]]);
    assert_eq!(holds(px4)[1], 9.0);

    let unknown = flight(&wpl(&items));
    assert_eq!(path(&unknown.agents[0]), path(copter));
    for guess in ["straight up", "conditional delay", "usual 10 m/s", "at least 15 m"] {
        assert_caveat(&unknown, guess);
    }
}

#[test]
fn altitudes_of_every_frame_are_above_the_first_home() {
    let first = wpl(&[
        go(16, NORTH, 20),
        format!("0 16 0 0 0 {CORNER} 150"),
        go(16, EAST, 0),
        format!("10 16 0 0 0 {NORTH} 30"),
        "1 16 0 0 0 40 -25 -12".into(),
        "7 16 0 0 0 10 0 -3".into(),
        go(21, EAST, 0),
    ]);
    let uphill = listing(110, &[format!("0 16 0 0 0 {EAST} 107"), go(22, "0 0", 20)]);
    let (both, _) = made(&[file("a", first), file("b", uphill)], &Options::default());
    assert_eq!(
        path(&both.agents[0])[1..],
        [
            [0, 0, 20],
            [0, 111, 20],
            [137, 111, 50],
            [137, 0, 50],
            [0, 111, 30],
            [-25, 40, 12],
            [-25, 50, 15],
            [137, 0, 15],
            [137, 0, 0]
        ]
    );
    assert_eq!(path(&both.agents[1]), [[137, 0, 7], [137, 0, 27]]);
    assert_caveat(&both, "a: heights above the ground");
}

#[test]
fn holds_add_up_and_speeds_persist() {
    let flown = plan(
        ARDUPILOT,
        &[
            act(93, 7, 0),
            act(178, 2, 4),
            go(22, "0 0", 20),
            act(178, 1, 3),
            format!("3 16 5 0 0 {NORTH} 20"),
            "3 19 30 0 0 0 0 0".into(),
            act(178, 1, -1),
            go(16, CORNER, 20),
            act(93, -1, 12),
            act(178, 1, -2),
            go(16, EAST, 20),
        ],
    );
    assert_eq!(holds(&flown.agents[0]), [7.0, 0.0, 35.0, 0.0, 0.0]);
    assert_eq!(speeds(&flown.agents[0])[1..], [4.0, 3.0, 3.0, 6.0]);
    assert_caveat(&flown, "time of day");
}

#[test]
fn jumps_repeat_and_never_run_forever() {
    let visits = |scenario: &Scenario| {
        path(&scenario.agents[0]).iter().filter(|&&point| point == [0, 111, 9]).count()
    };
    let with = |jumps: &[Item]| {
        let start = [act(600, 42, 0), go(16, NORTH, 9), go(16, CORNER, 9)];
        [&start[..], jumps, &[go(16, EAST, 9)]].concat()
    };
    for (jump, passes, goes_on) in [
        (act(177, 2, 0), 1, true),
        (act(177, 2, 2), 3, true),
        (act(601, 42, 3), 4, true),
        (act(177, 2, -1), 5, false),
        (act(601, 7, 1), 1, false),
        (act(177, 4, -1), 1, false),
        (act(177, 4, 2_000_000_000), 1, false),
        (act(177, 2, 2_000_000_000), MAX_WAYPOINTS / 2 - 1, false),
    ] {
        let items = with(std::slice::from_ref(&jump));
        let flown = plan(ARDUPILOT, &items);
        assert_eq!(path(&flight(&wpl(&items)).agents[0]), path(&flown.agents[0]), "{jump}");
        assert_eq!(visits(&flown), passes, "{jump}");
        assert_eq!(path(&flown.agents[0]).last() == Some(&[137, 0, 9]), goes_on, "{jump}");
        assert_eq!(flown.caveats.is_empty(), goes_on, "{jump}: {:?}", flown.caveats);
    }
    let nested = with(&[act(177, 2, 1), act(177, 2, 2)]);
    assert_eq!([ARDUPILOT, PX4].map(|firmware| visits(&plan(firmware, &nested))), [6, 4]);
}

#[test]
fn loiters_circle_or_end_the_mission() {
    let circling = plan(ARDUPILOT, &[format!("3 18 2 0 -20 {NORTH} 9")]);
    let circle = &path(&circling.agents[0])[2..];
    assert_eq!((circle.len(), circle[0], circle[3]), (25, [0, 91, 9], [20, 111, 9]));

    let endless = plan(ARDUPILOT, &[go(17, NORTH, 9), go(16, EAST, 9)]);
    assert_eq!(path(&endless.agents[0]).last(), Some(&[0, 111, 9]));
    assert_caveat(&endless, "after an endless loiter");
}

#[test]
fn older_files_fly_the_same_mission() {
    let wanted = [[0, 0, 0], [0, 0, 20], [0, 111, 20]];
    let version_120 = listing(120, &[go(22, HOME, 20), format!("3 16 4 0 0 {NORTH} 20")]);
    let version_1 = r#"{"MAV_AUTOPILOT": 3, "plannedHomePosition": {"coordinate": [52, 4.3, 8]},
        "items": [{"id": 1, "command": 16, "frame": 3, "param1": 4, "coordinate": [52.001, 4.3, 20]}]}"#;
    let version_2 = r#"{"plannedHomePosition": [52, 4.3, 8],
        "items": [{"command": 16, "frame": 0, "params": [4, 0, 0, 0], "coordinate": [52.001, 4.3, 28]}]}"#;
    let home_set = listing(110, &[go(179, HOME, 0), format!("3 16 4 0 0 {NORTH} 20")]);
    for text in [&version_120, &home_set, version_1, version_2] {
        let agent = &flight(text).agents[0];
        assert_eq!((path(agent), holds(agent)), (wanted.into(), vec![0.0, 4.0]), "{text}");
    }
}

#[test]
fn rally_points_add_no_agent_and_end_no_import() {
    for rally in [
        wpl(&[go(5100, EAST, 20)]),
        listing(110, &[go(5100, EAST, 20)]),
        r#"{"mission": {"items": []}, "rallyPoints": {"points": [[52, 4.3, 9]]}}"#.into(),
        r#"{"groundStation": "QGroundControl", "points": [[52, 4.3, 9]]}"#.into(),
    ] {
        let rally = file("rally", rally);
        let (both, _) = made(&[rally, fixture("patrol.waypoints")], &Options::default());
        assert_eq!(both.agents.len(), 1);
        assert_caveat(&both, "may choose a rally point");
    }
    let homeless = import(&[file("f", listing(110, &[go(5100, EAST, 20)]))]);
    assert!(homeless.unwrap_err().to_string().contains("only rally points"));
    assert_eq!(path(&flight(&wpl(&[go(5100, EAST, 20)])).agents[0]), [[0, 0, 0]]);
}

#[test]
fn a_fence_may_have_groups_or_a_ceiling() {
    let triangle =
        |group, corners: [&str; 3]| corners.map(|at| format!("3 5001 3 {group} 0 {at} 0"));
    let fenced = |group| {
        let fences = [triangle(0, [HOME, NORTH, EAST]), triangle(group, [CORNER, NORTH, EAST])];
        flight(&wpl(&[&[go(16, NORTH, 9)], fences.as_flattened()].concat()))
    };
    assert_eq!((fenced(0).keep_in.len(), fenced(0).unsafe_sets.len()), (2, 0));
    assert_eq!((fenced(1).keep_in.len(), fenced(1).unsafe_sets.len()), (0, 9));
    assert_caveat(&fenced(1), "any one group");

    let ceiling = r#"{"groundStation": "QGroundControl", "polygon": [],
        "parameters": [{"name": "FENCE_ALT_MAX", "value": 35}]}"#;
    let (capped, _) = made(&[fixture("patrol.waypoints"), file("f", ceiling)], &Options::default());
    assert_eq!(capped.keep_in[0].when, ["z <= 35"]);
}
