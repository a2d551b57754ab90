//! What floats over the map: tools, zoom, hints and the legend.

use reachbox_live::Tone;
use yew::prelude::*;

use super::notices;
use super::parts::{agent_name, badge, checkbox, icon_button, icons, key};
use crate::moment::Moment;
use crate::shortcuts;
use crate::store::Store;
use crate::view::{Tool, View};

const TOOLS: [(Tool, &str, &str); 4] = [
    (Tool::Select, "select", "Select"),
    (Tool::Drone, "drone", "+ Drone"),
    (Tool::Waypoint, "waypoint", "+ Waypoint"),
    (Tool::Region, "region", "+ Unsafe region"),
];

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let view = store.view();
    let zoom = |factor| store.on_view(move |view| view.camera.zoom(factor, view.camera.centre()));
    let viewing = viewpoint(store, moment);
    let hint = if store.is_reading() {
        Some("Reading a long file…".to_owned())
    } else if store.is_saving() {
        Some("Saving…".to_owned())
    } else if moment.session.is_starting() {
        let (started, all) = (moment.session.workers_started(), moment.plan.members.len());
        Some(format!("Starting a worker for each drone: {started} of {all}"))
    } else {
        hint(&view)
    };
    html! {
        <>
            <div class="tools" hidden={store.is_embedded() || viewing.is_some()} role="group" aria-label="Map tools">
                for (tool, id, label) in TOOLS {
                    <button id={format!("tool-{id}")} aria-pressed={(view.tool == tool).to_string()}
                        onclick={store.on_view(move |view| view.tool = tool)}>{ label }</button>
                }
            </div>
            { viewing }
            <div class="zoom" role="group" aria-label="Zoom">
                { icon_button("Zoom out", icons::MINUS, zoom(1.0 / 1.5)) }
                { icon_button("Zoom in", icons::PLUS, zoom(1.5)) }
                { icon_button("Show everything", icons::FIT, store.on(|store, _| shortcuts::fit(store))) }
            </div>
            <div class="messages">
                { notices::view(store, moment) }
                if let Some(hint) = hint {
                    <p class="hint" role="status">{ hint }</p>
                }
            </div>
            { legend(moment, &view) }
        </>
    }
}

fn hint(view: &View) -> Option<String> {
    Some(match (view.tool, view.selection.agent()) {
        (Tool::Select, _) if view.past.is_some() => {
            "This is the past. Play or edit, and the run goes on from here.".to_owned()
        }
        (Tool::Select, _) => return None,
        (Tool::Drone, _) => "Click the map to place a drone.".to_owned(),
        (Tool::Waypoint, None) => "First pick the drone whose route you want to extend.".to_owned(),
        (Tool::Waypoint, Some(name)) => {
            format!("Click the map to add waypoints for {name}. Choose Select when done.")
        }
        (Tool::Region, _) => "Drag on the map to draw an unsafe region.".to_owned(),
    })
}

/// Whose view this is, and what its clock reads.
fn viewpoint(store: &Store, moment: Moment<'_>) -> Option<Html> {
    let view = store.view();
    let viewer = moment.member(view.viewpoint.as_deref()?)?;
    let (reading, bound) =
        (viewer.clock_at(moment.at).read(moment.at).secs(), viewer.clock.bound.ms());
    let peers =
        moment.plan.members.iter().filter(|peer| peer.id != viewer.id && !moment.is_crowded());
    let unheard = peers.filter(|peer| moment.sets(viewer.id, peer.id).next().is_none());
    let unheard: Vec<_> = unheard.map(|peer| &*peer.name).collect();
    Some(html! {
        <div id="viewpoint">
            <span>
                { "What " }{ agent_name(store, &viewer.name) }{ format!(" knows. Its clock: {reading:.3} s ± {bound} ms.") }
                { moment.is_crowded().then_some(" Its nearest peers are shown.") }
                { (!unheard.is_empty()).then(|| format!(" Nothing from {} yet.", unheard.join(", "))) }
            </span>
            { checkbox("truth", "True places", !view.hide_truth, store.on_view(|view| view.hide_truth ^= true)) }
            { icon_button("Stop viewing as this drone", icons::CLOSE, store.on_view(|view| view.viewpoint = None)) }
        </div>
    })
}

fn legend(moment: Moment<'_>, view: &View) -> Html {
    let horizon = moment.plan.longest_horizon();
    let within = match moment.plan.members.iter().all(|member| member.horizon == horizon) {
        true => format!("could be here within {} s", horizon.secs()),
        false => "could be here within its horizon".to_owned(),
    };
    let viewing = view.viewpoint.as_deref().and_then(|name| moment.member(name)).is_some();
    html! {
        <ul class="legend" aria-label="Legend">
            { key("key-set", &within) }
            { (viewing && !view.hide_truth).then(|| key("key-ghost", "where it truly is")) }
            { (!viewing && moment.plan.members.len() > 1).then(|| key("key-ring", "rings must not touch")) }
            { (!viewing && moment.plan.members.iter().any(|member| member.guard)).then(|| key("key-guarding", "guard acts")) }
            <li>{ badge(Tone::Safe) }{ "proved safe" }</li>
            <li>{ badge(Tone::Uncertain) }{ "uncertain" }</li>
            if !viewing {
                <li>{ badge(Tone::Violated) }{ "violated" }</li>
            }
        </ul>
    }
}
