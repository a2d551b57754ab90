//! Where each room's view goes, and when all are drawn again.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Interval;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::rooms::Rooms;
use super::{dock, header, help, shortcuts, sidebar};
use crate::kit::handler::Same;
use crate::kit::redraw;
use crate::platform::browser::{now_ms, window};
use crate::platform::pace::Pace;
use crate::rooms::modes::Mode;
use crate::rooms::playback::{Moment, warnings};
use crate::rooms::{map, share, transport};

/// How often the views are drawn again as time runs.
const REFRESH_MS: u32 = 100;

/// Replaces what is in `root` with the page.
pub(crate) fn show(root: Element, rooms: Rc<Rooms>) {
    root.set_inner_html("");
    yew::Renderer::<Page>::with_root_and_props(root, PageProps { rooms: Same(rooms) }).render();
}

#[derive(PartialEq, Properties)]
struct PageProps {
    rooms: Same<Rooms>,
}

#[component]
fn Page(PageProps { rooms }: &PageProps) -> Html {
    let start_ms = now_ms();
    let update = use_force_update();
    let pace = use_mut_ref(Pace::default);
    let drawn = pace.clone();
    use_effect(move || drawn.borrow_mut().note_drawing(start_ms));
    use_effect_with(Same(Rc::clone(rooms)), move |rooms| {
        let draw = Callback::from(move |()| update.force_update());
        redraw::connect(draw.clone());
        let playback = rooms.playback.clone();
        let timer = Interval::new(REFRESH_MS, move || {
            let is_due = pace.borrow_mut().is_due(playback.is_crowded());
            if is_due {
                draw.emit(());
            }
        });
        let listeners = listen(rooms);
        move || drop((timer, listeners))
    });
    rooms.playback.with_moment(|moment| view(rooms, moment.steadied()))
}

fn view(rooms: &Rc<Rooms>, moment: Moment<'_>) -> Html {
    let notices = html! {
        <>
            { rooms.notices.view() }
            { rooms.opener.withheld_notice() }
            { warnings::view(&rooms.playback, moment) }
        </>
    };
    let mode = match rooms.modes.current() {
        Mode::Sandbox => "sandbox",
        Mode::Lesson => "lesson",
        Mode::Presenter => "presenter",
    };
    html! {
        <>
            { header::view(rooms) }
            <main data-mode={mode}>
                <div class="stage">
                    { map::canvas::view(&rooms.map, moment) }
                    { map::overlay::view(&rooms.map, moment, notices, busy_with(rooms, moment)) }
                </div>
                { transport::view(&rooms.playback, &rooms.why, moment) }
                { dock::view(rooms, moment) }
            </main>
            { sidebar::view(rooms, moment) }
            { share::dialog::view(&rooms.sharing) }
            { rooms.gallery.view() }
            { help::view(rooms) }
        </>
    }
}

fn busy_with(rooms: &Rooms, moment: Moment<'_>) -> Option<String> {
    if rooms.opener.is_reading() {
        Some("Opening…".to_owned())
    } else if rooms.playback.is_seeking() {
        Some("Flying ahead to that moment…".to_owned())
    } else if rooms.autosaver.is_saving() {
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
fn listen(rooms: &Rc<Rooms>) -> [EventListener; 7] {
    let on = |name, act: fn(&Rooms, &Event)| {
        let rooms = rooms.clone();
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), name, options, move |event| act(&rooms, event))
    };
    [
        on("keydown", |rooms, event| {
            if let Some(key) = event.dyn_ref() {
                shortcuts::handle(rooms, key);
            }
        }),
        on("keyup", |rooms, event| {
            if let Some(key) = event.dyn_ref::<KeyboardEvent>() {
                rooms.map.helm.handle_key(&key.key(), false);
            }
        }),
        on("blur", |rooms, _| rooms.map.helm.let_go()),
        on("hashchange", |rooms, _| rooms.opener.open_fragment()),
        // This has the browser ask first.
        on("beforeunload", |rooms, event| {
            if rooms.autosaver.has_unsaved_work() {
                event.prevent_default();
            }
        }),
        on("dragover", |_, event| event.prevent_default()),
        on("drop", |rooms, event| {
            let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
            let files = transfer.and_then(|transfer| transfer.files());
            if let Some(files) = files.filter(|files| files.length() > 0) {
                event.prevent_default();
                rooms.opener.open_files(&files);
            }
        }),
    ]
}
