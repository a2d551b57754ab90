//! What is faulty or ambiguous is refused, with its place and cause.

use reachbox_import::import;

use crate::support::{assert_refused, text_of, wpl};

#[test]
fn a_file_of_no_known_format_is_refused() {
    assert_refused(" \n", "the file is empty", "");
    assert_refused("\n1,2\n3,4", "line 2", "expected a header");
    assert_refused("[[agents]]", "this is a scenario", "");
    assert_refused(b"PK\x03\x04\x14\x00", "this is a workbook", "save it as CSV");
    assert_refused(b"agent,x,y\n\xE4\xF0\xEE\xED,1,2", "line 2", "save the file as UTF-8");
    assert_eq!(import(&[]).unwrap_err().to_string(), "there is no file to import");
}

#[test]
fn a_doubtful_table_is_never_guessed_at() {
    for (text, place, cause) in [
        ("Title\nx,y", "line 2", "no waypoint"),
        ("x,y\n\n1,", "line 3", "y is missing"),
        ("x,y,note\n1,2,\"a\nb\"\n1,NaN", "line 4", "y must be a plain number, not `NaN`"),
        ("x,y\n1,5,2,5", "line 2", "decimal commas need semicolons"),
        ("x\ty\n0\t0\n1,250\t3", "line 3", "`1,250` may be 1250 or 1.250"),
        ("x;y\n0,5;0\n1.250;3", "line 3", "`1.250` may be 1250 or 1.250"),
        ("x;y\n0.5;0\n1,250;3", "line 3", "`1,250` may be"),
        ("x;y\n1.25,5;3", "line 2", "plain number"),
        ("x,y,note\n1,2,\"open\n3,4,b", "line 2", "never closed"),
        ("x,y,note\n1,2,\"open\n3,4,\"b\"", "line 2", "not closed"),
        ("x,y,X\n1,2,3", "line 1", "mean the same"),
        ("x [yd],y\n1,2", "line 1", "`x` cannot be in `yd`"),
        ("lat (rad),lon\n1,2", "line 1", "`lat` cannot be in `rad`"),
        ("X,Y\n4.3,52\n4.302,52.001", "line 1", "look like degrees"),
        ("lat,lon\n122.1,47.6", "line 2", "from -90 to 90"),
        ("id,x,y\n1,0,0\n2,5,5", "line 1", "`id` may tell agents or waypoints apart"),
        ("name,x,y\na,0,0\na,1,0\nb,5,5\nb,6,5", "line 1", "`name` may tell"),
        ("agent,x,y\na,0,0\n,1,1", "line 3", "the agent is missing"),
        ("name,x,y\na,1,1\nTotal,1,1", "line 3", "totals"),
    ] {
        assert_refused(text, place, cause);
    }
}

#[test]
fn damage_to_a_file_is_placed() {
    let legs = "at `mission.items[1].TransectStyleComplexItem.Items[0]";
    for (name, from, to, place, cause) in [
        ("survey.plan", "5,", "5,,", "line 5", "not valid JSON"),
        ("survey.plan", "52.001,", "\"north\",", legs, "params[4]`: expected a number"),
        ("survey.plan", "52.001,", "null,", legs, "only one of"),
        ("survey.plan", "52.001,", "", legs, "seven parameters"),
        ("survey.plan", "16, \"frame\": 3", "16, \"frame\": 8", legs, "frame 8"),
        (
            "survey.plan",
            "\"inclusion\": false,",
            "",
            "at `geoFence.polygons[0].inclusion`",
            "true or false",
        ),
        (
            "survey.plan",
            "[52.0002, 4.3023]",
            "[0, 0]",
            "at `geoFence.polygons[0].polygon[2]`",
            "no position",
        ),
        (
            "survey.plan",
            "[52.0002, 4.3023]",
            "[51.9, 4.3023]",
            "at `geoFence.polygons[0]`",
            "crosses itself",
        ),
        ("survey.plan", "200", "-200", "at `geoFence.circles[0]`", "radius"),
        ("patrol.waypoints", "110", "130", "line 1", "versions 110 and 120"),
        ("patrol.waypoints", "\t22\t", "\t", "line 3", "12 fields"),
        ("patrol.waypoints", "\t22\t", "\t2.5\t", "line 3", "whole number"),
        (
            "patrol.waypoints",
            "\t22\t0\t0\t0\t0\t0.0",
            "\t5001\t3\t0\t0\t0\t52.0",
            "line 3",
            "number of corners",
        ),
        ("walk.gpx", "</gpx>\n", "", "line 15", "cut short"),
        ("walk.gpx", "</rte>", "</trk>", "line 8", "not valid XML"),
        ("walk.gpx", "lat=\"52.001\"", "", "line 7", "`lat` is missing"),
        ("walk.gpx", "lat=\"52.001\"", "lat='1' lat='2'", "line 7", "given twice"),
        ("walk.gpx", "<trkseg/>", "<wpt/>", "line 12", "does not belong"),
        ("sweep.wpt", "A-10", "A-0", "line 5", "also named `A-0`"),
        ("sweep.wpt", "WAY,0,", "WYA,0,", "line 5", "expected `WAY,x,y,z,name`"),
    ] {
        assert_refused(text_of(name).replacen(from, to, 1), place, cause);
    }
    assert_refused(wpl([(16, 0.0, [0.0; 2])]), "line 1", "no waypoint");
    assert_refused(wpl([(5003, 50.0, [52.0, 4.0])]), "this has only fences", "");
}
