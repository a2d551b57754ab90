//! The switch for the guard, of one agent or of the whole fleet, and a count of who is stuck.

use std::rc::Rc;

use reachbox_agent::vehicle_kind;
use reachbox_scenario::AgentSpec;
use reachbox_sim::Stuck;
use yew::prelude::*;

use crate::kit::handler::Handler;
use crate::rooms::editing::Editor;
use crate::rooms::playback::Moment;

/// With no name, it switches every agent that can be guarded.
pub(super) fn switch(editor: &Rc<Editor>, name: Option<&str>) -> Html {
    let only = name.map(str::to_owned);
    let is_meant = move |agent: &AgentSpec| match &only {
        Some(name) => agent.name == *name,
        None => vehicle_kind(&agent.model).is_some(),
    };
    let scenario = editor.scenario();
    let guards = scenario.agents.iter().filter(|agent| is_meant(agent)).map(|agent| agent.guard);
    let checked = guards.min().unwrap_or(false);
    let onchange = editor.on(move |editor, _| {
        editor.edit_or_tell(|scenario| {
            for agent in scenario.agents.iter_mut().filter(|agent| is_meant(agent)) {
                agent.guard = !checked;
            }
        });
    });
    html! {
        <div class="field">
            <label>{ "Guard: move only if able to stop" }<input type="checkbox" name="guard" {checked} {onchange} /></label>
        </div>
    }
}

pub(super) fn stuck(moment: Moment<'_>) -> Option<Html> {
    let counts =
        Stuck::among(moment.session.highlights()).in_words().filter(|_| !moment.is_past)?;
    Some(html! { <p id="stuck" class="warning">{ format!("Stuck: {counts}.") }</p> })
}
