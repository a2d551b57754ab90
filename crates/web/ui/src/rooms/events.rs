//! The event log.

use std::rc::Rc;

use reachbox_agent::Span;
use reachbox_live::{Entry, Tone};
use yew::prelude::*;

use crate::kit::handler::Handler;
use crate::kit::parts::badge;
use crate::rooms::playback::Moment;
use crate::rooms::why::Why;

pub(crate) fn view(why: &Rc<Why>, moment: Moment<'_>) -> Html {
    let item = |entry: &Entry| {
        let clicked = entry.clone();
        let onclick = why.on(move |why, _| why.go_back_to(&clicked));
        html! { <li key={entry.number}><button class="event" title="Go back to this" {onclick}>{ line(entry) }</button></li> }
    };
    html! { <ol id="events">{ for moment.session.log().entries().rev().map(item) }</ol> }
}

pub(crate) fn latest(moment: Moment<'_>) -> Html {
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
