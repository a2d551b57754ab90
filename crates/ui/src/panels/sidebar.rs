//! Beside the map: the thing that is selected, or else the whole scenario.

use yew::prelude::*;

use super::{agent, overview, region};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let selection = store.view().selection.clone();
    let selected = match &selection {
        Selection::Nothing => None,
        Selection::Agent(name) | Selection::Waypoint(name, _) => agent::view(store, moment, name),
        Selection::Region(name) => region::view(store, moment, name),
    };
    html! {
        <aside aria-label="Scenario">
            if let Some(selected) = selected {
                <button id="back" class="link" onclick={store.on_view(|view| view.selection = Selection::Nothing)}>
                    { "← All drones and rules" }
                </button>
                { selected }
            } else {
                { overview::view(store, moment) }
            }
        </aside>
    }
}
