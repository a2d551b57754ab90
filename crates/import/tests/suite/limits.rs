//! Whatever is imported fits in a scenario, and what cannot is refused.

use reachbox_import::import;
use reachbox_scenario::MAX_FILE_BYTES;

use crate::support::{assert_refused, file, imported, scenario, wpl};

fn lines(head: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    format!("{head}\n{}", Vec::from_iter((0..count).map(line)).join("\n"))
}

#[test]
fn agents_and_waypoints_are_limited_as_in_a_scenario() {
    let fleet = |count| lines("agent,x,y", count, |n| format!("{n},{n},0"));
    assert_eq!(scenario(&fleet(2_000)).agents.len(), 2_000);
    assert_refused(fleet(2_001), "line 2002", "more than 2000 agents");

    let route = |count| lines("x,y", count, |n| format!("{},0", n % 2 * 1_000_000));
    let (longest, notes) = imported(&[file("f", route(10_001))]);
    assert_eq!((longest.agents[0].waypoints.len(), longest.duration_s), (10_000, 86_400.0));
    assert!(notes.contains("at most a day"), "{notes}");
    assert_refused(route(10_002), "line 10003", "more than 10000 waypoints");
}

#[test]
fn a_long_track_is_thinned_and_keeps_its_end() {
    let track = lines("<gpx><trk>", 10_002, |n| format!("<trkpt lat='52.{n:06}' lon='4'/>"));
    let (walk, notes) = imported(&[file("f", track + "</trk></gpx>")]);
    assert_eq!(walk.agents[0].waypoints.len(), 5_001);
    assert_eq!(walk.agents[0].waypoints[5_000].at.ground[1].round(), 1113.0);
    assert!(notes.contains("one point in 2"), "{notes}");
}

#[test]
fn fences_are_limited_as_sets_are() {
    let route = [(16, 0.0, [52.0, 4.0]), (16, 0.0, [52.1, 4.0])];
    let circles = |count| wpl(route.into_iter().chain(vec![(5004, 9.0, [52.0, 4.1]); count]));
    assert_eq!(scenario(&circles(200)).unsafe_sets.len(), 200);
    assert_refused(circles(201), "line 204", "more than 200 convex sets");

    let fence = |command, count: u32| {
        let corner = |n: u32| {
            let (sin, cos) = (f64::from(n) / f64::from(count) * std::f64::consts::TAU).sin_cos();
            (command, f64::from(count), [52.0 + sin / 10.0, 4.0 + cos / 10.0])
        };
        wpl(route.into_iter().chain((0..count).map(corner)))
    };
    assert_eq!(scenario(&fence(5001, 100)).keep_in[0].when.len(), 100);
    assert_eq!(scenario(&fence(5002, 100)).unsafe_sets[0].when.len(), 100);
    assert_refused(fence(5001, 101), "line 4", "3 to 100 corners");
}

#[test]
fn size_and_depth_are_limited() {
    assert_refused(vec![b' '; MAX_FILE_BYTES + 1], "the file is larger than 4 MiB", "");
    assert_refused("<gpx>".repeat(100_000), "line 1", "more than 64 deep");
    assert_refused("{\"mission\":".repeat(100_000), "line 1", "recursion limit");
    assert_refused(format!("x,y\n{}", ",".repeat(20_000)), "line 2", "more than 16384 cells");
    assert_refused("title\n".repeat(201) + "x,y\n1,2", "line 1", "expected a header");

    let route = lines("x,y", 10_000, |n| format!("-{}.125,-999999.125", 900_000 + n));
    let too_much = import(&vec![file("f", route); 15]).map(|made| made.text.len()).unwrap_err();
    assert!(too_much.to_string().contains("the scenario would be larger than 4 MiB"));
}
