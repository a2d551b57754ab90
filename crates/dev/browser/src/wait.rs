//! Waiting for the page.

use std::thread;
use std::time::{Duration, Instant};

use fantoccini::Locator;
use fantoccini::elements::Element;
use fantoccini::error::{CmdError, ErrorStatus};

use crate::Browser;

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
    pub(crate) fn with_element<T>(
        &self,
        action: &str,
        css: &str,
        act: impl AsyncFn(Element) -> Result<T, CmdError>,
    ) -> T {
        let attempt = async || act(self.client().find(Locator::Css(css)).await?).await;
        let start = Instant::now();
        let command = async {
            loop {
                match attempt().await {
                    Err(error) if may_pass(&error) && start.elapsed() < self.patience => {
                        tokio::time::sleep(INTERVAL).await;
                    }
                    result => return result,
                }
            }
        };
        self.must(&format!("{action} `{css}`"), command)
    }
}

/// Whether the page's next render could cure this error.
fn may_pass(error: &CmdError) -> bool {
    let CmdError::Standard(error) = error else { return false };
    matches!(
        error.error,
        ErrorStatus::NoSuchElement
            | ErrorStatus::StaleElementReference
            | ErrorStatus::ElementNotInteractable
            | ErrorStatus::ElementClickIntercepted
    )
}
