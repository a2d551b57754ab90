//! The layout of the page.

use gloo_timers::callback::Interval;
use yew::prelude::*;

use crate::map::Map;
use crate::moment::Moment;
use crate::panels::{dock, header, overlay, sidebar, transport};
use crate::store::Store;

/// How often the panels are drawn again as time runs.
const REFRESH_MS: u32 = 100;

#[derive(PartialEq, Properties)]
pub(crate) struct AppProps {
    pub(crate) store: Store,
}

#[component]
pub(crate) fn App(AppProps { store }: &AppProps) -> Html {
    let redraw = use_force_update();
    use_effect_with(store.clone(), move |store| {
        let on_change = Callback::from(move |()| redraw.force_update());
        store.subscribe(on_change.clone());
        let timer = Interval::new(REFRESH_MS, move || on_change.emit(()));
        move || drop(timer)
    });

    let session = store.session();
    let moment = Moment::steady(&session);
    html! {
        <>
            { header::view(store) }
            <main>
                <div class="stage">
                    <Map store={store.clone()}>{ crate::map::handles(store) }</Map>
                    { overlay::view(store, moment) }
                </div>
                { transport::view(store, moment) }
                { dock::view(store, moment) }
            </main>
            { sidebar::view(store, moment) }
        </>
    }
}
