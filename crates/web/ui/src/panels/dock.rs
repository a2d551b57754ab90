//! The tabs under the map. Closed, they show only the latest event.

use reachbox_scenario::Panel;
use yew::prelude::*;

use super::{equations, events, figures, refine, sweep, text, timing};
use crate::export;
use crate::moment::Moment;
use crate::store::Store;

const TABS: [(Panel, &str); 8] = [
    (Panel::Events, "Events"),
    (Panel::Timeline, "Timeline"),
    (Panel::Plots, "Plots"),
    (Panel::Sweep, "Sweep"),
    (Panel::Refine, "Refine"),
    (Panel::Timing, "Timing"),
    (Panel::Text, "Text"),
    (Panel::Equations, "Equations"),
];

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let open = store.view().panel;
    let contents = open.map(|panel| match panel {
        Panel::Events => events::view(store, moment),
        Panel::Timeline => figures::timeline(store, moment),
        Panel::Plots => figures::plots(store, moment),
        Panel::Refine => refine::view(store, moment),
        Panel::Timing => timing::view(store, moment),
        Panel::Sweep => sweep::view(store),
        Panel::Text => text::view(store),
        Panel::Equations => equations::view(store),
    });
    // The link is made when it is reached for, and not on every redraw.
    let aim = store.on(|store, event: Event| {
        let link =
            export::links(store).map_or_else(|_| crate::browser::bare_address(), |[link, _]| link);
        event.target_unchecked_into::<web_sys::Element>().set_attribute("href", &link).ok();
    });
    html! {
        <section class="dock" aria-label="Details of the run">
            <div class="tabs">
                for (tab, label) in TABS {
                    <button id={format!("tab-{}", label.to_lowercase())}
                        aria-expanded={(open == Some(tab)).to_string()}
                        onclick={store.on_view(move |view| view.panel = Some(tab).filter(|_| open != Some(tab)))}>
                        { label }
                    </button>
                }
                if open.is_none() {
                    { events::latest(moment) }
                }
                if store.is_embedded() {
                    <a id="full" href="./" target="_blank" onpointerenter={aim.reform(PointerEvent::into)} onfocus={aim.reform(FocusEvent::into)}>
                        { "Open in Reachbox" }
                    </a>
                }
            </div>
            if let Some(contents) = contents {
                <div class={classes!("sheet", matches!(open, Some(Panel::Text | Panel::Equations | Panel::Sweep)).then_some("tall"))} tabindex="0" role="group" aria-label="Open tab">{ contents }</div>
            }
        </section>
    }
}
