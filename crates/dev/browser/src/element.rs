//! Commands for one element of the page.

use serde_json::json;

use crate::session::{Outcome, Session, text_of};

/// The key under which the protocol gives an element's id.
const ID_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";

/// An element that the driver has found. A render may have replaced it since.
pub(crate) struct Element<'a> {
    session: &'a Session,
    /// Relative to the session. It ends with a slash.
    path: String,
}

impl<'a> Element<'a> {
    /// The first match of `css` in the page.
    pub(crate) fn find(session: &'a Session, css: &str) -> Outcome<Self> {
        Self { session, path: String::new() }.find_inside(css)
    }

    pub(crate) fn find_inside(&self, css: &str) -> Outcome<Self> {
        let locator = json!({ "using": "css selector", "value": css });
        let found = self.session.post(&format!("{}element", self.path), locator)?;
        Ok(Self { session: self.session, path: format!("element/{}/", text_of(&found[ID_KEY])) })
    }

    pub(crate) fn click(&self) -> Outcome {
        self.session.post(&format!("{}click", self.path), json!({}))
    }

    pub(crate) fn send_keys(&self, text: &str) -> Outcome {
        self.session.post(&format!("{}value", self.path), json!({ "text": text }))
    }
}
