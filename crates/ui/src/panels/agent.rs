//! One drone: its verdicts, clock, route and vehicle.

use kurbo::{Point, Vec2};
use reachbox_live::{Standing, Status};
use reachbox_scenario::{AgentSpec, Scenario};
use reachbox_sim::Member;
use yew::prelude::*;

use super::field::{Number, numbers};
use super::parts::{agent_name, badge, fold, tone_class};
use crate::edits::Edits;
use crate::moment::{Moment, Outlook};
use crate::store::Store;
use crate::view::Selection;

type Setting = Number<AgentSpec>;

static CLOCK: [Setting; 3] = [
    Setting::new("bound_ms", "Declared bound δ", "ms", |a| &mut a.clock.bound_ms)
        .sliding(0.0..=1500.0, 10.0),
    Setting::new("offset_ms", "True offset", "ms", |a| &mut a.clock.offset_ms)
        .sliding(-2000.0..=2000.0, 10.0),
    Setting::new("drift_ppm", "Drift", "ppm", |a| &mut a.clock.drift_ppm),
];

static VEHICLE: [Setting; 6] = [
    Setting::new("max_speed", "Speed limit", "m/s", |a| &mut a.max_speed),
    Setting::new("max_tilt_deg", "Tilt limit", "°", |a| &mut a.max_tilt_deg),
    Setting::new("control_period_ms", "Control period", "ms", |a| &mut a.control_period_ms),
    Setting::new("relative", "Sensor error, relative", "%", |a| &mut a.sensor.relative),
    Setting::new("absolute", "…plus, in position", "m", |a| &mut a.sensor.absolute),
    Setting::new("absolute_speed", "…plus, in speed", "m/s", |a| &mut a.sensor.absolute_speed),
];

static PLACE: [Number<[f64; 2]>; 2] = [
    Number::new("x", "East, x", "m", |place| &mut place[0]),
    Number::new("y", "North, y", "m", |place| &mut place[1]),
];

pub(super) fn view(store: &Store, moment: Moment<'_>, name: &str) -> Option<Html> {
    let member = moment.member(name)?;
    let settings = |list| {
        let name = name.to_owned();
        numbers(store, list, move |scenario: &mut Scenario| scenario.agent_mut(&name))
    };
    let whole = Selection::Agent(name.to_owned());
    Some(html! {
        <div key={format!("agent {name}")}>
            <h2 class="title">{ agent_name(store, name) }</h2>
            { failure(store, moment, member) }
            <h3>{ "Clock" }</h3>
            { settings(&CLOCK) }
            { clock_note(moment, member) }
            { route(store, member) }
            <h3>{ "Verdicts" }</h3>
            <ul id="verdicts">{ for moment.outlooks(member.id).map(|outlook| verdict(moment, member, outlook)) }</ul>
            { fold("Vehicle and sensors", settings(&VEHICLE)) }
            <div class="buttons">
                <button id="remove" class="danger" onclick={store.on(move |store, _| store.remove(&whole))}>
                    { "Remove this drone" }
                </button>
            </div>
        </div>
    })
}

/// One verdict as a sentence.
pub(super) fn verdict(moment: Moment<'_>, member: &Member, outlook: Outlook<'_>) -> Html {
    let words = moment.words();
    let sentence = match outlook.standing {
        Standing::Safe(claim) | Standing::Uncertain(claim) => {
            words.claim(member.id, claim, moment.at)
        }
        Standing::Silent => {
            format!("{} has no proof that it will {}.", member.name, words.promise(outlook.subject))
        }
    };
    html! {
        <li class={classes!("verdict", tone_class(outlook.tone()))} title={sentence.clone()}>
            { badge(outlook.tone()) }<span>{ sentence }</span>
        </li>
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
    let error = member.clock.error(moment.at);
    let way = if error.micros() < 0 { "behind" } else { "ahead" };
    let (class, judgement) = match member.clock.keeps_bound(moment.at) {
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
                { numbers(store, &PLACE, move |scenario| scenario.agent_mut(&name)?.waypoints.get_mut(index)) }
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
