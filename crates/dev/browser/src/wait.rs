//! Waiting for the page.

use std::thread;
use std::time::{Duration, Instant};

use crate::Browser;
use crate::element::Element;
use crate::session::{Error, Outcome};

const INTERVAL: Duration = Duration::from_millis(50);

/// Calls `attempt` until it gives a value or `limit` has passed.
pub(crate) fn poll<T>(limit: Duration, mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let value = attempt();
        if value.is_some() || start.elapsed() >= limit {
            return value;
        }
        thread::sleep(INTERVAL);
    }
}

impl Browser {
    /// Sets how long waits last before they fail. It is 60 s at first.
    pub fn set_patience(&mut self, patience: Duration) {
        self.patience = patience;
    }

    /// Waits until `condition` holds. `description` completes "waited 60s for …".
    #[track_caller]
    pub fn wait_for(&self, description: &str, mut condition: impl FnMut() -> bool) {
        self.wait_for_some(description, || condition().then_some(()));
    }

    /// Waits until `attempt` gives a value, and returns it.
    #[track_caller]
    pub fn wait_for_some<T>(&self, description: &str, attempt: impl FnMut() -> Option<T>) -> T {
        match poll(self.patience, attempt) {
            Some(value) => value,
            None => panic!("{} waited {:?} for {description}", self.engine, self.patience),
        }
    }

    /// Does `act` to the first match of `css`, and tries again for as long as that is absent,
    /// covered, or replaced by a render. `action` completes "could not … `css`".
    #[track_caller]
    pub(crate) fn with_element(&self, action: &str, css: &str, act: impl Fn(Element) -> Outcome) {
        let start = Instant::now();
        let outcome = loop {
            match Element::find(&self.session, css).and_then(&act) {
                Err(error) if may_pass(&error) && start.elapsed() < self.patience => {
                    thread::sleep(INTERVAL);
                }
                outcome => break outcome,
            }
        };
        self.must(&format!("{action} `{css}`"), outcome);
    }
}

/// Whether the page's next render could cure this error.
fn may_pass(error: &Error) -> bool {
    let Error::Refused { code, .. } = error else { return false };
    matches!(
        code.as_str(),
        "no such element"
            | "stale element reference"
            | "element not interactable"
            | "element click intercepted"
    )
}
