//! The tabs under the map. Closed, they show only the latest event.

use yew::prelude::*;

use super::{events, timing};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Tab;

const TABS: [(Tab, &str); 2] = [(Tab::Events, "Events"), (Tab::Timing, "Timing")];

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let open = store.view().tab;
    let contents = open.map(|tab| match tab {
        Tab::Events => events::view(moment),
        Tab::Timing => timing::view(store, moment),
    });
    html! {
        <section class="dock" aria-label="Details of the run">
            <div class="tabs">
                for (tab, label) in TABS {
                    <button id={format!("tab-{}", label.to_lowercase())}
                        aria-expanded={(open == Some(tab)).to_string()}
                        onclick={store.on_view(move |view| view.tab = Some(tab).filter(|_| open != Some(tab)))}>
                        { label }
                    </button>
                }
                if open.is_none() {
                    { events::latest(moment) }
                }
            </div>
            if let Some(contents) = contents {
                <div class="sheet" tabindex="0" role="group" aria-label="Open tab">{ contents }</div>
            }
        </section>
    }
}
