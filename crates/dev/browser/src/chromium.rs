//! What only Chromium's driver offers.

use fantoccini::error::CmdError;
use fantoccini::wd::WebDriverCompatibleCommand;
use http::Method;
use serde_json::{Value, json};
use url::{ParseError, Url};

use crate::{Browser, Engine};

impl Browser {
    /// Sends a Chrome DevTools Protocol command to the current tab, and returns its result.
    #[track_caller]
    pub fn cdp(&self, method: &str, params: Value) -> Value {
        assert_eq!(self.engine, Engine::Chromium, "only Chromium speaks the DevTools protocol");
        let body = json!({ "cmd": method, "params": params });
        let command = Extension { path: "goog/cdp/execute", body };
        self.must(&format!("run {method}"), self.client().issue_cmd(command))
    }

    /// The console's errors since the last call: logged errors, exceptions and failed requests.
    #[track_caller]
    pub fn console_errors(&self) -> Vec<String> {
        assert_eq!(self.engine, Engine::Chromium, "only Chromium's driver keeps the console");
        self.must("read the console", self.read_console())
    }

    /// Empties the driver's log, which the capabilities limit to errors.
    pub(crate) async fn read_console(&self) -> Result<Vec<String>, CmdError> {
        let command = Extension { path: "se/log", body: json!({ "type": "browser" }) };
        let log = self.client().issue_cmd(command).await?;
        let entries = log.as_array().into_iter().flatten();
        Ok(entries.filter_map(|entry| Some(entry["message"].as_str()?.to_owned())).collect())
    }
}

/// A command outside the WebDriver standard.
#[derive(Debug)]
struct Extension {
    /// Relative to the session.
    path: &'static str,
    body: Value,
}

impl WebDriverCompatibleCommand for Extension {
    fn endpoint(&self, driver: &Url, session: Option<&str>) -> Result<Url, ParseError> {
        driver.join(&format!("session/{}/{}", session.unwrap_or_default(), self.path))
    }

    fn method_and_body(&self, _: &Url) -> (Method, Option<String>) {
        (Method::POST, Some(self.body.to_string()))
    }
}
