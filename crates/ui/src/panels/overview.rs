//! The whole scenario: each drone's verdict in a few words, the rules, and the settings.

use reachbox_agent::{Property, Side, Subject, Verdict};
use reachbox_live::{Standing, Status, Tone};
use reachbox_sim::Member;
use reachbox_sim::words::seconds;
use yew::prelude::*;

use super::parts::{agent_name, badge, tone_class};
use super::settings;
use crate::edits::Edits;
use crate::map::rectangle;
use crate::moment::{Moment, Outlook};
use crate::store::Store;
use crate::view::Selection;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let scenario = store.scenario();
    let add_unsafe = store.on(|store, _| {
        store.edit_and_select(|scenario| {
            scenario.add_region(Side::Inside, vec!["vx >= 30".to_owned()])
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
            <h2>{ "Drones" }</h2>
            <ul id="agents" class="rows">{ for moment.plan.members.iter().map(|m| drone(store, moment, m)) }</ul>
            <h2>{ "Rules" }</h2>
            { settings::safe_distance(store) }
            <ul id="regions" class="rows">{ for moment.plan.properties.iter().map(|p| rule(store, p)) }</ul>
            <div class="buttons">
                <button id="add-unsafe" onclick={add_unsafe}>{ "+ Constraint" }</button>
                <button id="add-keep-in" onclick={add_keep_in}>{ "+ Keep-in region" }</button>
            </div>
            { settings::view(store) }
        </div>
    }
}

fn drone(store: &Store, moment: Moment<'_>, member: &Member) -> Html {
    let (tone, words) = match (moment.status(member.id), moment.worst(member.id)) {
        (Status::Starting, _) => (Tone::Plain, "starting".to_owned()),
        (Status::Failed(_), _) => (Tone::Violated, "worker failed".to_owned()),
        (Status::Flying, None) => (Tone::Plain, "nothing to prove".to_owned()),
        (Status::Flying, Some(outlook)) => (outlook.tone(), brief(moment, outlook)),
    };
    let selection = Selection::Agent(member.name.clone());
    html! {
        <li key={member.name.clone()}>
            <button onclick={store.on_view(move |view| view.selection = selection.clone())}>
                { agent_name(store, &member.name) }
                <span class={classes!("verdict", tone_class(tone))}>{ badge(tone) }<span>{ words }</span></span>
            </button>
        </li>
    }
}

fn brief(moment: Moment<'_>, Outlook { subject, standing, violated }: Outlook<'_>) -> String {
    let name = moment.words().subject(subject);
    match (subject, standing) {
        (Subject::Collision { .. }, _) if violated => format!("too close to {name}"),
        _ if violated => format!("violates “{name}”"),
        (_, Standing::Safe(claim)) => {
            let held = matches!(claim.finding.verdict, Verdict::Safe { if_held: true, .. });
            format!(
                "safe for {}{}",
                seconds(claim.until - moment.at),
                if held { ", if held" } else { "" }
            )
        }
        (Subject::Collision { .. }, _) => format!("uncertain about {name}"),
        _ => format!("uncertain about “{name}”"),
    }
}

fn rule(store: &Store, property: &Property) -> Html {
    let kind = match (property.unsafe_side(), property.cast.is_empty()) {
        (Side::Outside, _) => "keep in",
        (Side::Inside, true) => "unsafe",
        (Side::Inside, false) => "unsafe, global",
    };
    let selection = Selection::Region(property.name.clone());
    html! {
        <li key={property.name.clone()}>
            <button onclick={store.on_view(move |view| view.selection = selection.clone())}>
                <span class="title">{ &property.name }</span><span class="note">{ kind }</span>
            </button>
        </li>
    }
}
