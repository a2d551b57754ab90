//! The layout of the page.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Interval;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::browser::{now_ms, window};
use crate::map::Map;
use crate::moment::Moment;
use crate::pace::Pace;
use crate::panels::{dialogs, dock, header, overlay, sidebar, transport};
use crate::shortcuts;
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
    let (pace, start_ms) = (use_mut_ref(Pace::default), now_ms());
    let drawn = pace.clone();
    use_effect(move || drawn.borrow_mut().note_drawing(start_ms));
    use_effect_with(store.clone(), move |store| {
        let on_change = Callback::from(move |()| redraw.force_update());
        store.subscribe(on_change.clone());
        let paced = store.clone();
        let timer = Interval::new(REFRESH_MS, move || {
            let is_due = pace.borrow_mut().is_due(&paced, false);
            if is_due {
                on_change.emit(());
            }
        });
        let listeners = listen(store);
        move || drop((timer, listeners))
    });

    let session = store.session();
    let moment = Moment::steady(&session, &store.view());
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
            { dialogs::view(store) }
        </>
    }
}

/// What the whole window answers to: keys, dropped files, a link pasted over its address, and leaving.
fn listen(store: &Store) -> [EventListener; 5] {
    let on = |name, act: fn(&Store, &Event)| {
        let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&window(), name, options, move |event| act(&store, event))
    };
    [
        on("keydown", |store, event| {
            event.dyn_ref().into_iter().for_each(|key| shortcuts::handle(store, key))
        }),
        on("hashchange", |store, _| store.open_fragment()),
        // This has the browser ask first.
        on("beforeunload", |store, event| {
            if store.has_unsaved_work() {
                event.prevent_default();
            }
        }),
        on("dragover", |_, event| event.prevent_default()),
        on("drop", |store, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            let files = transfer.and_then(|transfer| transfer.files());
            if let Some(files) = files.filter(|files| files.length() > 0) {
                event.prevent_default();
                store.open_files(&files);
            }
        }),
    ]
}
