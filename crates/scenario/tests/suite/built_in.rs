//! The list of built-in scenarios agrees with the files in `www/`.

use std::fs;

use reachbox_scenario::{BUILT_IN, Scenario, Shelf};

#[test]
fn each_has_its_own_title_and_is_on_the_right_shelf() {
    for built_in in BUILT_IN {
        let scenario = Scenario::parse(built_in.text()).unwrap();
        assert_eq!(scenario.name, built_in.title);
        let is_listed_as_challenge = built_in.shelf == Shelf::Challenges;
        assert_eq!(scenario.challenge.is_some(), is_listed_as_challenge, "{}", built_in.id);
    }
}

#[test]
fn every_file_is_listed() {
    let mut files = Vec::new();
    for folder in ["scenarios", "lessons", "challenges"] {
        let path = format!("{}/../../www/{folder}", env!("CARGO_MANIFEST_DIR"));
        let names = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name());
        files.extend(names.map(|name| format!("{folder}/{}", name.display())));
    }
    files.sort();
    let mut listed = Vec::from_iter(BUILT_IN.iter().map(|built_in| built_in.path()));
    listed.sort();
    assert_eq!(files, listed);
}
