//! The shared frame.

use reachbox_import::import;

use crate::support::{assert_refused, file, fixture, imported, routes, scenario};

#[test]
fn ten_kilometres_are_right_to_two_centimetres_anywhere() {
    // A start, an azimuth, and the end of a 10 km geodesic on WGS 84, from GeographicLib.
    for (start, azimuth, end) in [
        ("47.4,8.5", 30.0_f64, "47.4778752,8.5663348"),
        ("0.001,-78.5", 180.0, "-0.0894369,-78.5"),
        ("-16.8,179.97", 90.0, "-16.7999786,-179.9361897"),
        ("78.2,15.6", 300.0, "78.2445318,15.2193739"),
        ("89.95,0", 10.0, "89.9587851,157.8388508"),
    ] {
        let [x, y] = scenario(&format!("lat,lon\n{start}\n{end}")).agents[0].waypoints[0].at.ground;
        let (east, north) = azimuth.to_radians().sin_cos();
        assert!((x - 1e4 * east).hypot(y - 1e4 * north) < 0.02, "from {start}: {x}, {y}");
    }
}

#[test]
fn geographic_files_share_the_first_ones_origin() {
    let (both, notes) =
        imported(&[file("a", "lat,lon\n52.001,4.302"), fixture("patrol.waypoints")]);
    assert_eq!(routes(&both)[1].1[..3], [[-137, -111], [-137, 0], [0, 0]]);
    assert!(notes.contains("of latitude 52.0010000, longitude 4.3020000"), "{notes}");
}

#[test]
fn grid_coordinates_move_near_the_origin() {
    let (grid, notes) = imported(&[file("a", "x,y\n589100,5761900\n589300,5762000")]);
    assert_eq!(routes(&grid)[0].1, [[100, -100], [300, 0]]);
    assert!(notes.contains("x = 589000, y = 5762000"), "{notes}");
}

#[test]
fn what_cannot_share_a_frame_is_refused() {
    assert_refused("lat,lon\n10,20\n-10,-160", "line 3", "more than 1,000 km");
    assert_refused("x,y\n0,0\n1e300,0", "line 3", "more than 1,000 km");
    let mixed = import(&[fixture("walk.gpx"), fixture("swarm.csv")]).unwrap_err().to_string();
    assert!(mixed.starts_with("swarm.csv: line 2: x and y cannot be mixed"), "{mixed}");
    assert!(imported(&[file("a", "lat,lon\n50,4\n53,4")]).1.contains("may be short"));
}
