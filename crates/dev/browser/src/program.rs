//! A program that runs beside the browsers, such as `reachbox join`.

use std::env;
use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::wait::poll;

const PATIENCE: Duration = Duration::from_secs(60);

/// It ends on drop.
pub struct Program {
    process: Child,
    /// Standard output and standard error together.
    output: NamedTempFile,
}

impl Program {
    /// Starts any program.
    pub fn start(command: &mut Command) -> Self {
        let output = NamedTempFile::new().expect("could not make a file for the output");
        let writer = || output.as_file().try_clone().expect("could not share that file");
        let process = command.stdin(Stdio::null()).stdout(writer()).stderr(writer()).spawn();
        let process =
            process.unwrap_or_else(|error| panic!("could not start {command:?}: {error}"));
        Self { process, output }
    }

    /// Starts the `reachbox` command that has the site in it.
    pub fn reachbox(args: &[&str]) -> Self {
        let path = env::var_os("REACHBOX_COMMAND");
        Self::start(Command::new(path.expect("`cargo xtask` sets REACHBOX_COMMAND")).args(args))
    }

    /// Starts `reachbox serve --rooms`, and gives the address of its page. Port 0 is any that is free.
    pub fn serve_rooms(port: u16) -> (Self, String) {
        let server = Self::reachbox(&["serve", "--rooms", "--port", &port.to_string()]);
        let line = server.wait_for_line("Reachbox is at ");
        let address = line.split_whitespace().find(|word| word.starts_with("http://"));
        (server, address.expect("the server tells its address").to_owned())
    }

    /// The id of its process.
    pub fn pid(&self) -> u32 {
        self.process.id()
    }

    /// All that it has printed.
    pub fn output(&self) -> String {
        fs::read_to_string(self.output.path()).unwrap_or_default()
    }

    /// Waits until it has printed a whole line that has these words, and gives the first such.
    #[track_caller]
    pub fn wait_for_line(&self, words: &str) -> String {
        let find = || {
            let output = self.output();
            let mut lines = output.split_inclusive('\n');
            lines.find(|line| line.ends_with('\n') && line.contains(words)).map(str::to_owned)
        };
        poll(PATIENCE, find).unwrap_or_else(|| panic!("no “{words}” in:\n{}", self.output()))
    }

    /// Waits until it has ended, and gives its exit code.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> Option<i32> {
        let exit = poll(PATIENCE, || self.process.try_wait().ok().flatten());
        exit.unwrap_or_else(|| panic!("it did not end:\n{}", self.output())).code()
    }

    /// Sends it a signal, such as `STOP`.
    pub fn signal(&self, name: &str) {
        // Every shell has `kill`, which is no program on some systems.
        let kill =
            Command::new("sh").args(["-c", &format!("kill -s {name} {}", self.pid())]).status();
        assert!(kill.is_ok_and(|exit| exit.success()), "could not send {name}");
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
