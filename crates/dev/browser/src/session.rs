//! A session of the [WebDriver protocol](https://www.w3.org/TR/webdriver2/), with blocking calls.
//!
//! The harness needs a dozen commands. A client library would bring some sixty crates to compile.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};
use ureq::Agent;
use ureq::http::{Method, Request};

use crate::Engine;

/// The time that one command may take. A benchmark's script can run for minutes.
pub(crate) const COMMAND_LIMIT: Duration = Duration::from_secs(300);

/// The time that a command may take during clean-up, when the browser may have hung.
const CLEAN_UP_LIMIT: Duration = Duration::from_secs(20);

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The driver's own answer. `code` is one of the protocol's, such as `no such element`.
    #[error("{code}: {message}")]
    Refused { code: String, message: String },
    #[error("the driver gave no answer: {0}")]
    Unanswered(#[from] ureq::Error),
    #[error("the driver's answer is not JSON: {0}")]
    Garbled(#[from] serde_json::Error),
}

/// The result of a command.
pub(crate) type Outcome<T = Value> = Result<T, Error>;

/// A running browser, which ends on drop.
pub(crate) struct Session {
    agent: Agent,
    url: String,
    limit: Duration,
    process_id: Option<u64>,
}

impl Session {
    /// Has the driver at `driver_url` start a browser.
    pub(crate) fn start(engine: Engine, driver_url: &str, capabilities: &Value) -> Outcome<Self> {
        // The driver is on loopback, whatever proxy the environment names.
        let config = Agent::config_builder().proxy(None).http_status_as_error(false);
        let agent = Agent::from(config.build());
        let sessions = format!("{driver_url}/session");
        let wanted = json!({ "capabilities": { "alwaysMatch": capabilities } });
        let granted = send(&agent, COMMAND_LIMIT, Method::POST, &sessions, wanted.to_string())?;
        Ok(Self {
            agent,
            url: format!("{sessions}/{}", text_of(&granted["sessionId"])),
            limit: COMMAND_LIMIT,
            process_id: granted["capabilities"][engine.process_id_capability()].as_u64(),
        })
    }

    /// Runs a command that reads something. `path` is relative to the session.
    pub(crate) fn get(&self, path: &str) -> Outcome {
        send(&self.agent, self.limit, Method::GET, &format!("{}/{path}", self.url), ())
    }

    /// Runs a command that takes parameters.
    pub(crate) fn post(&self, path: &str, parameters: Value) -> Outcome {
        let url = format!("{}/{path}", self.url);
        send(&self.agent, self.limit, Method::POST, &url, parameters.to_string())
    }

    /// Gives later commands little time, as the browser may have hung.
    pub(crate) fn begin_clean_up(&mut self) {
        self.limit = CLEAN_UP_LIMIT;
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let closed = send(&self.agent, CLEAN_UP_LIMIT, Method::DELETE, &self.url, ());
        // A browser that has hung would outlive its driver.
        if let (Err(_), Some(id)) = (closed, self.process_id) {
            let _ = Command::new("kill").args(["-KILL", &id.to_string()]).output();
        }
    }
}

/// A part of an answer that the protocol makes a string.
pub(crate) fn text_of(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn send(
    agent: &Agent,
    limit: Duration,
    method: Method,
    url: &str,
    body: impl ureq::AsSendBody,
) -> Outcome {
    let request = Request::builder()
        .method(method)
        .uri(url)
        .header("Content-Type", "application/json")
        .body(body)
        .map_err(ureq::Error::from)?;
    let request = agent.configure_request(request).timeout_global(Some(limit)).build();
    let mut response = agent.run(request)?;
    let bytes = response.body_mut().with_config().read_to_vec()?;
    let value = serde_json::from_slice::<Value>(&bytes)?["value"].take();
    if response.status().is_success() {
        Ok(value)
    } else {
        Err(Error::Refused { code: text_of(&value["error"]), message: text_of(&value["message"]) })
    }
}
