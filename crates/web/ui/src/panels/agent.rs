//! One drone: its verdicts, clock, route and vehicle.

use std::cmp::Reverse;

use kurbo::{Point, Vec2};
use reachbox_agent::Subject;
use reachbox_live::{Status, Tone};
use reachbox_scenario::AgentSpec;
use reachbox_sim::Member;
use yew::prelude::*;

use super::field::{Number, numbers};
use super::parts::{agent_name, fold};
use super::{guard, vehicle, verdict};
use crate::edits::Edits;
use crate::moment::Moment;
use crate::order::sorted;
use crate::store::Store;
use crate::view::Selection;

const ROWS_IN_A_CROWD: usize = 6;

type Setting = Number<AgentSpec>;

static CLOCK: [Setting; 3] = [
    Setting::new("bound_ms", "Declared bound δ", "ms", |a| &mut a.clock.bound_ms)
        .sliding(0.0..=1500.0, 10.0),
    Setting::new("offset_ms", "True offset", "ms", |a| &mut a.clock.offset_ms)
        .sliding(-2000.0..=2000.0, 10.0),
    Setting::new("drift_ppm", "Drift", "ppm", |a| &mut a.clock.drift_ppm),
];

static PLACE: [Number<[f64; 2]>; 2] = [
    Number::new("x", "East, x", "m", |place| &mut place[0]),
    Number::new("y", "North, y", "m", |place| &mut place[1]),
];

pub(super) fn view(store: &Store, moment: Moment<'_>, name: &str) -> Option<Html> {
    let member = moment.member(name)?;
    let owner = name.to_owned();
    let clock = store.scenario().agent(name).map(|spec| {
        numbers(store, &CLOCK, spec.clone(), move |scenario| scenario.agent_mut(&owner))
    });
    let whole = Selection::Agent(name.to_owned());
    // A waypoint that has just been picked must be in sight.
    let (route, has_waypoint) =
        (route(store, member), matches!(store.view().selection, Selection::Waypoint(..)));
    let (route_first, route_last) =
        if has_waypoint { (Some(route), None) } else { (None, Some(route)) };
    let viewing = store.view().viewpoint.as_deref() == Some(name);
    let viewpoint = (!viewing).then(|| name.to_owned());
    let view_as = store.on_view(move |view| view.viewpoint = viewpoint.clone());
    Some(html! {
        <div key={format!("agent {name}")}>
            <div class="heading">
                <h2 class="title">{ agent_name(store, name) }</h2>
                <button id="view-as" aria-pressed={viewing.to_string()} onclick={view_as}>{ "View as this one" }</button>
            </div>
            { failure(store, moment, member) }
            { route_first }
            <h3>{ "Verdicts: click one to see why" }</h3>
            { verdicts(store, moment, member) }
            { guard::switch(store, Some(name)) }
            if member.guard {
                <p id="guard-note" class="note">{ format!("It {}.", moment.intervention(member.id).as_deref().unwrap_or("follows its route")) }</p>
            }
            <h3>{ "Clock" }</h3>
            { clock }
            { clock_note(moment, member) }
            { route_last }
            { fold("Vehicle and sensors", vehicle::view(store, name)) }
            <div class="buttons">
                <button id="remove" class="danger" onclick={store.on(move |store, _| store.remove(&whole))}>
                    { "Remove this one" }
                </button>
            </div>
        </div>
    })
}

/// In a crowd, only the most pressing.
fn verdicts(store: &Store, moment: Moment<'_>, member: &Member) -> Html {
    let mut outlooks: Vec<_> = moment.outlooks(member.id).collect();
    let mut rest = Vec::new();
    if moment.is_crowded() {
        // By distance and not by time left, which would shuffle them at every message.
        let peers = moment.peers_by_distance(member);
        let rank = |subject| match subject {
            Subject::Collision { peer, .. } => peers.iter().position(|member| member.id == peer),
            _ => None,
        };
        outlooks = sorted(&outlooks, |outlook| (Reverse(outlook.tone()), rank(outlook.subject)));
        rest = outlooks.split_off(ROWS_IN_A_CROWD.min(outlooks.len()));
    }
    let proved = rest.iter().filter(|outlook| outlook.tone() == Tone::Safe).count();
    html! {
        <>
            <ul id="verdicts" class="rows">
                for outlook in outlooks {
                    { verdict::row(store, moment, member, outlook) }
                }
            </ul>
            if !rest.is_empty() {
                <p id="other-verdicts" class="note">{ format!("Of its {} other verdicts, {proved} are safe.", rest.len()) }</p>
            }
        </>
    }
}

fn failure(store: &Store, moment: Moment<'_>, member: &Member) -> Option<Html> {
    let (Status::Failed(reason), agent) = (moment.status(member.id), member.id) else {
        return None;
    };
    let restart = store.on(move |store, _| store.drive(|session, _| session.restart(agent)));
    Some(html! {
        <p class="error">
            { format!("Its worker failed: {reason}. ") }
            <button id="restart" onclick={restart}>{ "Restart it" }</button>
        </p>
    })
}

fn clock_note(moment: Moment<'_>, member: &Member) -> Html {
    let error = member.clock_at(moment.at).error(moment.at);
    let way = if error.micros() < 0 { "behind" } else { "ahead" };
    let (class, judgement) = match member.clock_at(moment.at).keeps_bound(moment.at) {
        true => ("note", "within its bound."),
        false => ("error", "which breaks its bound: “safe” may be false."),
    };
    html! { <p id="clock-note" {class}>{ format!("It is {:.1} ms {way}, {judgement}", error.abs().ms()) }</p> }
}

/// The selected waypoint, if there is one.
fn route(store: &Store, member: &Member) -> Html {
    let selection = store.view().selection.clone();
    let (name, mission) = (member.name.clone(), &member.mission);
    let index = match selection {
        Selection::Waypoint(_, index) if index < mission.waypoints.len() => Some(index),
        _ => None,
    };
    let last: Point = *index
        .map(|i| &mission.waypoints[i])
        .or(mission.waypoints.last())
        .unwrap_or(&mission.start);
    let add = store.on(move |store, _| {
        let (camera, selection) = (store.view().camera, store.view().selection.clone());
        let beside = camera.snap(camera.to_screen(last) + Vec2::new(40.0, -40.0));
        store.edit_and_select(|scenario| scenario.add_waypoint(&selection, beside));
    });
    html! {
        <>
            <h3>{ index.map_or("Route".to_owned(), |i| format!("Waypoint {} of {}", i + 1, mission.waypoints.len())) }</h3>
            if let Some(index) = index {
                { numbers(store, &PLACE, [last.x, last.y], move |scenario| scenario.agent_mut(&name)?.waypoints.get_mut(index)) }
            }
            <div class="buttons">
                <button id="add-waypoint" onclick={add}>{ "+ Waypoint" }</button>
                if index.is_some() {
                    <button id="remove-waypoint" onclick={store.on(move |store, _| store.remove(&selection))}>
                        { "Delete waypoint" }
                    </button>
                } else {
                    <span class="note">{ "or drag its points on the map" }</span>
                }
            </div>
        </>
    }
}
