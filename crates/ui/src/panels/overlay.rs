//! What floats over the map: tools, zoom, legend and notices.

use reachbox_live::Tone;
use yew::prelude::*;

use super::parts::{badge, icon_button, icons};
use crate::moment::Moment;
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
    let fit = store.on(|store, _| {
        store.change_view(|view| view.camera = view.camera.fitted(store.session().plan()));
    });
    let hint = if moment.session.is_starting() {
        Some("Starting a worker for each drone…".into())
    } else {
        hint(&view)
    };
    html! {
        <>
            <div class="tools" role="group" aria-label="Map tools">
                for (tool, id, label) in TOOLS {
                    <button id={format!("tool-{id}")} aria-pressed={(view.tool == tool).to_string()}
                        onclick={store.on_view(move |view| view.tool = tool)}>{ label }</button>
                }
            </div>
            <div class="zoom" role="group" aria-label="Zoom">
                { icon_button("Zoom out", icons::MINUS, zoom(1.0 / 1.5)) }
                { icon_button("Zoom in", icons::PLUS, zoom(1.5)) }
                { icon_button("Show everything", icons::FIT, fit) }
            </div>
            <div class="messages">
                if let Some(notice) = &view.notice {
                    <p id="notice" role="alert">
                        <span>{ notice }</span>
                        { icon_button("Dismiss", icons::CLOSE, store.on_view(|view| view.notice = None)) }
                    </p>
                }
                if let Some(hint) = hint {
                    <p class="hint" role="status">{ hint }</p>
                }
            </div>
            { legend(moment) }
        </>
    }
}

fn hint(view: &View) -> Option<String> {
    Some(match (view.tool, view.selection.agent()) {
        (Tool::Select, _) => return None,
        (Tool::Drone, _) => "Click the map to place a drone.".to_owned(),
        (Tool::Waypoint, None) => "First pick the drone whose route you want to extend.".to_owned(),
        (Tool::Waypoint, Some(name)) => {
            format!("Click the map to add waypoints for {name}. Choose Select when done.")
        }
        (Tool::Region, _) => "Drag on the map to draw an unsafe region.".to_owned(),
    })
}

fn legend(moment: Moment<'_>) -> Html {
    html! {
        <ul class="legend" aria-label="Legend">
            <li><i class="key-set" />{ format!("could be here within {} s", moment.plan.verifier.horizon_s) }</li>
            if moment.plan.members.len() > 1 {
                <li><i class="key-ring" />{ "rings must not touch" }</li>
            }
            <li>{ badge(Tone::Safe) }{ "proved safe" }</li>
            <li>{ badge(Tone::Uncertain) }{ "uncertain" }</li>
            <li>{ badge(Tone::Violated) }{ "violated" }</li>
        </ul>
    }
}
