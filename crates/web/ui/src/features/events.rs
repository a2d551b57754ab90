//! The event log.

use std::rc::Rc;

use reachbox_agent::Span;
use reachbox_live::{Entry, Line, Tone};
use yew::prelude::*;

use crate::features::playback::Moment;
use crate::features::why::Why;
use crate::kit::handler::Handler;
use crate::kit::parts::badge;

pub(crate) fn view(why: &Rc<Why>, moment: Moment<'_>) -> Html {
    let item = |Line { entry, count, last_at }| {
        let number = entry.number;
        let onclick = why.on(move |why, _| why.go_to_entry(number));
        html! {
            <li key={number}>
                <button class="event" title="Go back to this" {onclick}>
                    { told(moment, entry) }
                    if count > 1 {
                        <span class="repeats">{ format!("{count} times, until {:.1} s", last_at.secs()) }</span>
                    }
                </button>
            </li>
        }
    };
    html! { <ol id="events">{ for moment.session.log().lines().into_iter().rev().map(item) }</ol> }
}

pub(crate) fn latest(moment: Moment<'_>) -> Html {
    let shown = moment.session.log().entries().rfind(|entry| entry.at <= moment.at);
    // Old news would read as a verdict that still stands.
    let shown = shown.filter(|entry| {
        entry.tone == Tone::Violated || moment.at < entry.at + Span::from_secs(4.0)
    });
    html! { <p id="latest" class="event" role="status">{ shown.map(|entry| told(moment, entry)) }</p> }
}

fn told(moment: Moment<'_>, entry: &Entry) -> Html {
    html! {
        <>
            <time>{ format!("{:.2} s", entry.at.secs()) }</time>
            { badge(entry.tone) }
            <span>{ moment.sentence(&entry.tagged) }</span>
        </>
    }
}
