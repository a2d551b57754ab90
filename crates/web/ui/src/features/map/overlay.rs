//! What floats over the map: tools, zoom, hints and the legend.

use std::rc::Rc;

use reachbox_live::Tone;
use reachbox_sim::Member;
use yew::prelude::*;

use super::state::{Map, Tool};
use crate::features::playback::Moment;
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, checkbox, icon_button, icons, key};
use crate::platform::browser::{is_embedded, now_ms};

const TOOLS: [(Tool, &str, &str); 4] = [
    (Tool::Select, "select", "Select"),
    (Tool::Drone, "drone", "+ Drone"),
    (Tool::Waypoint, "waypoint", "+ Waypoint"),
    (Tool::Region, "region", "+ Unsafe region"),
];

/// `busy_with` says what the page is waiting for, if anything, in place of a hint.
pub(crate) fn view(
    map: &Rc<Map>,
    moment: Moment<'_>,
    notices: Html,
    busy_with: Option<String>,
) -> Html {
    let viewer = map.focus.viewpoint().and_then(|name| moment.member(&name));
    let zoom = |factor| map.on(move |map, _| map.zoom(factor));
    html! {
        <>
            <div class="tools" hidden={is_embedded() || viewer.is_some()} role="group" aria-label="Map tools">
                for (tool, id, label) in TOOLS {
                    <button id={format!("tool-{id}")} aria-pressed={(map.tool() == tool).to_string()}
                        onclick={map.on(move |map, _| map.take_tool(tool))}>{ label }</button>
                }
            </div>
            { viewer.map(|viewer| viewpoint(map, moment, viewer)) }
            <div class="zoom" role="group" aria-label="Zoom">
                { icon_button("Zoom out", icons::MINUS, zoom(1.0 / 1.5)) }
                { icon_button("Zoom in", icons::PLUS, zoom(1.5)) }
                { icon_button("Show everything", icons::FIT, map.on(|map, _| map.fit())) }
            </div>
            <div class="messages">
                { notices }
                { map.helm.view(moment) }
                if let Some(hint) = busy_with.or_else(|| hint(map, moment)) {
                    <p class="hint" role="status">{ hint }</p>
                }
            </div>
            { legend(map, moment, viewer.is_some()) }
        </>
    }
}

fn hint(map: &Map, moment: Moment<'_>) -> Option<String> {
    let has_newcomer = !moment.session.is_playing(now_ms())
        && moment.plan.members.iter().any(|member| moment.vehicle(member.id).is_none());
    Some(match (map.tool(), map.focus.selection().agent()) {
        _ if !map.is_editable() => return None,
        (Tool::Select, _) if moment.is_past => {
            "This is the past. Play or edit, and the run goes on from here.".to_owned()
        }
        (Tool::Select, _) if has_newcomer => {
            "A new drone is checked once you play or step.".to_owned()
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
fn viewpoint(map: &Rc<Map>, moment: Moment<'_>, viewer: &Member) -> Html {
    let reading = viewer.clock_at(moment.at).read(moment.at).secs();
    let bound = viewer.clock.bound.ms();
    let peers =
        moment.plan.members.iter().filter(|peer| peer.id != viewer.id && !moment.is_crowded());
    let unheard = peers.filter(|peer| moment.sets(viewer.id, peer.id).next().is_none());
    let unheard: Vec<_> = unheard.map(|peer| &*peer.name).collect();
    let hides_truth = map.hides_truth.get();
    html! {
        <div id="viewpoint">
            <span>
                { "What " }{ moment.name_tag(&viewer.name) }{ format!(" knows. Its clock: {reading:.3} s ± {bound} ms.") }
                { moment.is_crowded().then_some(" Its nearest peers are shown.") }
                { (!unheard.is_empty()).then(|| format!(" Nothing from {} yet.", unheard.join(", "))) }
            </span>
            { checkbox("truth", "True places", !hides_truth, map.on(move |map, _| map.hides_truth.set(!hides_truth))) }
            { icon_button("Stop viewing as this drone", icons::CLOSE, map.focus.on(|focus, _| focus.view_as(None))) }
        </div>
    }
}

fn legend(map: &Map, moment: Moment<'_>, has_viewer: bool) -> Html {
    let members = &moment.plan.members;
    let horizon = moment.plan.longest_horizon();
    let within = if members.iter().all(|member| member.horizon == horizon) {
        format!("could be here within {} s", horizon.secs())
    } else {
        "could be here within its horizon".to_owned()
    };
    let has_height = members.iter().any(|member| member.mission.model.has_height);
    let rings = if has_height { "level rings must not touch" } else { "rings must not touch" };
    html! {
        <ul class="legend" aria-label="Legend">
            { key("key-set", &within) }
            { key("key-hull", "their outline") }
            { (has_viewer && !map.hides_truth.get()).then(|| key("key-ghost", "where it truly is")) }
            { (!has_viewer && members.len() > 1).then(|| key("key-ring", rings)) }
            if !has_viewer && members.iter().any(|member| member.guard) {
                { key("key-guarding", "guard acts") }
                { key("key-way", "planned way") }
                { (members.len() > 1).then(|| key("key-waiting", "waits for")) }
            }
            <li>{ badge(Tone::Safe) }{ "safe" }</li>
            <li>{ badge(Tone::Uncertain) }{ "uncertain" }</li>
            if !has_viewer {
                <li>{ badge(Tone::Violated) }{ "violated" }</li>
            }
        </ul>
    }
}
