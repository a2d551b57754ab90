//! The WebDriver server's process.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::Engine;
use crate::wait::poll;

const START_LIMIT: Duration = Duration::from_secs(60);

/// A running chromedriver or geckodriver, which ends on drop.
pub(crate) struct Driver {
    engine: Engine,
    process: Child,
    log: PathBuf,
}

impl Driver {
    /// Starts a driver that keeps its log and the browser's profile in `scratch`.
    pub(crate) fn start(engine: Engine, scratch: &Path) -> Self {
        let log = scratch.join("driver.log");
        let output = File::create(&log).expect("could not make the driver's log");
        let mut command = engine.driver_command();
        command
            .env("TMPDIR", scratch)
            .stdin(Stdio::null())
            .stderr(output.try_clone().expect("could not share the driver's log"))
            .stdout(output);
        let process = command.spawn().unwrap_or_else(|error| {
            let program = command.get_program().display();
            panic!("could not start {program}: {error}; `cargo xtask test e2e` sets it up")
        });
        Self { engine, process, log }
    }

    /// Waits until the driver listens, and returns its address.
    pub(crate) fn wait_for_url(&mut self) -> String {
        let engine = self.engine;
        let port = poll(START_LIMIT, || {
            if let Ok(Some(exit)) = self.process.try_wait() {
                panic!("{engine}'s driver ended at once ({exit}):\n{}", self.log());
            }
            announced_port(&self.log(), engine.port_announcement())
        });
        let port = port.unwrap_or_else(|| panic!("{engine}'s driver is silent:\n{}", self.log()));
        format!("http://127.0.0.1:{port}")
    }

    /// All that the driver has printed.
    pub(crate) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.log).unwrap_or_default()).into_owned()
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        if self.process.kill().is_ok() {
            let _ = self.process.wait();
        }
    }
}

/// The port that follows `announcement`, once its whole line has been written.
fn announced_port(log: &str, announcement: &str) -> Option<u16> {
    let (_, rest) = log.split_once(announcement)?;
    let (port, _) = rest.split_once('\n')?;
    port.trim_end().trim_end_matches('.').parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_written_port_is_not_read() {
        assert_eq!(announced_port("up on port 41", "on port "), None);
        assert_eq!(announced_port("up on port 4100.\n", "on port "), Some(4100));
    }
}
