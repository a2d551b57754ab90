//! Reach sets, natively and in Chromium with and without simd128.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use reachbox_browser::{Browser, Engine, Site};
use reachbox_stopwatch::{Clock, FIGURES, ms_to_answer};
use serde_json::Value;

/// The folders in which `cargo xtask bench` leaves the stopwatch's wasm.
const BUILDS: [&str; 2] = ["simd", "scalar"];
const CALL: &str = "async (build, name, ...args) => {
    const stopwatch = await import(`/${build}/stopwatch.js`);
    await stopwatch.default();
    return stopwatch[name](...args);
}";

/// A table of times, each taken natively and in both builds.
struct Table {
    browser: Browser,
    start: Instant,
}

impl Table {
    fn new(title: &str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../target/stopwatch");
        let browser = Browser::serving(Engine::Chromium, &Site::new(folder));
        browser.goto("");
        println!("{title:<44}{:>10}{:>10}{:>12}", "native", "Chromium", "no simd128");
        Self { browser, start: Instant::now() }
    }

    /// `call` is the name of an export, and its arguments.
    fn row(&self, name: &str, measure: impl Fn(Clock) -> f64, call: &[Value]) {
        let native = measure(&|| 1e3 * self.start.elapsed().as_secs_f64());
        let [simd, scalar] = BUILDS.map(|build| {
            self.browser.call(CALL, &[&[build.into()], call].concat()).as_f64().unwrap_or(f64::NAN)
        });
        println!("  {name:<42}{native:>10.1}{simd:>10.1}{scalar:>12.1}");
    }
}

pub(crate) fn run() {
    let table = Table::new("Reach sets");
    for (index, (name, measure)) in FIGURES.iter().enumerate() {
        table.row(name, measure, &["measure".into(), index.into()]);
    }
}

/// Times each problem in `folders`, or else in the examples.
pub(crate) fn run_solver(folders: &[PathBuf]) {
    let examples = [Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../examples/problems")];
    let table = Table::new("To a proof, a witness or a width (ms)");
    for folder in if folders.is_empty() { &examples } else { folders } {
        let entries = fs::read_dir(folder).expect("the folder can be read").flatten();
        let mut files = Vec::from_iter(entries.map(|entry| entry.path()));
        files.retain(|file| file.extension().is_some_and(|kind| kind == "toml" || kind == "txt"));
        files.sort();
        for file in files {
            let text = fs::read_to_string(&file).expect("the problem can be read");
            let widths = widths_for(&file);
            let (states, limits): (Vec<_>, Vec<_>) = widths.iter().cloned().unzip();
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            let call = ["answer".into(), text.as_str().into(), states.into(), limits.into()];
            table.row(&name, |clock| ms_to_answer(&text, &widths, clock), &call);
        }
    }
}

/// The final widths to reach, if `NAME.expected.json` has them as `tight.final_width_max`.
fn widths_for(problem: &Path) -> Vec<(String, f64)> {
    let text = fs::read_to_string(problem.with_extension("expected.json")).unwrap_or_default();
    let expected: Value = serde_json::from_str(&text).unwrap_or_default();
    let widths = expected["tight"]["final_width_max"].as_object().into_iter().flatten();
    widths.filter_map(|(state, width)| Some((state.clone(), width.as_f64()?))).collect()
}
