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

#[test]
fn random_conditions_mean_the_same_as_sets() {
    /// Each capital letter stands for one of the forms in its row.
    const GRAMMAR: [(char, &[&str]); 5] = [
        ('C', &["I", "I", "I", "C or C", "(C) and C"]),
        ('I', &["E <= N", "N < E", "N <= E < N", "E >= N", "E == N", "L > E"]),
        (
            'E',
            &[
                "L",
                "abs(E)",
                "N*E",
                "(E)/N",
                "N - E",
                "min(E, E)",
                "max(E, N)",
                "hypot(L, L)",
                "N*(L)^2 + (L)^2",
                "sqrt((L)^2/N + N)",
                "E - abs(L)",
            ],
        ),
        ('L', &["x", "y", "z", "x - N", "N*y", "L + L", "-(L)"]),
        ('N', &["0", "1", "2", "-1", "0.3", "7.5", "-40", "1e6", "e", "1e-170", "1e29"]),
    ];
    let mut random = 1_u64;
    for _ in 0..1_000 {
        let mut text = "C".to_owned();
        while let Some((at, forms)) =
            GRAMMAR.iter().find_map(|&(letter, forms)| Some((text.find(letter)?, forms)))
        {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let choice = if text.len() > 200 { 0 } else { (random >> 33) as usize % forms.len() };
            text.replace_range(at..=at, forms[choice]);
        }
        let outcome =
            std::panic::catch_unwind(|| reachbox_fuzz::expressions::check(text.as_bytes()));
        assert!(outcome.is_ok(), "{text}");
    }
}
