//! The Room tab, and what the host must be told while it is closed.

use std::rc::Rc;

use reachbox_live::hosting::{Door, MAX_ROOM_AGENTS};
use reachbox_scenario::Panel;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::state::Classroom;
use super::{door, guests};
use crate::features::playback::Moment;
use crate::features::share::{Format, Sharing};
use crate::features::tabs::Tabs;
use crate::kit::handler::Handler;
use crate::kit::parts::{button, checkbox, count, value_of};
use crate::platform::later::later;

pub(crate) fn view(classroom: &Rc<Classroom>, sharing: &Rc<Sharing>, moment: Moment<'_>) -> Html {
    match classroom.door() {
        Some(door) => open(classroom, sharing, moment, &door),
        None => closed(classroom),
    }
}

/// Over the map.
pub(crate) fn notice(classroom: &Rc<Classroom>, tabs: &Rc<Tabs>) -> Option<Html> {
    let door = classroom.door()?;
    let (words, offer) = match classroom.waiting() {
        _ if !door.is_connected => (
            "The room has lost its broker, and keeps trying. Until it is back, guests’ drones brake.".to_owned(),
            None,
        ),
        waiting if waiting == 0 || tabs.open() == Some(Panel::Room) => return None,
        waiting => (format!("Guests with no seat: {waiting}."), Some(later(|| add_seats(classroom)))),
    };
    Some(
        html! { <p id="room-notice" class="notice" role="status"><span>{ words }</span>{ offer }</p> },
    )
}

fn closed(classroom: &Rc<Classroom>) -> Html {
    let onsubmit = classroom.on(|classroom, event: SubmitEvent| {
        event.prevent_default();
        let broker = Some(classroom.broker.get().trim().to_owned()).filter(|url| !url.is_empty());
        let classroom = classroom.clone();
        spawn_local(async move { _ = classroom.open(broker).await });
    });
    let oninput =
        classroom.on(|classroom, event: InputEvent| classroom.broker.set(value_of(&event)));
    html! {
        <form class="classroom closed" {onsubmit}>
            <p>
                { "In a room, each guest’s phone or laptop flies one drone and proves its own safety, " }
                { "with real delays and a clock whose error is measured. Guests join by a link or a QR code." }
            </p>
            <div class="buttons">
                <button id="open-room" class="primary" disabled={classroom.is_opening.get()}>{ "Open a room" }</button>
                <label class="inline">
                    { "on the MQTT broker" }
                    <input id="broker" value={classroom.broker.get()} placeholder="of this page’s server, or wss://…"
                        spellcheck="false" autocapitalize="off" {oninput} />
                </label>
            </div>
            if let Some(cause) = classroom.failure.get() {
                <p id="room-failure" class="error" role="alert">{ format!("The room did not open: {cause}.") }</p>
            }
            <p class="note">{ "The run starts again as the room opens. " }{ limits() }</p>
        </form>
    }
}

fn open(classroom: &Rc<Classroom>, sharing: &Rc<Sharing>, moment: Moment<'_>, door: &Door) -> Html {
    let allow = classroom
        .on(|classroom, _| classroom.allow_guard_switch(!classroom.may_switch_guard.get()));
    let keep_adding =
        classroom.on(|classroom, _| classroom.adds_seats.change(|adds| *adds = !*adds));
    html! {
        <div class="classroom">
            { door::code(classroom, door) }
            <div>
                { door::link(door) }
                <div class="buttons">
                    { add_seats(classroom) }
                    { checkbox("add-seats", "Add one for each newcomer", classroom.adds_seats.get(), keep_adding) }
                    { checkbox("guard-switch", "Guests may switch their guard", classroom.may_switch_guard.get(), allow) }
                </div>
                { guests::table(classroom, moment) }
                <div class="buttons">
                    { button("room-trace", "", "Save the trace", sharing.on(|sharing, _| sharing.save(Format::JsonLines))) }
                    { button("new-link", "", "New link", classroom.on(|classroom, _| classroom.change_link())) }
                    { button("close-room", "danger", "Close the room", classroom.on(|classroom, _| classroom.close())) }
                </div>
                <p class="note">{ limits() }</p>
            </div>
        </div>
    }
}

fn add_seats(classroom: &Rc<Classroom>) -> Html {
    let wanted = classroom.waiting().min(classroom.spare_seats()).max(1);
    let label = if wanted == 1 { "a seat".to_owned() } else { count(wanted as u64, "seat") };
    let onclick = classroom.on(move |classroom, _| later(|| classroom.add_seats(wanted)));
    html! {
        <button id="add-seat" class={classes!((classroom.waiting() > 0).then_some("primary"))}
            disabled={classroom.spare_seats() == 0} {onclick}>{ format!("Add {label}") }</button>
    }
}

fn limits() -> String {
    format!(
        "A room runs in real time: you can look back, but not rewind or change its speed. It has at most \
         {MAX_ROOM_AGENTS} drones, and ends when this tab is closed or reloaded."
    )
}
