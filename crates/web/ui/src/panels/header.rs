//! The bar at the top: which scenario is open, and what can be done with it.

use std::sync::LazyLock;

use reachbox_scenario::{BUILT_IN, Scenario};
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::choice::Choice;
use super::parts::{icon, icons};
use crate::browser::find;
use crate::document::Action;
use crate::export::{self, Format};
use crate::store::Store;
use crate::view::Dialog;

/// In the order of [`BUILT_IN`].
pub(super) static BUILT_IN_SCENARIOS: LazyLock<Vec<Scenario>> = LazyLock::new(|| {
    BUILT_IN.iter().filter_map(|entry| Scenario::parse(entry.text).ok()).collect()
});

pub(crate) fn view(store: &Store) -> Html {
    if store.is_embedded() {
        return html! { <header class="unseen"><h1>{ "Reachbox" }</h1></header> };
    }
    let document = store.document();
    let history = |label: &'static str, path, possible: bool, action: fn() -> Action| {
        let onclick = store.on(move |store, _| store.dispatch(action()));
        html! { <button class="square" aria-label={label} title={label} disabled={!possible} {onclick}>{ icon(path) }</button> }
    };
    let open = store.on(|store, event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().inspect(|files| store.open_files(files));
        // Or choosing the same file again would not count as a change.
        input.set_value("");
    });
    let show = |dialog| store.on_view(move |view| view.dialog = Some(dialog));
    html! {
        <header>
            <h1>{ "Reachbox" }</h1>
            <label class="inline"><span class="unseen">{ "Scenario" }</span>{ scenarios(store) }</label>
            <div class="actions">
                { history("Undo", icons::UNDO, document.can_undo(), || Action::Undo) }
                { history("Redo", icons::REDO, document.can_redo(), || Action::Redo) }
                <input id="file" type="file" multiple=true hidden=true onchange={open} />
                <button id="open" title="A scenario, or waypoints in CSV, GPX, QGroundControl or StarL files" onclick={|_| find::<HtmlElement>("#file").into_iter().for_each(|input| input.click())}>{ "Open" }</button>
                <button id="save" onclick={store.on(|store, _| export::save(store, Format::Scenario))}>{ "Save" }</button>
                <button id="share" onclick={show(Dialog::Share)}>{ "Share" }</button>
                <button id="help" onclick={show(Dialog::Help)}>{ "Help" }</button>
            </div>
        </header>
    }
}

/// Built-in scenarios, lessons, autosaves, and last the open scenario if it is none of those.
fn scenarios(store: &Store) -> Html {
    let (open, autosaves) = (store.document().current.clone(), store.autosaves().clone());
    let mut lessons = 0;
    let built_in = BUILT_IN_SCENARIOS.iter().map(|scenario| {
        lessons += usize::from(!scenario.lesson.is_empty());
        if scenario.lesson.is_empty() {
            scenario.name.clone()
        } else {
            format!("Lesson {lessons}: {}", scenario.name)
        }
    });
    let mut options: Vec<_> = built_in
        .chain(autosaves.iter().map(|listed| listed.label.clone()))
        .map(AttrValue::from)
        .collect();
    let key = open.autosave.borrow().as_ref().map(|autosave| autosave.key.clone());
    let chosen = (autosaves.iter().position(|listed| Some(&listed.key) == key.as_ref()))
        .map(|index| BUILT_IN.len() + index)
        .or_else(|| BUILT_IN_SCENARIOS.iter().position(|built_in| *built_in == *open.scenario))
        .unwrap_or_else(|| {
            options.push(open.scenario.name.clone().into());
            options.len() - 1
        });
    let choose = store.on(move |store, index: usize| match index.checked_sub(BUILT_IN.len()) {
        None => store.open_built_in(BUILT_IN[index]),
        Some(index) => {
            autosaves.get(index).into_iter().for_each(|listed| store.open_autosave(&listed.key))
        }
    });
    html! { <Choice name="scenario" {options} {chosen} {choose} /> }
}
