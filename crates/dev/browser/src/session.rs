//! A WebDriver session, with blocking calls.

use std::error::Error;
use std::process::Command;
use std::time::Duration;

use fantoccini::wd::Capabilities;
use fantoccini::{Client, ClientBuilder};
use hyper_util::client::legacy::connect::HttpConnector;
use tokio::runtime::{self, Runtime};
use tokio::time::timeout;

use crate::Engine;

/// The time that one command may take. A benchmark's script can run for minutes.
pub(crate) const COMMAND_LIMIT: Duration = Duration::from_secs(300);

/// The time that a command may take during clean-up, when the browser may have hung.
pub(crate) const CLEAN_UP_LIMIT: Duration = Duration::from_secs(20);

/// The result of a command.
pub(crate) type Outcome<T> = Result<T, Box<dyn Error>>;

/// A running browser, which ends on drop.
pub(crate) struct Session {
    pub(crate) client: Client,
    runtime: Runtime,
    process_id: Option<u64>,
}

impl Session {
    /// Has the driver at `url` start a browser.
    pub(crate) fn start(engine: Engine, url: &str, capabilities: Capabilities) -> Outcome<Self> {
        let runtime = runtime::Builder::new_current_thread().enable_all().build()?;
        let mut builder = ClientBuilder::new(HttpConnector::new());
        let connect = builder.capabilities(capabilities).connect(url);
        let client = runtime.block_on(async { timeout(COMMAND_LIMIT, connect).await })??;
        let process_id = client
            .capabilities()
            .and_then(|granted| granted.get(engine.process_id_capability())?.as_u64());
        Ok(Self { client, runtime, process_id })
    }

    /// Runs a command to its end.
    pub(crate) fn run<T, E: Into<Box<dyn Error>>>(
        &self,
        command: impl Future<Output = Result<T, E>>,
    ) -> Outcome<T> {
        self.run_within(COMMAND_LIMIT, command)
    }

    /// Runs a command to its end, or for `limit`.
    pub(crate) fn run_within<T, E: Into<Box<dyn Error>>>(
        &self,
        limit: Duration,
        command: impl Future<Output = Result<T, E>>,
    ) -> Outcome<T> {
        match self.runtime.block_on(async { timeout(limit, command).await }) {
            Ok(result) => result.map_err(Into::into),
            Err(_) => Err(format!("the browser gave no answer in {limit:?}").into()),
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let closed = self.run_within(CLEAN_UP_LIMIT, self.client.clone().close());
        // A browser that has hung would outlive its driver.
        if let (Err(_), Some(id)) = (closed, self.process_id) {
            let _ = Command::new("kill").args(["-KILL", &id.to_string()]).output();
        }
    }
}
