//! Beside the map: a card, such as a lesson's, and under it a verdict's reasons, the selection, or the whole scenario.

use yew::prelude::*;

use super::features::Features;
use crate::features::focus::Selection;
use crate::features::inspector::{agent, fleet, overview, region};
use crate::features::modes::Mode;
use crate::features::playback::Moment;
use crate::features::why::explanation;
use crate::features::{lessons, presenter};
use crate::kit::handler::Handler;
use crate::platform::browser::is_embedded;
use crate::platform::later::later;

pub(super) fn view(features: &Features, moment: Moment<'_>) -> Option<Html> {
    let lesson = || lessons::card::view(&features.lessons, &features.opener, moment);
    let contents = match features.modes.current() {
        Mode::Lesson => vec![lesson()],
        Mode::Presenter if features.editor.scenario().challenge.is_some() => {
            vec![features.marking.card(moment)]
        }
        Mode::Presenter => {
            let verdicts = reasons(features, moment)
                .unwrap_or_else(|| fleet::view(&features.inspector, moment));
            vec![Some(later(|| presenter::card(&features.editor, moment, verdicts)))]
        }
        Mode::Sandbox => {
            let card = features.briefing.card().or_else(lesson);
            let challenge = features.marking.card(moment);
            let detail = reasons(features, moment).or_else(|| selected(features, moment));
            // An embedded page gives its room to the map until there is something to say.
            if is_embedded() && [&card, &challenge, &detail].iter().all(|part| part.is_none()) {
                return None;
            }
            let detail = detail
                .unwrap_or_else(|| whole(features, moment, card.is_none() && challenge.is_none()));
            vec![card, challenge, Some(html! { <div class="inspector">{ detail }</div> })]
        }
    };
    Some(
        html! { <aside aria-label="Scenario">{ for contents.into_iter().map(Option::unwrap_or_default) }</aside> },
    )
}

fn whole(features: &Features, moment: Moment<'_>, invites: bool) -> Html {
    let briefing = features.briefing.offer().filter(|_| moment.plan.has_height());
    let invitation = || lessons::card::invitation(&features.opener).filter(|_| invites);
    overview::view(&features.inspector, moment, briefing.or_else(invitation))
}

fn reasons(features: &Features, moment: Moment<'_>) -> Option<Html> {
    features.focus.question()?;
    let reasons = later(|| explanation::view(&features.why, moment))?;
    Some(under_link("← Back", features.focus.on(|focus, _| focus.ask(None)), reasons))
}

fn selected(features: &Features, moment: Moment<'_>) -> Option<Html> {
    let detail = match features.focus.selection() {
        Selection::Nothing => return None,
        Selection::Agent(name) | Selection::Waypoint(name, _) => {
            later(|| agent::view(&features.inspector, moment, &name))?
        }
        Selection::Region(name) => later(|| region::view(&features.inspector, moment, &name))?,
    };
    let back = features.focus.on(|focus, _| focus.select(Selection::Nothing));
    Some(under_link("← All drones and rules", back, detail))
}

fn under_link(label: &str, onclick: Callback<MouseEvent>, detail: Html) -> Html {
    html! { <><button id="back" class="link" {onclick}>{ label }</button>{ detail }</> }
}
