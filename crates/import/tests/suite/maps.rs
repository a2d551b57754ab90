//! KML and GeoJSON.

use reachbox_import::import;

use crate::packing::{assert_caveat, forbidder, names, path};
use crate::support::{assert_refused, file, fixture, imported, scenario, text_of};

const LINE: &str = "<LineString><coordinates>4.3,52 4.3,52.001</coordinates></LineString>";

fn kml(placemarks: &[&str]) -> String {
    let placemarks = placemarks.iter().map(|inside| format!("<Placemark>{inside}</Placemark>\n"));
    format!("<kml>\n{}</kml>", String::from_iter(placemarks))
}

/// A ring around the place that is `north` degrees from the line's start.
fn ring(north: f64, half: f64) -> String {
    let corner = |(x, y): (f64, f64)| format!("{},{} ", 4.3 + x * half, 52.0 + north + y * half);
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)].map(corner);
    format!("<LinearRing><coordinates>{}</coordinates></LinearRing>", corners.concat())
}

#[test]
fn a_line_is_flown_at_its_heights_and_a_building_ends_at_its_roof() {
    let made = scenario(&text_of("field.kml"));
    assert_eq!(names(&made), ["Rows & hedges"]);
    assert_eq!(path(&made.agents[0]), [[0, 0, 0], [0, 0, 20], [0, 111, 30]]);
    let forbids = forbidder(&made);
    assert!(
        forbids([0.0, 55.0, 11.9]) && !forbids([0.0, 55.0, 12.5]) && !forbids([0.0, 30.0, 5.0])
    );
    assert_caveat(&made, "`barn` is taken as a fence to keep out of");
}

#[test]
fn clamped_altitudes_are_not_flown_and_the_report_says_so() {
    let made = scenario(&text_of("field.kml").replace("relativeToGround", "clampToGround"));
    assert_eq!(made.agents[0].start.height, None);
    assert!(forbidder(&made)([0.0, 55.0, 500.0]));
    assert_caveat(&made, "clamped to the ground");
}

#[test]
fn coordinates_may_be_typed_loosely() {
    let clean = scenario(&kml(&[LINE]));
    for loose in
        ["4.3, 52 4.3 ,52.001", "\n4.3,52,0,\n\t4.3,52.001,0,\n", "<![CDATA[4.3,52 4.3,52.001]]>"]
    {
        assert_eq!(scenario(&kml(&[&LINE.replace("4.3,52 4.3,52.001", loose)])), clean, "{loose}");
    }
    assert_eq!(scenario(&format!("<!-- copied -->\n<Placemark>{LINE}</Placemark>")), clean);
}

#[test]
fn tracks_keep_one_clock() {
    let track = |longitude, from, to| {
        format!(
            "<gx:MultiTrack><altitudeMode>relativeToGround</altitudeMode><gx:Track>\
             <when>2025-06-01T{from}</when><when>2025-06-01T{to}</when>\
             <gx:coord>{longitude} 52 10</gx:coord><gx:coord>{longitude} 52.001 20</gx:coord>\
             </gx:Track></gx:MultiTrack>"
        )
    };
    let tracks =
        [track(4.3, "10:00:00Z", "10:00:30Z"), track(4.301, "12:00:20+02:00", "12:01:00+02:00")];
    let made = scenario(&kml(&[&tracks[0], &tracks[1]]));
    let ends = made.agents.iter().map(|agent| agent.waypoints.last().unwrap());
    let ends = Vec::from_iter(ends.map(|end| (end.time_s, end.at.height)));
    assert_eq!(ends, [(Some(30.0), Some(20.0)), (Some(60.0), Some(20.0))]);

    let uneven = tracks[0].replacen("<when>", "<when>2025-06-01T09:00:00Z</when><when>", 1);
    assert_caveat(&scenario(&kml(&[&uneven])), "times are not flown");
}

#[test]
fn points_are_a_route_only_where_there_is_no_line() {
    let pins = ["52.002", "52.003"]
        .map(|north| format!("<Point><coordinates>4.3,{north},0</coordinates></Point>"));
    assert_eq!(path(&scenario(&kml(&[&pins[1], &pins[0]])).agents[0]), [[0, 0, 0], [0, -111, 0]]);
    let made = scenario(&kml(&[&pins[0], LINE, &pins[1]]));
    assert_eq!((made.agents.len(), made.agents[0].waypoints.len()), (1, 1));
    assert_caveat(&made, "neither visited nor avoided");
}

#[test]
fn a_polygon_goes_by_its_name_or_else_by_the_starts_in_all_files() {
    for (name, north, keeps_in) in [
        ("Untitled Polygon", 0.0, true),
        ("Untitled Polygon", 0.01, false),
        ("NO_FLY_1", 0.0, false),
        ("Keep-in", 0.01, true),
        ("Unrestricted", 0.0, true),
    ] {
        let outline = ring(north, 0.002);
        let zone = format!(
            "<name>{name}</name><Polygon><outerBoundaryIs>{outline}</outerBoundaryIs></Polygon>"
        );
        let (made, _) = imported(&[file("zone", kml(&[&zone])), file("line", kml(&[LINE]))]);
        assert_eq!(forbidder(&made)([0.0, north * 111_000.0, 0.0]), !keeps_in, "{name} {north}");
        assert_caveat(&made, if keeps_in { "to stay in" } else { "to keep out of" });
    }
}

#[test]
fn a_hole_is_forbidden() {
    let [outline, hole] = [ring(0.0, 0.01), ring(0.005, 0.001)];
    let zone = format!(
        "<Polygon><outerBoundaryIs>{outline}</outerBoundaryIs><innerBoundaryIs>{hole}</innerBoundaryIs></Polygon>"
    );
    let made = scenario(&kml(&[LINE, &zone]));
    let forbids = forbidder(&made);
    assert_eq!(
        [0.0, 555.0, 900.0, 1200.0].map(|y| forbids([0.0, y, 0.0])),
        [false, true, false, true]
    );
}

#[test]
fn a_finely_drawn_circle_is_simplified_by_what_the_report_says() {
    let corner = |degrees: u32| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        format!("{},{} ", 4.3 + 500.0 * cos / 68_678.0, 52.0 + 500.0 * sin / 111_267.0)
    };
    let corners = String::from_iter((0..=360).map(corner));
    let zone = format!("<LinearRing><coordinates>{corners}</coordinates></LinearRing>");
    let made = scenario(&kml(&[LINE, &zone]));
    assert_caveat(&made, "by up to 0.");
    let forbids = forbidder(&made);
    for (sin, cos) in (0..360).map(|degrees| f64::from(degrees).to_radians().sin_cos()) {
        assert_eq!(
            [499.0, 501.0].map(|radius| forbids([radius * cos, radius * sin, 0.0])),
            [false, true]
        );
    }
}

#[test]
fn geojson_has_lines_with_heights_and_fences() {
    let (made, _) = imported(&[fixture("canal.geojson")]);
    assert_eq!(names(&made), ["mission"]);
    assert_eq!(path(&made.agents[0]), [[0, 0, 0], [0, 111, 25]]);
    assert_eq!((made.keep_in.len(), made.unsafe_sets.len()), (1, 0));

    let barred = text_of("canal.geojson")
        .replace(r#""name": "site""#, r#""inclusion": false, "upperLimit": 120"#);
    let made = scenario(&barred);
    assert_eq!((made.keep_in.len(), made.unsafe_sets.len()), (0, 1));
    assert_caveat(&made, "`upper`");
}

#[test]
fn geojson_may_be_a_bare_geometry_or_have_times() {
    let parts = r#"{"type":"MultiLineString","coordinates":[[[4.3,52,0],[4.3,52.001,0]],[[4.3,52.002,0]]]}"#;
    let made = scenario(parts);
    assert_eq!(path(&made.agents[0]), [[0, 0, 0], [0, 111, 0], [0, 223, 0]]);
    assert_eq!(made.agents[0].start.height, None);
    assert_caveat(&made, "joined by straight legs");
    assert_eq!(scenario(&parts.replace("4.3", "\"4.3\"")), made);

    let times = r#""coordTimes": ["2025-06-01T10:00:00Z", "2025-06-01T10:00:42.5Z"]"#;
    let made = scenario(&text_of("canal.geojson").replace(r#""name": "mission""#, times));
    assert_eq!(made.agents[0].waypoints.last().unwrap().time_s, Some(42.5));
}

#[test]
fn saving_changes_nothing() {
    for name in ["field.kml", "canal.geojson", "waylines.wpml", "arc.csv"] {
        let text = text_of(name);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [utf16, windows.into_bytes(), format!("My flight\n\n{text}").into_bytes()] {
            assert_eq!(import(&[file(name, bytes)]).unwrap(), import(&[fixture(name)]).unwrap());
        }
    }
}

#[test]
fn damage_is_placed() {
    let line = "at `features[0].geometry";
    for (name, from, to, place, cause) in [
        ("field.kml", "4.3,52.001,30", "4,3,52,001", "line 17", "decimal points"),
        ("field.kml", "4.3,52.001,30", "52,104.3", "line 17", "from -90 to 90"),
        ("field.kml", "52.001,30", "52.001,high", "line 17", "the altitude"),
        ("field.kml", "relativeToGround", "relative", "line 13", "`altitudeMode`"),
        ("field.kml", "</kml>\n", "", "line 33", "cut short"),
        ("field.kml", "</Folder>", "", "line 32", "not valid XML"),
        ("canal.geojson", "52.001, 25", "\"north\"", line, "expected a number"),
        ("canal.geojson", "LineString", "Curve", line, "expected a geometry"),
        ("canal.geojson", "25]", "25,]", "line 7", "not valid JSON"),
        (
            "canal.geojson",
            "{",
            r#"{"crs":{"properties":{"name":"EPSG:28992"}},"#,
            "at `crs",
            "WGS 84",
        ),
    ] {
        assert_refused(text_of(name).replacen(from, to, 1), place, cause);
    }
    assert_refused("<kml>".repeat(100_000), "line 1", "more than 64 deep");
    assert_refused("<kml><NetworkLink/></kml>", "line 1", "no waypoint");
}
