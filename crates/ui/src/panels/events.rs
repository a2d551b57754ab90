//! The event log.

use reachbox_live::Entry;
use yew::prelude::*;

use super::parts::{badge, tone_class};
use crate::moment::Moment;

pub(super) fn view(moment: Moment<'_>) -> Html {
    html! {
        <ol id="events">
            for entry in moment.session.log().entries().rev() {
                <li key={entry.number} class={classes!("event", tone_class(entry.tone))}>{ line(entry) }</li>
            }
        </ol>
    }
}

pub(super) fn latest(moment: Moment<'_>) -> Html {
    let latest = moment.session.log().entries().next_back();
    html! { <p id="latest" class="event">{ latest.map(line) }</p> }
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
