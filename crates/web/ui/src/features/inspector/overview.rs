//! The whole scenario: each drone's verdict in a few words, the rules, and the settings.

use std::rc::Rc;

use reachbox_agent::{Property, Side};
use reachbox_sim::Stuck;
use yew::prelude::*;

use super::state::Inspector;
use super::{about, fleet};
use crate::features::editing::Edits;
use crate::features::editing::controls::{self, EVERYONE, Sliding};
use crate::features::focus::{Focus, Selection};
use crate::features::map::rectangle;
use crate::features::playback::Moment;
use crate::kit::handler::Handler;
use crate::kit::parts::fold;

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
    let scenario = editor.scenario();
    let has_height = moment.session.plan().has_height() || scenario.vertical_separation.is_some();
    let spacing = &["safe_distance", "vertical_separation"][..=usize::from(has_height)];
    let settings = |key| controls::of(editor, None, &[key], Sliding::Usual);
    // A challenge's card has its description.
    let description = scenario.challenge.is_none().then(|| moment.prose(&scenario.description));
    html! {
        <div>
            <p id="description">{ description }</p>
            { invitation }
            <h2>{ "Fleet: click a name or a verdict" }</h2>
            { fleet::view(inspector, moment) }
            { stuck(moment) }
            <h2>{ "Rules" }</h2>
            { controls::of(editor, None, spacing, Sliding::Never) }
            { controls::of(editor, Some(EVERYONE), &["guard"], Sliding::Never) }
            <ul id="regions" class="rows">{ for properties.iter().map(|property| rule(&inspector.focus, moment, property)) }</ul>
            <div class="buttons">
                <button id="add-unsafe" onclick={add_unsafe}>{ "+ Constraint" }</button>
                <button id="add-keep-in" onclick={add_keep_in}>{ "+ Keep-in region" }</button>
            </div>
            <>
                { fold("Title and description", about::title(editor)) }
                { fold("Network", settings("network")) }
                { fold("Faults", inspector.fault_form.view()) }
                { fold("Verifier", settings("verifier")) }
                { fold("Run", settings("duration_s")) }
                { fold("Generate a large fleet", inspector.fleet_form.view()) }
                { fold("What “safe” rests on", about::premises()) }
            </>
        </div>
    }
}

fn stuck(moment: Moment<'_>) -> Option<Html> {
    let counts =
        Stuck::among(moment.session.highlights()).in_words().filter(|_| !moment.is_past)?;
    Some(html! { <p id="stuck" class="warning">{ format!("Stuck: {counts}.") }</p> })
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
