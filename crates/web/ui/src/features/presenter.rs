//! The presenter's card: the title, the verdicts, and only the sliders that were chosen.

use std::rc::Rc;

use reachbox_scenario::SettingName;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::editing::controls::{self, EVERYONE};
use crate::features::playback::Moment;
use crate::features::setting;
use crate::kit::handler::Handler;
use crate::kit::parts::{checkbox, fold, paragraph};

/// In a larger fleet, an agent's settings are offered only for all at once.
const MOST_NAMED: usize = 4;

pub(crate) fn card(editor: &Rc<Editor>, moment: Moment<'_>, verdicts: Html) -> Html {
    let scenario = editor.scenario();
    let sliders = scenario.sliders.iter().map(|slider| setting::view(editor, moment, slider, None));
    let named = scenario
        .agents
        .iter()
        .map(|agent| &*agent.name)
        .filter(|_| scenario.agents.len() <= MOST_NAMED);
    let agents: Vec<_> = [EVERYONE].into_iter().chain(named).collect();
    let choice = |(name, label): (SettingName, &str)| {
        let label = match name.agent.as_deref() {
            None => label.to_owned(),
            Some(EVERYONE) => format!("Every drone: {label}"),
            Some(agent) => format!("{agent}: {label}"),
        };
        let is_chosen = scenario.sliders.contains(&name);
        checkbox("slider", &label, is_chosen, editor.on(move |editor, _| toggle(editor, &name)))
    };
    html! {
        <section id="presenter" aria-label="Presenter’s view">
            <h2 class="title">{ &scenario.name }</h2>
            { paragraph("", moment.prose(&scenario.description)) }
            { sliders.collect::<Html>() }
            { fold("Choose sliders", controls::choices(&agents).into_iter().map(choice).collect()) }
            { verdicts }
        </section>
    }
}

fn toggle(editor: &Editor, name: &SettingName) {
    editor.edit_or_tell(|scenario| {
        match scenario.sliders.iter().position(|slider| slider == name) {
            Some(index) => _ = scenario.sliders.remove(index),
            None => scenario.sliders.push(name.clone()),
        }
    });
}
