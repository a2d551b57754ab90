//! The bar at the top: which scenario is open, and what can be done with it.

use std::rc::Rc;

use yew::prelude::*;

use super::features::Features;
use crate::features::editing::Editor;
use crate::features::gallery::Wing;
use crate::features::modes::Mode;
use crate::features::opening::menu;
use crate::features::share::Format;
use crate::kit::handler::Handler;
use crate::kit::parts::{button, icon, icons};
use crate::platform::browser::is_embedded;

pub(super) fn view(features: &Rc<Features>) -> Html {
    if is_embedded() {
        return html! { <header class="unseen"><h1>{ "Reachbox" }</h1></header> };
    }
    let document = features.editor.document();
    let history = |label: &'static str, path, is_possible: bool, act: fn(&Editor)| {
        let onclick = features.editor.on(move |editor, _| act(editor));
        html! { <button class="square" aria-label={label} title={label} disabled={!is_possible} {onclick}>{ icon(path) }</button> }
    };
    let show = |wing| features.gallery.on(move |gallery, _| gallery.show(wing));
    let enter = |mode| features.modes.on(move |modes, _| modes.enter(mode));
    html! {
        <header>
            <h1>{ "Reachbox" }</h1>
            { button("lessons", "primary", "Lessons", show(Wing::Course)) }
            { button("gallery", "", "Gallery", show(Wing::Scenarios)) }
            { button("leave", "", "Stop presenting", enter(Mode::Sandbox)) }
            <label class="inline"><span class="unseen">{ "Scenario" }</span>{ menu::scenarios(&features.opener) }</label>
            <a id="workspace" href="workspace.html" title="Type equations of your own, and see what they can reach">{ "Equations" }</a>
            <div class="actions">
                { history("Undo", icons::UNDO, document.can_undo(), Editor::undo) }
                { history("Redo", icons::REDO, document.can_redo(), Editor::redo) }
                { menu::open_button(&features.opener) }
                { button("save", "", "Save", features.sharing.on(|sharing, _| sharing.save(Format::Scenario))) }
                { button("share", "", "Share", features.sharing.on(|sharing, _| sharing.show_dialog())) }
                { button("present", "", "Present", enter(Mode::Presenter)) }
                { button("help", "", "Help", features.on(|features, _| features.shows_help.set(true))) }
            </div>
        </header>
    }
}
