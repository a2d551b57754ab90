//! Beside the map: the thing that is selected, or else the whole scenario.

use yew::prelude::*;

use super::{agent, lesson, overview, region, why};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Option<Html> {
    let selection = store.view().selection.clone();
    let selected = || match &selection {
        Selection::Nothing => None,
        Selection::Agent(name) | Selection::Waypoint(name, _) => agent::view(store, moment, name),
        Selection::Region(name) => region::view(store, moment, name),
    };
    let back = |label: &str, onclick| html! { <button id="back" class="link" {onclick}>{ label }</button> };
    let detail = why::view(store, moment)
        .map(|why| (back("← Back", store.on_view(|view| view.why = None)), why))
        .or_else(|| {
            let to_all = store.on_view(|view| view.select(Selection::Nothing));
            Some((back("← All drones and rules", to_all), selected()?))
        });
    let lesson = lesson::view(store);
    // An embedded page gives its room to the map until there is something to say.
    (!store.is_embedded() || detail.is_some() || lesson.is_some()).then(|| {
        html! {
            <aside aria-label="Scenario">
                { lesson }
                <div class="inspector">
                    if let Some((back, detail)) = detail {
                        { back }{ detail }
                    } else {
                        { overview::view(store, moment) }
                    }
                </div>
            </aside>
        }
    })
}
