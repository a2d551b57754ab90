//! The scenario as its file.

use std::rc::Rc;

use reachbox_scenario::Scenario;
use yew::prelude::*;

use super::editor::editor;
use crate::document::Action;
use crate::store::Store;
use crate::version::Version;

/// A browser takes too long to lay out a text area with more than this in it.
const MAX_BYTES: usize = 200_000;

pub(super) fn view(store: &Store) -> Html {
    let document = store.document();
    let typed = document.typed();
    if typed.is_none() && document.current.last_text().len() > MAX_BYTES {
        return html! {
            <p id="too-long" class="note">
                { "This file is too long to edit here. Save it, edit it in a text editor, and open it again." }
            </p>
        };
    }
    let text = typed.map_or_else(|| document.current.text(), |typed| typed.text.clone());
    let elsewhere = document.typed_elsewhere().map(|typed| {
        let target = typed.target.clone();
        let note = format!("What you typed for “{}” is kept, and not yet applied. ", target.scenario.name);
        let onclick = store.on(move |store, _| store.dispatch(Action::Open(target.clone())));
        html! { <p class="note">{ note }<button id="typed-elsewhere" class="link" {onclick}>{ "Go back to it" }</button></p> }
    });
    let behind = typed.is_some_and(|typed| typed.is_behind).then(|| {
        html! { <p id="behind" class="warning">{ "The scenario has changed since you began to type. Apply takes those changes back." }</p> }
    });
    html! { <Text store={store.clone()} {text} is_typed={typed.is_some()} notes={html! { <>{ behind }{ elsewhere }</> }} /> }
}

#[derive(PartialEq, Properties)]
struct TextProps {
    store: Store,
    text: Rc<str>,
    is_typed: bool,
    notes: Html,
}

#[component]
fn Text(TextProps { store, text, is_typed, notes }: &TextProps) -> Html {
    // A text area has no carriage returns, so the layer behind it must have none.
    let text = use_memo(text.clone(), |text| text.replace("\r\n", "\n"));
    let remarks = use_memo(text.clone(), |text| {
        let (_, compiled) = Scenario::parse_and_compile(text, &store.version().compiled)?;
        let warnings = compiled.regions.into_iter().filter_map(|region| region.warning);
        Ok(warnings.map(|warning| warning.text).collect::<Vec<_>>())
    });
    let edit = store.on(|store, text: String| store.set_typed(Some(text.into())));
    let onkeydown = store.on(|store, event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            apply(store);
        }
    });
    html! {
        <div class="figures" {onkeydown}>
            { editor("text", "Scenario file", &text, remarks.as_deref(), edit) }
            <div class="beside narrow">
                <button id="apply-text" class="primary" disabled={!is_typed || remarks.is_err()}
                    onclick={store.on(|store, _| apply(store))}>{ "Apply" }</button>
                <button id="discard-text" disabled={!is_typed} onclick={store.on(|store, _| store.set_typed(None))}>{ "Discard" }</button>
                <p class="note">{ "Ctrl+Enter applies it in flight. Until then, the last good scenario runs on." }</p>
                { notes.clone() }
            </div>
        </div>
    }
}

fn apply(store: &Store) {
    let Some(typed) = store.document().typed().map(|typed| typed.text.clone()) else { return };
    match Version::read(&typed, &store.version().compiled) {
        Ok(version) => {
            store.set_typed(None);
            store.dispatch(Action::Edit(version));
        }
        Err(cause) => store.tell(format!("The text was not applied: {cause}")),
    }
}
