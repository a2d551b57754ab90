//! Runs each target's checks on its seeds and findings, without libFuzzer.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn expressions() {
    replay("expressions", reachbox_fuzz::expressions::check);
}

#[test]
fn importers() {
    replay("importers", reachbox_fuzz::importers::check);
}

#[test]
fn links() {
    replay("links", reachbox_fuzz::links::check);
}

#[test]
fn messages() {
    replay("messages", reachbox_fuzz::messages::check);
}

#[test]
fn problems() {
    replay("problems", reachbox_fuzz::problems::check);
}

#[test]
fn scenarios() {
    replay("scenarios", reachbox_fuzz::scenarios::check);
}

/// Every seed is accepted, so that fuzzing starts deep in the parser. A finding need only pass.
fn replay(target: &str, check: fn(&[u8]) -> bool) {
    let accepts = |path: &Path| {
        println!("{}", path.display());
        check(&fs::read(path).unwrap())
    };
    let seeds = seeds(target);
    assert!(!seeds.is_empty());
    for seed in seeds {
        assert!(accepts(&seed), "the seed is refused");
    }
    assert!(!check(b"\xff\xfe\0"), "nonsense is accepted");

    let findings = Path::new(PACKAGE).join("findings").join(target);
    if findings.exists() {
        for finding in files_at(&findings) {
            accepts(&finding);
        }
    }
}

fn seeds(target: &str) -> Vec<PathBuf> {
    let places: BTreeMap<&str, Vec<&Path>> =
        serde_json::from_str(include_str!("../seeds.json")).unwrap();
    let root = Path::new(PACKAGE).join("../../..");
    places[target].iter().flat_map(|place| files_at(&root.join(place))).collect()
}

/// A file, or those in a folder.
fn files_at(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()).collect()
}
