//! The way into the room: its link, and that as a QR code.

use std::fmt::Write;
use std::rc::Rc;

use reachbox_live::hosting::Door;
use yew::prelude::*;

use super::state::Classroom;
use crate::kit::copyable::Copyable;
use crate::kit::handler::Handler;
use crate::kit::modal::Modal;
use crate::platform::browser::window;

/// The light border that a scanner needs, in modules.
const QUIET: usize = 4;

/// A press shows it large, for a projector.
pub(super) fn code(classroom: &Rc<Classroom>, door: &Door) -> Html {
    if door.qr.is_empty() {
        return Html::default();
    }
    let show = |is_shown| move |classroom: &Rc<Classroom>| classroom.shows_large_code.set(is_shown);
    html! {
        <>
            <button id="room-code" title="Show it large" onclick={classroom.on(move |it, _| show(true)(it))}>
                { picture(&door.qr) }
            </button>
            if classroom.shows_large_code.get() {
                <Modal title="Scan to take a seat" onclose={classroom.on(move |it, _| show(false)(it))}>
                    { picture(&door.qr) }
                </Modal>
            }
        </>
    }
}

pub(super) fn link(door: &Door) -> Html {
    let host = window().location().hostname().unwrap_or_default();
    let is_local = host.starts_with("127.") || host == "[::1]" || host.ends_with("localhost");
    html! {
        <>
            <Copyable id="room-link" label="Whoever has this link can take a seat." text={door.link.clone()} />
            if is_local {
                <p class="note">
                    <a id="try-a-seat" href={door.link.clone()} target="_blank" rel="noopener">{ "Take a seat in another tab" }</a>
                    { ". This link works only on this computer. For phones, serve with " }
                    <code>{ "--listen 0.0.0.0" }</code>{ " and open the address that it prints." }
                </p>
            }
        </>
    }
}

fn picture(rows: &[Vec<bool>]) -> Html {
    let mut path = String::new();
    for (y, row) in rows.iter().enumerate() {
        for (x, _) in row.iter().enumerate().filter(|&(_, &is_dark)| is_dark) {
            write!(path, "M{} {}h1v1h-1z", x + QUIET, y + QUIET).ok();
        }
    }
    let size = rows.len() + 2 * QUIET;
    html! {
        <svg class="qr" viewBox={format!("0 0 {size} {size}")} role="img" aria-label="The room’s link as a QR code">
            <path d={path} />
        </svg>
    }
}
