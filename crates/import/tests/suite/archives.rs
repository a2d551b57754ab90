//! Zips of files, and their limits.

use reachbox_import::import;
use reachbox_scenario::{MAX_ARCHIVE_BYTES, MAX_FILE_BYTES};

use crate::packing::{assert_caveat, names, path, zip};
use crate::support::{assert_refused, file, imported, scenario, text_of};

fn drone(x: u32) -> String {
    format!("Time [msec],x [m],y [m],z [m],Red,Green,Blue\n0,{x},0,0,9,9,9\n8000,{x},0,6,9,9,9\n")
}

#[test]
fn a_kmz_is_its_kml_whatever_pictures_it_has() {
    let text = text_of("field.kml");
    let kmz = zip(&[
        ("doc.kml", text.clone().into_bytes()),
        ("files/map.PNG", vec![0; MAX_FILE_BYTES + 1]),
    ]);
    let (made, _) = imported(&[file("f", kmz)]);
    assert_eq!(made, scenario(&text));
}

#[test]
fn a_show_has_a_drone_for_each_table_in_counting_order() {
    let show = zip(&[
        ("show/Drone 10.csv", drone(10)),
        ("show/Drone 2.csv", drone(2)),
        ("show/.DS_Store", "\0".into()),
        ("__MACOSX/show/._Drone 2.csv", "\0".into()),
        ("show/README.txt", "Fly at dusk".into()),
    ]);
    let (made, _) = imported(&[file("gala.zip", show)]);
    assert_eq!((made.name.as_str(), names(&made)), ("gala", vec!["Drone 2", "Drone 10"]));
    assert_eq!(path(&made.agents[1]), [[10, 0, 0], [10, 0, 6]]);
    assert_eq!(made.agents[1].waypoints[0].time_s, Some(8.0));
    assert_caveat(&made, "README.txt");
}

#[test]
fn no_drone_goes_missing_in_silence() {
    let with = |name, text: &str| zip(&[("a.csv", drone(0)), (name, text.to_owned())]);
    assert_refused(with("b.csv", "0,1,2,3"), "b.csv: line 1", "expected a header");
    assert_refused(with("b.csv", "x,y"), "b.csv", "no waypoint");
    assert_refused(with("b.txt", "x,y\n1,far"), "b.txt: line 2", "plain number");
    assert_refused(with("b.csv", "x,y\n1,1\n1,2e6"), "b.csv: line 3", "1,000 km");
    assert_refused(with("a.csv", "x,y\n1,1"), "two entries", "");
    assert_refused(zip(&[("more.zip", with("b.csv", ""))]), "more.zip", "unpack it");
    assert_refused(zip(&[("LICENSE", "Mine")]), "the archive has no", "");
}

#[test]
fn a_workbook_is_to_be_saved_as_csv() {
    for entry in ["xl/workbook.xml", "content.xml"] {
        assert_refused(zip(&[(entry, "<a/>")]), "this is a workbook", "save it as CSV");
    }
}

#[test]
fn sizes_are_limited_whatever_the_headers_say() {
    let blank = " ".repeat(MAX_FILE_BYTES + 1);
    let mut bomb = zip(&[("a.csv", &blank)]);
    let directory = bomb.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&10_u32.to_le_bytes());
    assert_refused(bomb, "a.csv", "unpacks to more than 4 MiB");

    let mut no_text = vec![0xFF; MAX_FILE_BYTES];
    no_text[..3].copy_from_slice("\u{feff}".as_bytes());
    let many =
        |count, content: &[u8]| zip(&Vec::from_iter((0..count).map(|n| (format!("{n}"), content))));
    assert_refused(many(17, &no_text), "the archive unpacks to more than 64 MiB", "");
    assert_refused(many(12_001, b""), "the archive has more than 12000 entries", "");

    let mut large = many(1, b"");
    large.resize(MAX_ARCHIVE_BYTES + 1, 0);
    assert_refused(large, "the archive is larger than 32 MiB", "");
}

#[test]
fn a_damaged_byte_is_refused_or_changes_no_route() {
    let good = zip(&[("a.csv", drone(3))]);
    let flown = imported(&[file("f", good.clone())]).0.agents;
    let mut refusals = 0;
    for index in 0..good.len() {
        let mut bad = good.clone();
        bad[index] ^= 0x11;
        match import(&[file("f", bad.clone())]) {
            Ok(_) => assert_eq!(imported(&[file("f", bad)]).0.agents, flown, "byte {index}"),
            Err(_) => refusals += 1,
        }
        assert!(import(&[file("f", &good[..index])]).is_err(), "cut at {index}");
    }
    assert!(refusals > good.len() / 3);
}
