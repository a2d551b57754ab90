//! Something that the user must be told, until they dismiss it.

use std::rc::Rc;

use wasm_bindgen::JsValue;
use yew::prelude::*;

use crate::kit::handler::Handler;
use crate::kit::parts::{icon_button, icons};
use crate::kit::watched::Watched;
use crate::platform::browser::describe;

#[derive(Default)]
pub(crate) struct Notices {
    latest: Watched<Option<String>>,
}

impl Notices {
    pub(crate) fn tell(&self, notice: impl Into<String>) {
        self.latest.set(Some(notice.into()));
    }

    /// Takes the outcome of a download.
    pub(crate) fn tell_if_unsaved(&self, outcome: Result<(), JsValue>) {
        if let Err(error) = outcome {
            self.tell(format!("Nothing was saved: {}", describe(&error)));
        }
    }

    pub(crate) fn dismiss(&self) {
        self.latest.set(None);
    }

    pub(crate) fn view(self: &Rc<Self>) -> Option<Html> {
        let notice = self.latest.get()?;
        Some(html! {
            <p id="notice" class="notice" role="alert">
                <span>{ notice }</span>
                { icon_button("Dismiss", icons::CLOSE, self.on(|notices, _| notices.dismiss())) }
            </p>
        })
    }
}
