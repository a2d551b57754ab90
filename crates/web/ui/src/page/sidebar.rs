//! Beside the map: a card, such as a lesson's, and under it a verdict's reasons, the selection, or the whole scenario.

use yew::prelude::*;

use super::rooms::Rooms;
use crate::kit::handler::Handler;
use crate::platform::browser::is_embedded;
use crate::platform::later::later;
use crate::rooms::focus::Selection;
use crate::rooms::inspector::{agent, fleet, overview, region};
use crate::rooms::modes::Mode;
use crate::rooms::playback::Moment;
use crate::rooms::why::explanation;
use crate::rooms::{lessons, presenter};

pub(super) fn view(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    let lesson = || lessons::card::view(&rooms.lessons, &rooms.opener, moment);
    let contents = match rooms.modes.current() {
        Mode::Lesson => vec![lesson()],
        Mode::Presenter if rooms.editor.scenario().challenge.is_some() => {
            vec![rooms.marking.card(moment)]
        }
        Mode::Presenter => {
            let verdicts =
                reasons(rooms, moment).unwrap_or_else(|| fleet::view(&rooms.inspector, moment));
            vec![Some(later(|| presenter::card(&rooms.editor, moment, verdicts)))]
        }
        Mode::Sandbox => {
            let card = rooms.briefing.card().or_else(lesson);
            let challenge = rooms.marking.card(moment);
            let detail = reasons(rooms, moment).or_else(|| selected(rooms, moment));
            // An embedded page gives its room to the map until there is something to say.
            if is_embedded() && [&card, &challenge, &detail].iter().all(|part| part.is_none()) {
                return None;
            }
            let detail = detail
                .unwrap_or_else(|| whole(rooms, moment, card.is_none() && challenge.is_none()));
            vec![card, challenge, Some(html! { <div class="inspector">{ detail }</div> })]
        }
    };
    Some(
        html! { <aside aria-label="Scenario">{ for contents.into_iter().map(Option::unwrap_or_default) }</aside> },
    )
}

fn whole(rooms: &Rooms, moment: Moment<'_>, invites: bool) -> Html {
    let briefing = rooms.briefing.offer().filter(|_| moment.plan.has_height());
    let invitation = || lessons::card::invitation(&rooms.opener).filter(|_| invites);
    overview::view(&rooms.inspector, moment, briefing.or_else(invitation))
}

fn reasons(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    rooms.focus.question()?;
    let reasons = later(|| explanation::view(&rooms.why, moment))?;
    Some(under_link("← Back", rooms.focus.on(|focus, _| focus.ask(None)), reasons))
}

fn selected(rooms: &Rooms, moment: Moment<'_>) -> Option<Html> {
    let detail = match rooms.focus.selection() {
        Selection::Nothing => return None,
        Selection::Agent(name) | Selection::Waypoint(name, _) => {
            later(|| agent::view(&rooms.inspector, moment, &name))?
        }
        Selection::Region(name) => later(|| region::view(&rooms.inspector, moment, &name))?,
    };
    let back = rooms.focus.on(|focus, _| focus.select(Selection::Nothing));
    Some(under_link("← All drones and rules", back, detail))
}

fn under_link(label: &str, onclick: Callback<MouseEvent>, detail: Html) -> Html {
    html! { <><button id="back" class="link" {onclick}>{ label }</button>{ detail }</> }
}
