//! What only Chromium's driver offers.

use serde_json::{Value, json};

use crate::session::{Outcome, text_of};
use crate::{Browser, Engine};

impl Browser {
    /// Sends a Chrome DevTools Protocol command to the current tab, and returns its result.
    #[track_caller]
    pub fn cdp(&self, method: &str, params: Value) -> Value {
        assert_eq!(self.engine, Engine::Chromium, "only Chromium speaks the DevTools protocol");
        let command = json!({ "cmd": method, "params": params });
        self.must(&format!("run {method}"), self.session.post("goog/cdp/execute", command))
    }

    /// The console's errors since the last call: logged errors, exceptions and failed requests.
    #[track_caller]
    pub fn console_errors(&self) -> Vec<String> {
        assert_eq!(self.engine, Engine::Chromium, "only Chromium's driver keeps the console");
        self.must("read the console", self.read_console())
    }

    /// Empties the driver's log, which the capabilities limit to errors.
    pub(crate) fn read_console(&self) -> Outcome<Vec<String>> {
        let log = self.session.post("se/log", json!({ "type": "browser" }))?;
        let entries = log.as_array().into_iter().flatten();
        Ok(entries.map(|entry| text_of(&entry["message"])).collect())
    }
}
