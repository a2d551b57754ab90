//! The event log.

use reachbox_agent::Span;
use reachbox_live::{Entry, Tone};
use yew::prelude::*;

use super::parts::badge;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Why;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let item = |entry: &Entry| {
        let (at, why) = (entry.at, entry.grounds.clone().map(Why::Logged));
        let onclick = store.on(move |store, _| {
            store.look_at(at);
            store.change_view(|view| view.why = why.clone());
        });
        html! { <li key={entry.number}><button class="event" title="Go back to this" {onclick}>{ line(entry) }</button></li> }
    };
    html! { <ol id="events">{ for moment.session.log().entries().rev().map(item) }</ol> }
}

pub(super) fn latest(moment: Moment<'_>) -> Html {
    let shown = moment.session.log().entries().rfind(|entry| entry.at <= moment.at);
    // Old news would read as a verdict that still stands.
    let shown = shown.filter(|entry| {
        entry.tone == Tone::Violated || moment.at < entry.at + Span::from_secs(4.0)
    });
    html! { <p id="latest" class="event" role="status">{ shown.map(line) }</p> }
}

fn line(entry: &Entry) -> Html {
    html! {
        <>
            <time>{ format!("{:.2} s", entry.at.secs()) }</time>
            { badge(entry.tone) }
            <span>{ &entry.text }</span>
        </>
    }
}
