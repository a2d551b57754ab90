//! Keys that work anywhere on the page. The help dialog lists them from the same table.

use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use crate::document::Action;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::{Dialog, Selection, Tool};

pub(crate) struct Shortcut {
    pub(crate) keys: &'static [&'static str],
    pub(crate) does: &'static str,
    act: fn(&Store),
}

const fn on(keys: &'static [&'static str], does: &'static str, act: fn(&Store)) -> Shortcut {
    Shortcut { keys, does, act }
}

pub(crate) const SHORTCUTS: &[Shortcut] = &[
    on(&["Space"], "Play or pause", Store::play_or_pause),
    on(&["."], "Step forward", Store::step),
    on(&[","], "Look back a step", Store::step_back),
    on(&["R"], "Reset", Store::reset),
    on(&["Ctrl+Z"], "Undo", |store| store.dispatch(Action::Undo)),
    on(&["Ctrl+Y", "Ctrl+Shift+Z"], "Redo", |store| store.dispatch(Action::Redo)),
    on(&["D"], "Add a drone", |store| take_tool(store, Tool::Drone)),
    on(&["W"], "Add waypoints", |store| take_tool(store, Tool::Waypoint)),
    on(&["U"], "Draw an unsafe region", |store| take_tool(store, Tool::Region)),
    on(&["V"], "View as the selected drone, or stop", toggle_viewpoint),
    on(&["F"], "Show everything", fit),
    on(&["Escape"], "Put down the tool, or deselect", escape),
    on(&["?"], "Help", |store| store.change_view(|view| view.dialog = Some(Dialog::Help))),
];

pub(crate) fn handle(store: &Store, event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_in = |selector| {
        target.as_ref().is_some_and(|t| t.closest(selector).is_ok_and(|found| found.is_some()))
    };
    let (key, control) = (event.key(), event.ctrl_key() || event.meta_key());
    let name = match (key.as_str(), control) {
        (" ", _) => "Space".to_owned(),
        (key, true) => format!("Ctrl+{}{key}", if event.shift_key() { "Shift+" } else { "" }),
        _ => key,
    };
    // Fields keep their keys, and buttons their space bar.
    let taken = is_in("dialog, textarea, input:not([type=range], [type=checkbox])")
        || (!control && is_in("select"))
        || (name == "Space" && is_in("button, summary, a, [type=checkbox]"));
    let shortcut =
        SHORTCUTS.iter().find(|s| s.keys.iter().any(|key| key.eq_ignore_ascii_case(&name)));
    if let Some(shortcut) = shortcut.filter(|_| !taken && !event.alt_key()) {
        event.prevent_default();
        (shortcut.act)(store);
    }
}

pub(crate) fn fit(store: &Store) {
    store.change_view(|view| view.camera = view.camera.fitted(store.session().plan()));
}

/// The map takes the focus, so that Enter can use the tool.
fn take_tool(store: &Store, tool: Tool) {
    store.change_view(|view| view.tool = tool);
    crate::browser::find::<web_sys::HtmlElement>("#map").map(|map| map.focus());
}

fn toggle_viewpoint(store: &Store) {
    store.change_view(|view| {
        let name = Moment::exact(&store.session(), view).focus(view).name.clone();
        view.viewpoint = view.viewpoint.is_none().then_some(name);
    });
}

fn escape(store: &Store) {
    store.change_view(|view| match view.tool {
        Tool::Select if view.why.is_some() => view.why = None,
        Tool::Select => view.select(Selection::Nothing),
        _ => view.tool = Tool::Select,
    });
}
