//! The card that leads through a lesson's steps.

use reachbox_live::Tone;
use reachbox_scenario::{BUILT_IN, Change};
use web_sys::Element;
use yew::prelude::*;

use super::header::BUILT_IN_SCENARIOS;
use super::parts::badge;
use crate::browser::find;
use crate::store::Store;

pub(super) fn view(store: &Store) -> Option<Html> {
    let scenario = store.scenario();
    let index = store.view().step.min(scenario.lesson.len().checked_sub(1)?);
    let step = &scenario.lesson[index];
    let go_to = |index| {
        store
            .on(move |store, _| store.change_view(|view| view.enter_step(&store.scenario(), index)))
    };
    let to_do = step.change.clone().filter(|change| !change.is_made_in(&scenario));
    let has_next = next_lesson(store).is_some() && !store.is_embedded();
    Some(html! {
        <section id="lesson" aria-label="Lesson">
            <h2>{ format!("{} ·\u{a0}{}/{}", scenario.name, index + 1, scenario.lesson.len()) }</h2>
            <p aria-live="polite">{ &step.text }</p>
            <div class="buttons">
                <button id="previous" aria-label="Previous step" disabled={index == 0} onclick={go_to(index.saturating_sub(1))}>{ "←" }</button>
                if let Some(change) = to_do {
                    <Spotlight key={index} name={change.key.rsplit('.').next().unwrap_or_default().to_owned()} />
                    <button id="do-it" onclick={store.on(move |store, _| apply(store, &change))}>{ "Do it for me" }</button>
                } else {
                    <button id="again" onclick={store.on(|store, _| store.reset())}>
                        { step.change.as_ref().map(|_| badge(Tone::Safe)) }{ "Run again" }
                    </button>
                }
                if index + 1 < scenario.lesson.len() {
                    <button id="next" class="primary" onclick={go_to(index + 1)}>{ "Next" }</button>
                } else if has_next {
                    <button id="next" class="primary" onclick={store.on(|store, _| open_next(store))}>{ "Next lesson" }</button>
                }
            </div>
        </section>
    })
}

/// Opens the built-in lesson after this one, or else the first.
pub(super) fn open_next(store: &Store) {
    let first = || BUILT_IN_SCENARIOS.iter().position(|scenario| !scenario.lesson.is_empty());
    next_lesson(store)
        .or_else(first)
        .into_iter()
        .for_each(|index| store.open_built_in(BUILT_IN[index]));
}

fn next_lesson(store: &Store) -> Option<usize> {
    let open = store.scenario();
    let this = BUILT_IN_SCENARIOS
        .iter()
        .position(|built_in| !open.lesson.is_empty() && built_in.name == open.name)?;
    Some(this + 1).filter(|&next| next < BUILT_IN.len())
}

fn apply(store: &Store, change: &Change) {
    let changed = change.applied_to(&store.scenario()).map_err(|error| error.to_string());
    match changed.and_then(|changed| store.edit(|scenario| *scenario = changed)) {
        Ok(()) => store.reset(),
        Err(cause) => store.tell(format!("That was not changed: {cause}")),
    }
}

#[derive(PartialEq, Properties)]
struct SpotlightProps {
    /// The scenario key whose field is wanted.
    name: String,
}

/// Unfolds a field, scrolls to it and marks it, for as long as this is on the page.
#[component]
fn Spotlight(SpotlightProps { name }: &SpotlightProps) -> Html {
    use_effect_with(name.clone(), |name| {
        let field = find::<Element>(&format!("aside .field:has([name='{name}'])"));
        if let Some(field) = &field {
            field.closest("details").ok().flatten().map(|fold| fold.set_attribute("open", ""));
            field.set_attribute("data-spotlight", "").ok();
            field.scroll_into_view_with_bool(false);
        }
        move || drop(field.map(|field| field.remove_attribute("data-spotlight")))
    });
    Html::default()
}
