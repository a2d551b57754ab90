//! Beside the map: the lesson or the briefing, and under it a verdict's reasons, the selection, or the whole scenario.

use yew::prelude::*;

use super::rooms::Rooms;
use crate::kit::handler::Handler;
use crate::platform::browser::is_embedded;
use crate::rooms::focus::Selection;
use crate::rooms::inspector::{agent, overview, region};
use crate::rooms::playback::Moment;
use crate::rooms::why::explanation;

pub(super) fn view(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    let card = rooms.briefing.card().or_else(|| rooms.lessons.card());
    let detail = reasons(rooms, moment).or_else(|| selected(rooms, moment));
    // An embedded page gives its room to the map until there is something to say.
    if is_embedded() && detail.is_none() && card.is_none() {
        return None;
    }
    let briefing = || rooms.briefing.offer().filter(|_| moment.plan.has_height());
    let overview = || {
        overview::view(&rooms.inspector, moment, briefing().or_else(|| rooms.lessons.invitation()))
    };
    Some(html! {
        <aside aria-label="Scenario">
            { card }
            <div class="inspector">{ detail.unwrap_or_else(overview) }</div>
        </aside>
    })
}

fn reasons(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    let reasons = explanation::view(&rooms.why, moment)?;
    Some(under_link("← Back", rooms.focus.on(|focus, _| focus.ask(None)), reasons))
}

fn selected(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    let detail = match rooms.focus.selection() {
        Selection::Nothing => return None,
        Selection::Agent(name) | Selection::Waypoint(name, _) => {
            agent::view(&rooms.inspector, moment, &name)?
        }
        Selection::Region(name) => region::view(&rooms.inspector, moment, &name)?,
    };
    let back = rooms.focus.on(|focus, _| focus.select(Selection::Nothing));
    Some(under_link("← All drones and rules", back, detail))
}

fn under_link(label: &str, onclick: Callback<MouseEvent>, detail: Html) -> Html {
    html! { <><button id="back" class="link" {onclick}>{ label }</button>{ detail }</> }
}
