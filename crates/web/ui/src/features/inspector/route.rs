//! One drone's route: the selected waypoint, or else the height of its start.

use std::rc::Rc;

use kurbo::Vec2;
use reachbox_agent::vehicle_kind;
use reachbox_scenario::{Scenario, WaypointSpec};
use reachbox_sim::Member;
use yew::prelude::*;

use super::state::Inspector;
use crate::features::editing::controls::{self, Sliding};
use crate::features::editing::{Editor, Edits, Number, numbers};
use crate::features::focus::Selection;
use crate::kit::handler::Handler;
use crate::kit::space::ground;

type Setting = Number<WaypointSpec>;

const GROUND: [Setting; 2] = [
    Setting::new("x", "East, x", "m", |w| &mut w.at.ground[0]),
    Setting::new("y", "North, y", "m", |w| &mut w.at.ground[1]),
];
const HEIGHT: Setting = Setting::new("z", "Height, z", "m", |w| w.at.height.get_or_insert(0.0));
const TIMING: [Setting; 3] = [
    Setting::optional("speed", "Speed on the way", "m/s", |w| &mut w.speed),
    Setting::optional("hold_s", "Wait here", "s", |w| &mut w.hold_s),
    Setting::optional("time_s", "Be here at", "s", |w| &mut w.time_s),
];

pub(super) fn view(inspector: &Rc<Inspector>, member: &Member) -> Html {
    let editor = &inspector.editor;
    let selection = inspector.focus.selection();
    let mission = &member.mission;
    let index = match selection {
        Selection::Waypoint(_, index) if index < mission.waypoints.len() => Some(index),
        _ => None,
    };
    let last = index.map(|i| &mission.waypoints[i]).or(mission.waypoints.last());
    let last = last.map_or(mission.start, |waypoint| waypoint.at);
    let add = inspector.on(move |inspector, _| {
        let camera = inspector.map.camera();
        let selection = inspector.focus.selection();
        let beside = camera.snap(camera.to_screen(ground(last)) + Vec2::new(40.0, -40.0));
        inspector.editor.edit_and_select(|scenario| scenario.add_waypoint(&selection, beside));
    });
    let fields = match index {
        Some(index) => waypoint(editor, member, index),
        None => start(editor, member),
    };
    html! {
        <>
            <h3>{ index.map_or("Route".to_owned(), |i| format!("Waypoint {} of {}", i + 1, mission.waypoints.len())) }</h3>
            { fields }
            <div class="buttons">
                <button id="add-waypoint" onclick={add}>{ "+ Waypoint" }</button>
                if index.is_some() {
                    <button id="remove-waypoint" onclick={editor.on(move |editor, _| editor.remove(&selection))}>
                        { "Delete waypoint" }
                    </button>
                } else {
                    <span class="note">{ "or drag its points on the map" }</span>
                }
            </div>
        </>
    }
}

fn waypoint(editor: &Rc<Editor>, member: &Member, index: usize) -> Option<Html> {
    let mut shown = *editor.scenario().agent(&member.name)?.waypoints.get(index)?;
    shown.at.height = Some(member.mission.waypoints[index].at.z);
    let height = member.mission.model.has_height.then_some(HEIGHT);
    let fields = GROUND.into_iter().chain(height).chain(TIMING).collect();
    let name = member.name.clone();
    Some(numbers(editor, fields, shown, move |scenario: &mut Scenario| {
        Vec::from_iter(scenario.agent_mut(&name).and_then(|agent| agent.waypoints.get_mut(index)))
    }))
}

/// Giving a quadcopter's start a height is what lets it climb.
fn start(editor: &Rc<Editor>, member: &Member) -> Option<Html> {
    let scenario = editor.scenario();
    let kind = vehicle_kind(&scenario.agent(&member.name)?.model);
    let can_climb = kind.is_some_and(|kind| kind.with_height().is_some());
    (can_climb || member.mission.model.has_height)
        .then(|| controls::of(editor, Some(&member.name), &["start_z"], Sliding::Never))
}
