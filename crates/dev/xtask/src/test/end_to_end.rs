//! Tests of the built site: in browsers, and in the `reachbox` command.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use reachbox_site::files;
use reachbox_site::process::Run;
use serde::Deserialize;

use super::native::cargo_test;
use crate::setup::{self, Browser, Mosquitto};
use crate::workspace::Workspace;
use crate::{command, site};

/// The test targets that drive browsers: the harness's own, and the site's.
const TARGETS: [&str; 2] = ["harness", "site"];

/// The suite, with its browsers and its broker installed.
pub(super) struct EndToEnd<'a> {
    workspace: &'a Workspace,
    browsers: [Browser; 2],
    mosquitto: Mosquitto,
    parallel: (&'static str, PathBuf),
}

/// A compiled test target. It runs without cargo, which would wait for any other build to end.
#[derive(Deserialize)]
pub(super) struct TestProgram {
    executable: PathBuf,
    manifest_path: PathBuf,
    target: Target,
}

#[derive(Deserialize)]
struct Target {
    name: String,
}

impl<'a> EndToEnd<'a> {
    pub(super) fn set_up(workspace: &'a Workspace) -> Result<Self> {
        let browsers = [Browser::chromium()?, Browser::firefox()?];
        let mosquitto = Mosquitto::ensure()?;
        // The accessibility test runs axe-core.
        setup::npm_with_packages(workspace)?;
        Ok(Self { workspace, browsers, mosquitto, parallel: setup::ensure_parallel()? })
    }

    pub(super) fn compile(&self) -> Result<Vec<TestProgram>> {
        let messages = cargo_test(self.workspace)
            .args(TARGETS.map(|name| format!("--test={name}")))
            .args(["--no-run", "--message-format=json-render-diagnostics"])
            .stderr(Stdio::inherit())
            .read()?;
        let programs: Vec<_> = messages
            .lines()
            .filter_map(|line| serde_json::from_str::<TestProgram>(line).ok())
            .filter(|program| TARGETS.contains(&program.target.name.as_str()))
            .collect();
        ensure!(programs.len() == TARGETS.len(), "cargo did not build each of {TARGETS:?}");
        Ok(programs)
    }

    /// Runs one test at a time, as the site's workers keep real-time deadlines.
    pub(super) fn run_page(&self, programs: &[TestProgram], filter: Option<&str>) -> Result<()> {
        let reachbox = self.build_command()?;
        let mut outcome = Ok(());
        for program in programs {
            let ran = Command::new(&program.executable)
                .current_dir(program.manifest_path.parent().unwrap_or(Path::new(".")))
                .arg("--test-threads=1")
                .args(filter)
                .envs(self.browsers.iter().flat_map(Browser::variables))
                .envs(self.mosquitto.variables())
                .env(self.parallel.0, &self.parallel.1)
                .env(command::VARIABLE, &reachbox)
                .run();
            outcome = outcome.and(ran);
        }
        outcome
    }

    /// Runs the tests of `reachbox serve` that need the site in the command.
    pub(super) fn run_command(&self, filter: Option<&str>) -> Result<()> {
        self.command_tests().args(["--", "--ignored"]).args(filter).run()
    }

    /// Builds the command with the site in it, as its own tests do, and gives its path.
    fn build_command(&self) -> Result<PathBuf> {
        self.command_tests().arg("--no-run").run()?;
        let target = self.workspace.target();
        // Any other build would put one without the site in its place.
        let copy = target.join("with-site").join(command::file_name());
        files::copy(&target.join("debug").join(command::file_name()), &copy)?;
        Ok(copy)
    }

    fn command_tests(&self) -> Command {
        let mut cargo = cargo_test(self.workspace);
        cargo.arg("--test=serve").env(site::EMBED, site::folder(self.workspace));
        cargo
    }
}
