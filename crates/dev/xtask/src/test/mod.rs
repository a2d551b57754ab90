//! The test suites, and the order in which they compile and run.

mod end_to_end;
mod native;
mod wasm;

use std::process::Stdio;
use std::thread;
use std::time::Instant;

use anyhow::{Result, ensure};
use reachbox_site::process::status;

use self::end_to_end::EndToEnd;
use self::wasm::WasmTests;
use crate::site::{self, Profile};
use crate::workspace::Workspace;

/// Which tests to run.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Suite {
    /// The suites e2e, native and wasm
    All,
    /// The quick native tests of the crates that have no browser and no I/O
    Core,
    /// Native tests and doctests
    Native,
    /// Tests compiled to wasm, in headless Chromium
    Wasm,
    /// The built site, in `reachbox serve` and in headless Chromium and Firefox
    E2e,
}

/// Runs the tests of `suite` whose names contain `filter`.
pub(crate) fn run(
    workspace: &Workspace,
    suite: Suite,
    filter: Option<&str>,
    profile: Profile,
) -> Result<()> {
    match suite {
        Suite::All => all(workspace, filter, profile),
        Suite::Core => native::run_core(workspace, filter),
        Suite::Native => native::run(workspace, filter),
        Suite::Wasm => WasmTests::set_up(workspace)?.run(filter),
        Suite::E2e => {
            let end_to_end = EndToEnd::set_up(workspace)?;
            site::build(workspace, profile)?;
            let page = end_to_end.run_page(&end_to_end.compile()?, filter);
            let command = end_to_end.run_command(filter);
            page.and(command)
        }
    }
}

/// The site's link-time optimisation uses one core, so the tests compile beside it. Nothing runs
/// beside the page's tests: their large fleets need every core.
fn all(workspace: &Workspace, filter: Option<&str>, profile: Profile) -> Result<()> {
    let end_to_end = EndToEnd::set_up(workspace)?;
    let wasm = WasmTests::set_up(workspace)?;
    let mut report = Report::new();

    let programs = thread::scope(|scope| -> Result<_> {
        let site = scope.spawn(|| site::build(workspace, profile));
        let programs = end_to_end.compile()?;
        // Each suite shows its own errors when it runs.
        for mut cargo in [native::compile_command(workspace), wasm.compile_command()] {
            let _ = cargo.stdout(Stdio::null()).stderr(Stdio::null()).status();
        }
        site.join().expect("the site's build panicked")?;
        Ok(programs)
    })?;
    report.note("compiling", Ok(()));
    // These need the command without the site and the next two with it, so it changes only once.
    report.note("the native tests", native::run(workspace, filter));
    report.note("the page's tests", end_to_end.run_page(&programs, filter));
    report.note("the command's tests with the site", end_to_end.run_command(filter));
    report.note("the wasm tests", wasm.run(filter));
    report.finish()
}

/// How each stage ended and how long it took. A stage that fails does not stop the next.
struct Report {
    stage_start: Instant,
    lines: Vec<(&'static str, String)>,
    failures: usize,
}

impl Report {
    fn new() -> Self {
        Self { stage_start: Instant::now(), lines: Vec::new(), failures: 0 }
    }

    fn note(&mut self, stage: &str, outcome: Result<()>) {
        let seconds = self.stage_start.elapsed().as_secs();
        self.stage_start = Instant::now();
        match outcome {
            Ok(()) => self.lines.push(("Finished", format!("{stage} in {seconds} s"))),
            Err(error) => {
                self.lines.push(("Failed", format!("{stage} in {seconds} s: {error:#}")));
                self.failures += 1;
            }
        }
    }

    fn finish(self) -> Result<()> {
        for (verb, line) in self.lines {
            status(verb, line);
        }
        ensure!(self.failures == 0, "some tests did not pass");
        Ok(())
    }
}
