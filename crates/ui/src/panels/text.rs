//! The scenario as its file.

use std::rc::Rc;

use reachbox_scenario::Scenario;
use yew::prelude::*;

use super::editor::editor;
use crate::document::{Action, Version};
use crate::store::Store;

pub(super) fn view(store: &Store) -> Html {
    html! { <Text store={store.clone()} typed={store.view().typed.clone()} scenario={store.scenario()} /> }
}

/// A component, so that the text is printed and parsed only when it changes.
#[derive(PartialEq, Properties)]
struct TextProps {
    store: Store,
    typed: Option<Rc<str>>,
    scenario: Rc<Scenario>,
}

#[component]
fn Text(TextProps { store, typed, .. }: &TextProps) -> Html {
    // A text area has no carriage returns, so the layer behind it must have none.
    let text = typed
        .clone()
        .unwrap_or_else(|| store.document().current.text().replace("\r\n", "\n").into());
    let fault = Scenario::parse(&text).err();
    let edit =
        store.on(|store, text: String| store.change_view(|view| view.typed = Some(text.into())));
    let onkeydown = store.on(|store, event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            apply(store);
        }
    });
    html! {
        <div class="figures" {onkeydown}>
            { editor("text", "Scenario file", &text, fault.as_ref(), edit) }
            <div class="beside narrow">
                <button id="apply-text" class="primary" disabled={typed.is_none() || fault.is_some()}
                    onclick={store.on(|store, _| apply(store))}>{ "Apply" }</button>
                <button id="discard-text" disabled={typed.is_none()} onclick={store.on_view(|view| view.typed = None)}>{ "Discard" }</button>
                <p class="note">{ "Ctrl+Enter applies it in flight. Until then, the last good scenario runs on." }</p>
            </div>
        </div>
    }
}

fn apply(store: &Store) {
    let Some(typed) = store.view().typed.clone() else { return };
    match Version::read(&typed) {
        Ok(version) => {
            store.dispatch(Action::Edit(version));
            store.change_view(|view| view.typed = None);
        }
        Err(cause) => store.tell(format!("The text was not applied: {cause}")),
    }
}
