//! What the user must be told, over the map.

use reachbox_live::Status;
use yew::prelude::*;

use super::parts::{icon_button, icons};
use crate::browser::now_ms;
use crate::moment::Moment;
use crate::store::Store;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    html! {
        <>
            if let Some(notice) = &store.view().notice {
                <p id="notice" class="notice" role="alert">
                    <span>{ notice }</span>
                    { icon_button("Dismiss", icons::CLOSE, store.on_view(|view| view.notice = None)) }
                </p>
            }
            { withheld(store) }
            { warning(store, moment) }
            { sleep(store, moment) }
            { strain(store, moment) }
        </>
    }
}

fn withheld(store: &Store) -> Option<Html> {
    let source = store.view().withheld.clone()?;
    let words = format!(
        "{} was not opened, as the page hung or crashed when it was last open.",
        source.title
    );
    Some(html! {
        <p id="withheld" class="notice" role="alert">
            <span>{ words }</span>
            <button id="open-anyway" onclick={store.on(move |store, _| store.open(source.clone()))}>{ "Open it anyway" }</button>
            { icon_button("Leave it closed", icons::CLOSE, store.on_view(|view| view.withheld = None)) }
        </p>
    })
}

/// The first of the warnings that the user has not closed: about the sets, or about failed workers.
fn warning(store: &Store, moment: Moment<'_>) -> Option<Html> {
    let failure = moment.plan.members.iter().find_map(|member| match moment.status(member.id) {
        Status::Failed(reason) => Some(format!("A drone’s worker failed: {reason}.")),
        _ => None,
    });
    let of_sets = moment.plan.warnings.iter().map(|warning| warning.text.clone());
    let open = of_sets.chain(failure).filter(|text| !store.view().closed_warnings.contains(text));
    let open: Vec<_> = open.collect();
    let words = match open.len() {
        0 => return None,
        1 => open[0].clone(),
        count => format!("{}\nThis is the first of {count} warnings.", open[0]),
    };
    let close = store.on_view(move |view| view.closed_warnings.push(open[0].clone()));
    Some(html! {
        <p id="warning" class="notice" role="status">
            <span>{ words }</span>{ icon_button("Close this warning", icons::CLOSE, close) }
        </p>
    })
}

fn sleep(store: &Store, moment: Moment<'_>) -> Option<Html> {
    moment.session.has_slept().then(|| {
        html! {
            <p id="slept" class="notice" role="status">
                { "The computer or this tab slept, so the run is paused where it was." }
                <button id="resume" onclick={store.on(|store, _| store.play_or_pause())}>{ "Go on" }</button>
            </p>
        }
    })
}

/// Says so when the machine cannot keep up.
fn strain(store: &Store, moment: Moment<'_>) -> Option<Html> {
    let effect = match moment.session.lateness() {
        Some(_) => "drones are missing their checks",
        None => moment.session.has_slowed(now_ms()).then_some("the run has slowed down")?,
    };
    let offer = moment.session.slower_speed().map(|speed| {
        let onclick = store
            .on(move |store, _| store.drive(|session, now_ms| session.set_speed(now_ms, speed)));
        html! { <button id="slow-down" {onclick}>{ format!("Slow down to {speed}×") }</button> }
    });
    Some(html! {
        <p id="strain" class="notice" role="status">{ format!("This machine cannot keep up, so {effect}.") }{ offer }</p>
    })
}
