//! A checkout on Windows, where Git turns line ends into CRLF unless it is told not to.

use std::fs;
use std::path::Path;
use std::process::Command;

use reachbox_scenario::{BUILT_IN, Scenario};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

#[test]
fn scripts_and_fixtures_keep_their_bytes_under_autocrlf() {
    let files = [".ci/run", "www/worker.js", "tests/fixtures/v1-scenario.toml"];
    let folder = tempfile::tempdir().unwrap();
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(folder.path()).args(["-c", "core.autocrlf=true"]).args(arguments);
        assert!(git.output().unwrap().status.success(), "git {arguments:?}");
    };
    for file in files.into_iter().chain([".gitattributes"]) {
        fs::create_dir_all(folder.path().join(file).parent().unwrap()).unwrap();
        fs::copy(Path::new(ROOT).join(file), folder.path().join(file)).unwrap();
    }
    git(&["init"]);
    git(&["add", "."]);
    git(&["checkout-index", "--all", "--prefix=windows/"]);
    for file in files {
        let bytes = fs::read(folder.path().join("windows").join(file)).unwrap();
        assert!(!bytes.contains(&b'\r'), "{file}");
    }
}

#[test]
fn a_scenario_means_the_same_with_either_line_end() {
    for built_in in BUILT_IN {
        let with_returns = built_in.text().replace('\n', "\r\n");
        assert_eq!(
            Scenario::parse(&with_returns),
            Scenario::parse(built_in.text()),
            "{}",
            built_in.id
        );
    }
}
