//! Keys that work anywhere on the page. The help dialog lists them from the same table.

use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::features::Features;
use crate::features::focus::Selection;
use crate::features::map::Tool;
use crate::features::modes::Mode;
use crate::platform::browser::give_focus;

pub(super) struct Shortcut {
    pub(super) keys: &'static [&'static str],
    pub(super) does: &'static str,
    act: fn(&Features),
}

const fn on(keys: &'static [&'static str], does: &'static str, act: fn(&Features)) -> Shortcut {
    Shortcut { keys, does, act }
}

pub(super) const SHORTCUTS: &[Shortcut] = &[
    on(&["Space"], "Play or pause", |features| features.playback.play_or_pause()),
    on(&["."], "Step forward", |features| features.playback.step()),
    on(&[","], "Look back a step", |features| features.playback.step_back()),
    on(&["R"], "Reset", |features| features.playback.reset()),
    on(&["Ctrl+Z"], "Undo", |features| features.editor.undo()),
    on(&["Ctrl+Y", "Ctrl+Shift+Z"], "Redo", |features| features.editor.redo()),
    on(&["D"], "Add a drone", |features| take_tool(features, Tool::Drone)),
    on(&["W"], "Add waypoints", |features| take_tool(features, Tool::Waypoint)),
    on(&["U"], "Draw an unsafe region", |features| take_tool(features, Tool::Region)),
    on(&["V"], "View as the selected drone, or stop", toggle_viewpoint),
    on(&["F"], "Show everything", |features| features.map.fit()),
    on(&["Escape"], "Stop steering or presenting, put down the tool, or deselect", escape),
    on(&["?"], "Help", |features| features.shows_help.set(true)),
];

pub(super) fn handle(features: &Features, event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_in = |selector| {
        target.as_ref().is_some_and(|t| t.closest(selector).is_ok_and(|found| found.is_some()))
    };
    let key = event.key();
    let control = event.ctrl_key() || event.meta_key();
    let name = match (key.as_str(), control) {
        (" ", _) => "Space".to_owned(),
        (key, true) => format!("Ctrl+{}{key}", if event.shift_key() { "Shift+" } else { "" }),
        _ => key,
    };
    // Fields keep their keys, and buttons their space bar.
    let taken = is_in("dialog, textarea, input:not([type=range], [type=checkbox])")
        || (!control && is_in("select"))
        || (name == "Space" && is_in("button, summary, a, [type=checkbox]"));
    let is_for_a_control = taken || event.default_prevented() || is_in("input");
    if !is_for_a_control && features.map.helm.handle_key(&name, true) {
        return event.prevent_default();
    }
    let shortcut =
        SHORTCUTS.iter().find(|s| s.keys.iter().any(|key| key.eq_ignore_ascii_case(&name)));
    if let Some(shortcut) = shortcut.filter(|_| !taken && !event.alt_key()) {
        event.prevent_default();
        (shortcut.act)(features);
    }
}

/// The map takes the focus, so that Enter can use the tool.
fn take_tool(features: &Features, tool: Tool) {
    features.map.take_tool(tool);
    give_focus("#map");
}

fn toggle_viewpoint(Features { focus, playback, .. }: &Features) {
    let name = playback.with_moment(|moment| moment.agent_in(focus).name.clone());
    focus.view_as(focus.viewpoint().is_none().then_some(name));
}

fn escape(Features { focus, map, modes, .. }: &Features) {
    match map.tool() {
        _ if modes.current() == Mode::Lesson => {}
        _ if map.helm.steered().is_some() => map.helm.take(None),
        Tool::Select if focus.question().is_some() => focus.ask(None),
        Tool::Select if modes.current() == Mode::Presenter => modes.enter(Mode::Sandbox),
        Tool::Select => focus.select(Selection::Nothing),
        _ => map.take_tool(Tool::Select),
    }
}
