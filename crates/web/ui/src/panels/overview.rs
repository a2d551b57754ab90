//! The whole scenario: each drone's verdict in a few words, the rules, and the settings.

use reachbox_agent::{Property, Side};
use reachbox_live::{Status, Tone};
use reachbox_sim::Member;

use yew::prelude::*;

use super::parts::{agent_name, badge, tone_class};
use super::{crowd, guard, lesson, settings, verdict};
use crate::edits::Edits;
use crate::map::rectangle;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let scenario = store.scenario();
    let add_unsafe = store.on(|store, _| {
        store.edit_and_select(|scenario| {
            scenario.add_region(Side::Inside, vec!["x >= 5000".to_owned()])
        });
    });
    let add_keep_in = store.on(|store, _| {
        let sight = store.view().camera.visible();
        let when = rectangle(sight.inflate(-sight.width() / 12.0, -sight.height() / 8.0).round());
        store.edit_and_select(|scenario| scenario.add_region(Side::Outside, when));
    });
    html! {
        <div>
            <p id="description">{ &scenario.description }</p>
            if scenario.lesson.is_empty() && !store.is_embedded() {
                <button id="learn" class="link" onclick={store.on(|store, _| lesson::open_next(store))}>{ "New here? Start the lessons →" }</button>
            }
            <h2>{ "Fleet: click a name or a verdict" }</h2>
            if moment.is_crowded() {
                { crowd::view(store, moment) }
            } else {
                <ul id="agents" class="rows">{ for moment.plan.members.iter().map(|m| drone(store, moment, m)) }</ul>
            }
            <h2>{ "Rules" }</h2>
            { settings::safe_distance(store) }
            { guard::switch(store, None) }
            <ul id="regions" class="rows">{ for moment.session.plan().properties.iter().map(|p| rule(store, moment, p)) }</ul>
            <div class="buttons">
                <button id="add-unsafe" onclick={add_unsafe}>{ "+ Constraint" }</button>
                <button id="add-keep-in" onclick={add_keep_in}>{ "+ Keep-in region" }</button>
            </div>
            { settings::view(store, moment) }
        </div>
    }
}

pub(super) fn drone(store: &Store, moment: Moment<'_>, member: &Member) -> Html {
    let state = |tone, words: &str| html! { <span class={classes!("verdict", tone_class(tone))}>{ badge(tone) }{ words }</span> };
    let verdict = match (moment.status(member.id), moment.worst(member.id)) {
        (Status::Starting | Status::Joined, _) => state(Tone::Plain, "starting"),
        (Status::Failed(_), _) => state(Tone::Violated, "worker failed"),
        (Status::Flying, _) if member.is_down(moment.at) => state(Tone::Violated, "verifier down"),
        (Status::Flying, None) => state(Tone::Plain, "nothing to prove"),
        (Status::Flying, Some(outlook)) => verdict::brief(store, moment, member, outlook),
    };
    let selection = Selection::Agent(member.name.clone());
    html! {
        <li key={member.name.clone()}>
            <button onclick={store.on_view(move |view| view.select(selection.clone()))}>{ agent_name(store, &member.name) }</button>
            { verdict }
        </li>
    }
}

fn rule(store: &Store, moment: Moment<'_>, property: &Property) -> Html {
    let kind = match (property.unsafe_side(), property.cast.is_empty()) {
        (Side::Outside, _) => "keep in",
        (Side::Inside, true) => "unsafe",
        (Side::Inside, false) => "unsafe, global",
    };
    let has_warning =
        moment.session.plan().warnings.iter().any(|warning| warning.set == property.name);
    let selection = Selection::Region(property.name.clone());
    html! {
        <li key={property.name.clone()}>
            <button onclick={store.on_view(move |view| view.select(selection.clone()))}>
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
