//! Where each feature's view goes, and when all are drawn again.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Interval;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::features::Features;
use super::{dock, header, help, shortcuts, sidebar};
use crate::features::modes::Mode;
use crate::features::playback::{Moment, warnings};
use crate::features::{classroom, map, share, transport};
use crate::kit::handler::Same;
use crate::kit::redraw;
use crate::platform::browser::{now_ms, window};
use crate::platform::pace::Pace;

/// How often the views are drawn again as time runs.
const REFRESH_MS: u32 = 100;

/// Replaces what is in `root` with the page.
pub(crate) fn show(root: Element, features: Rc<Features>) {
    root.set_inner_html("");
    yew::Renderer::<Page>::with_root_and_props(root, PageProps { features: Same(features) })
        .render();
}

#[derive(PartialEq, Properties)]
struct PageProps {
    features: Same<Features>,
}

#[component]
fn Page(PageProps { features }: &PageProps) -> Html {
    let start_ms = now_ms();
    let update = use_force_update();
    let pace = use_mut_ref(Pace::default);
    let drawn = pace.clone();
    use_effect(move || drawn.borrow_mut().note_drawing(start_ms));
    use_effect_with(Same(Rc::clone(features)), move |features| {
        let draw = Callback::from(move |()| update.force_update());
        redraw::connect(draw.clone());
        let playback = features.playback.clone();
        let timer = Interval::new(REFRESH_MS, move || {
            let is_due = pace.borrow_mut().is_due(playback.is_crowded());
            if is_due {
                draw.emit(());
            }
        });
        let listeners = listen(features);
        move || drop((timer, listeners))
    });
    features.playback.with_moment(|moment| view(features, moment.steadied()))
}

fn view(features: &Rc<Features>, moment: Moment<'_>) -> Html {
    let notices = html! {
        <>
            { features.notices.view() }
            { classroom::notice(&features.classroom, &features.tabs) }
            { features.opener.withheld_notice() }
            { warnings::view(&features.playback, moment) }
        </>
    };
    let mode = match features.modes.current() {
        Mode::Sandbox => "sandbox",
        Mode::Lesson => "lesson",
        Mode::Presenter => "presenter",
    };
    html! {
        <>
            { header::view(features) }
            <main data-mode={mode}>
                <div class="stage">
                    { map::canvas::view(&features.map, moment) }
                    { map::overlay::view(&features.map, moment, notices, busy_with(features, moment)) }
                </div>
                { transport::view(&features.playback, &features.why, moment) }
                { dock::view(features, moment) }
            </main>
            { sidebar::view(features, moment) }
            { share::dialog::view(&features.sharing) }
            { features.gallery.view() }
            { help::view(features) }
        </>
    }
}

fn busy_with(features: &Features, moment: Moment<'_>) -> Option<String> {
    if features.opener.is_reading() {
        Some("Opening…".to_owned())
    } else if features.playback.is_seeking() {
        Some("Flying ahead to that moment…".to_owned())
    } else if features.autosaver.is_saving() {
        Some("Saving…".to_owned())
    } else if moment.session.is_starting() {
        let started = moment.session.workers_started();
        Some(format!(
            "Starting a worker for each drone: {started} of {}",
            moment.plan.members.len()
        ))
    } else {
        None
    }
}

/// What the whole window answers to: keys, dropped files, a link pasted over its address, and leaving.
fn listen(features: &Rc<Features>) -> [EventListener; 7] {
    let on = |name, act: fn(&Features, &Event)| {
        let features = features.clone();
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), name, options, move |event| {
            act(&features, event)
        })
    };
    [
        on("keydown", |features, event| {
            if let Some(key) = event.dyn_ref() {
                shortcuts::handle(features, key);
            }
        }),
        on("keyup", |features, event| {
            if let Some(key) = event.dyn_ref::<KeyboardEvent>() {
                features.map.helm.handle_key(&key.key(), false);
            }
        }),
        on("blur", |features, _| features.map.helm.let_go()),
        on("hashchange", |features, _| features.opener.open_fragment()),
        // This has the browser ask first.
        on("beforeunload", |features, event| {
            if features.autosaver.has_unsaved_work() || features.classroom.has_guests() {
                event.prevent_default();
            }
        }),
        on("dragover", |_, event| event.prevent_default()),
        on("drop", |features, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            let files = transfer.and_then(|transfer| transfer.files());
            if let Some(files) = files.filter(|files| files.length() > 0) {
                event.prevent_default();
                features.opener.open_files(&files);
            }
        }),
    ]
}
