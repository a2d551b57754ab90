//! Files as people save them.

use reachbox_import::import;

use crate::support::{file, routes, scenario, text_of};

const FIXTURES: [&str; 6] =
    ["swarm.csv", "pair.tsv", "survey.plan", "patrol.waypoints", "walk.gpx", "sweep.wpt"];

#[test]
fn encodings_and_line_ends_change_nothing() {
    for name in FIXTURES {
        let text = text_of(name);
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for (form, bytes) in [
            ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE, unmarked", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("Windows-1252", text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
            ("marked UTF-8", marked.clone().into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("blank rows", text.replace('\n', " \n\n  \n").into_bytes()),
            ("title", format!("Flight \"3, x only\n\n{text}").into_bytes()),
        ] {
            let clean = import(&[file(name, &*text)]).unwrap();
            assert_eq!(import(&[file(name, bytes)]), Ok(clean), "{name}: {form}");
        }
    }
}

#[test]
fn separators_and_decimal_commas_change_nothing() {
    for name in ["swarm.csv", "pair.tsv", "patrol.waypoints", "sweep.wpt"] {
        let text = text_of(name);
        for (separator, mark) in [(";", ","), (" ; ", "."), ("\t", ","), (", ", ".")] {
            let saved = text.replace([',', '\t'], separator).replace('.', mark);
            assert_eq!(scenario(&saved), scenario(&text), "{saved}");
        }
    }
}

#[test]
fn letter_case_changes_only_names() {
    let points =
        |text: &str| Vec::from_iter(routes(&scenario(text)).into_iter().map(|route| route.1));
    for name in FIXTURES {
        let text = text_of(name);
        let loud = ["true", "false", "null"]
            .iter()
            .fold(text.to_uppercase(), |text, word| text.replace(&word.to_uppercase(), word));
        assert_eq!(points(&loud), points(&text), "{name}");
    }
}
