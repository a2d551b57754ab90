//! The switch for the guard, of one agent or of the whole fleet.

use reachbox_scenario::{AgentSpec, BUILT_IN_MODELS};
use yew::prelude::*;

use crate::store::Store;

/// With no name, it switches every agent that can be guarded.
pub(super) fn switch(store: &Store, name: Option<&str>) -> Html {
    let (only, scenario) = (name.map(str::to_owned), store.scenario());
    let is_meant = move |agent: &AgentSpec| {
        only.as_ref().map_or(BUILT_IN_MODELS.contains(&&*agent.model), |name| agent.name == *name)
    };
    let checked = scenario
        .agents
        .iter()
        .filter(|agent| is_meant(agent))
        .map(|agent| agent.guard)
        .min()
        .unwrap_or(false);
    let onchange = store.on(move |store, _| {
        let selection = store.view().selection.clone();
        store.edit_and_select(|scenario| {
            scenario
                .agents
                .iter_mut()
                .filter(|agent| is_meant(agent))
                .for_each(|agent| agent.guard = !checked);
            selection
        });
    });
    html! {
        <div class="field">
            <label>{ "Guard: move only if able to stop" }<input type="checkbox" name="guard" {checked} {onchange} /></label>
        </div>
    }
}
