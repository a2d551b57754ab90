//! The bar at the top: which scenario is open, and what can be done with it.

use std::rc::Rc;

use yew::prelude::*;

use super::rooms::Rooms;
use crate::kit::handler::Handler;
use crate::kit::parts::{button, icon, icons};
use crate::platform::browser::is_embedded;
use crate::rooms::editing::Editor;
use crate::rooms::gallery::Wing;
use crate::rooms::modes::Mode;
use crate::rooms::opening::menu;
use crate::rooms::share::Format;

pub(super) fn view(rooms: &Rc<Rooms>) -> Html {
    if is_embedded() {
        return html! { <header class="unseen"><h1>{ "Reachbox" }</h1></header> };
    }
    let document = rooms.editor.document();
    let history = |label: &'static str, path, is_possible: bool, act: fn(&Editor)| {
        let onclick = rooms.editor.on(move |editor, _| act(editor));
        html! { <button class="square" aria-label={label} title={label} disabled={!is_possible} {onclick}>{ icon(path) }</button> }
    };
    let show = |wing| rooms.gallery.on(move |gallery, _| gallery.show(wing));
    let enter = |mode| rooms.modes.on(move |modes, _| modes.enter(mode));
    html! {
        <header>
            <h1>{ "Reachbox" }</h1>
            { button("lessons", "primary", "Lessons", show(Wing::Course)) }
            { button("gallery", "", "Gallery", show(Wing::Scenarios)) }
            { button("leave", "", "Stop presenting", enter(Mode::Sandbox)) }
            <label class="inline"><span class="unseen">{ "Scenario" }</span>{ menu::scenarios(&rooms.opener) }</label>
            <a id="workspace" href="workspace.html" title="Type equations of your own, and see what they can reach">{ "Equations" }</a>
            <div class="actions">
                { history("Undo", icons::UNDO, document.can_undo(), Editor::undo) }
                { history("Redo", icons::REDO, document.can_redo(), Editor::redo) }
                { menu::open_button(&rooms.opener) }
                { button("save", "", "Save", rooms.sharing.on(|sharing, _| sharing.save(Format::Scenario))) }
                { button("share", "", "Share", rooms.sharing.on(|sharing, _| sharing.show_dialog())) }
                { button("present", "", "Present", enter(Mode::Presenter)) }
                { button("help", "", "Help", rooms.on(|rooms, _| rooms.shows_help.set(true))) }
            </div>
        </header>
    }
}
