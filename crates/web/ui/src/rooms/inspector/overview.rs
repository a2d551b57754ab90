//! The whole scenario: each drone's verdict in a few words, the rules, and the settings.

use std::rc::Rc;

use reachbox_agent::{Property, Side};
use yew::prelude::*;

use super::room::Inspector;
use super::{fleet, guard, settings};
use crate::kit::handler::Handler;
use crate::kit::parts::fold;
use crate::rooms::editing::Edits;
use crate::rooms::focus::{Focus, Selection};
use crate::rooms::map::rectangle;
use crate::rooms::playback::Moment;

/// `invitation` goes under the scenario's description.
pub(crate) fn view(
    inspector: &Rc<Inspector>,
    moment: Moment<'_>,
    invitation: Option<Html>,
) -> Html {
    let editor = &inspector.editor;
    let add_unsafe = editor.on(|editor, _| {
        let when = vec!["x >= 5000".to_owned()];
        editor.edit_and_select(|scenario| scenario.add_region(Side::Inside, when));
    });
    let add_keep_in = inspector.on(|inspector, _| {
        let sight = inspector.map.camera().visible();
        let when = rectangle(sight.inflate(-sight.width() / 12.0, -sight.height() / 8.0).round());
        inspector.editor.edit_and_select(|scenario| scenario.add_region(Side::Outside, when));
    });
    let properties = &moment.session.plan().properties;
    html! {
        <div>
            <p id="description">{ editor.scenario().description.clone() }</p>
            { invitation }
            <h2>{ "Fleet: click a name or a verdict" }</h2>
            { fleet::view(inspector, moment) }
            { guard::stuck(moment) }
            <h2>{ "Rules" }</h2>
            { settings::safe_distance(editor) }
            { guard::switch(editor, None) }
            <ul id="regions" class="rows">{ for properties.iter().map(|property| rule(&inspector.focus, moment, property)) }</ul>
            <div class="buttons">
                <button id="add-unsafe" onclick={add_unsafe}>{ "+ Constraint" }</button>
                <button id="add-keep-in" onclick={add_keep_in}>{ "+ Keep-in region" }</button>
            </div>
            <>
                { fold("Network", settings::network(editor)) }
                { fold("Faults", inspector.fault_form.view()) }
                { fold("Verifier", settings::verifier(editor)) }
                { fold("Run", settings::run(editor)) }
                { fold("Generate a large fleet", inspector.fleet_form.view()) }
                { fold("What “safe” rests on", settings::premises()) }
            </>
        </div>
    }
}

fn rule(focus: &Rc<Focus>, moment: Moment<'_>, property: &Property) -> Html {
    let kind = match (property.unsafe_side(), property.cast.is_empty()) {
        (Side::Outside, _) => "keep in",
        (Side::Inside, true) => "unsafe",
        (Side::Inside, false) => "unsafe, global",
    };
    let has_warning = moment
        .session
        .plan()
        .warnings
        .iter()
        .any(|warning| warning.set.as_ref() == Some(&property.name));
    let selection = Selection::Region(property.name.clone());
    html! {
        <li key={property.name.clone()}>
            <button onclick={focus.on(move |focus, _| focus.select(selection.clone()))}>
                <span class="title">{ &property.name }</span>
                if has_warning {
                    <span class="warning">{ kind }{ ", with a warning" }</span>
                } else {
                    <span class="note">{ kind }</span>
                }
            </button>
        </li>
    }
}
