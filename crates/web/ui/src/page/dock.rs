//! The tabs under the map. Closed, they show only the latest event.
//!
//! To add one:
//!
//! 1. Write its module in `features/`, and list it in `features/mod.rs`. `features/notices.rs` is the least
//!    feature: one piece of state, its actions and a view. `features/timeline` adds a checkbox and a chart.
//! 2. If it has state, give it a field in `page/features.rs`, and make it there.
//! 3. Name it in [`Panel`], in `crates/scenario/src/lesson.rs`, by which lessons open it.
//! 4. Give it a line in [`TABS`]. `later` keeps its code out of the first load.
//! 5. Describe it in `docs/sandbox.md`, and add its name to `show` in `docs/lessons.md`.

use reachbox_scenario::Panel;
use yew::prelude::*;

use super::features::Features;
use crate::features::playback::Moment;
use crate::features::why::explanation;
use crate::features::{classroom, clocks, events, share, sweep, text, timing};
use crate::kit::handler::Handler;
use crate::platform::browser::is_embedded;
use crate::platform::later::later;

struct Tab {
    panel: Panel,
    label: &'static str,
    is_tall: bool,
    view: View,
}

type View = fn(&Features, Moment<'_>) -> Html;

const TABS: &[Tab] = &[
    Tab::new(Panel::Events, "Events", |features, moment| {
        later(|| events::view(&features.why, moment))
    }),
    Tab::new(Panel::Height, "Height", |features, moment| later(|| features.height.view(moment))),
    Tab::new(Panel::Clocks, "Clocks", |features, _| {
        later(|| clocks::view(&features.playback, &features.focus))
    }),
    Tab::new(Panel::Proof, "Proof", |features, moment| {
        later(|| explanation::figure(&features.why, moment).unwrap_or_default())
    }),
    Tab::new(Panel::Timeline, "Timeline", |features, moment| {
        later(|| features.timeline.view(moment))
    }),
    Tab::new(Panel::Plots, "Plots", |features, moment| later(|| features.plots.view(moment))),
    Tab::new(Panel::Sweep, "Sweep", |features, _| later(|| sweep::form::view(&features.sweeps)))
        .tall(),
    Tab::new(Panel::Refine, "Refine", |features, moment| later(|| features.refine.view(moment))),
    Tab::new(Panel::Timing, "Timing", |_, moment| later(|| timing::view(moment))),
    Tab::new(Panel::Text, "Text", |features, _| later(|| text::view(&features.text))).tall(),
    Tab::new(Panel::Room, "Room", |features, moment| {
        later(|| classroom::view(&features.classroom, &features.sharing, moment))
    })
    .tall(),
];

impl Tab {
    const fn new(panel: Panel, label: &'static str, view: View) -> Self {
        Self { panel, label, is_tall: false, view }
    }

    const fn tall(self) -> Self {
        Self { is_tall: true, ..self }
    }
}

pub(super) fn view(features: &Features, moment: Moment<'_>) -> Html {
    let open = features.tabs.open();
    html! {
        <section class="dock" aria-label="Details of the run">
            <div class="tabs">
                // Only a lesson opens the proof here. Elsewhere, a click on a verdict shows it beside the map.
                for &Tab { panel, label, .. } in TABS.iter().filter(|tab| tab.panel != Panel::Proof || open == Some(tab.panel)) {
                    <button id={format!("tab-{}", label.to_ascii_lowercase())}
                        aria-expanded={(open == Some(panel)).to_string()}
                        onclick={features.tabs.on(move |tabs, _| tabs.toggle(panel))}>
                        { label }
                    </button>
                }
                if open.is_none() {
                    { events::latest(moment) }
                }
                if is_embedded() {
                    { share::dialog::way_out(&features.sharing) }
                }
            </div>
            if open == Some(Panel::Equations) {
                <p class="elsewhere">
                    <a href="workspace.html" target="_blank">{ "Open the equations workspace in a new tab" }</a>
                </p>
            }
            if let Some(tab) = TABS.iter().find(|tab| open == Some(tab.panel)) {
                <div class={classes!("sheet", tab.is_tall.then_some("tall"))} tabindex="0" role="group" aria-label="Open tab">
                    { (tab.view)(features, moment) }
                </div>
            }
        </section>
    }
}
