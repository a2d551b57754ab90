//! One drone: its verdicts, clock, route and vehicle.

use std::cmp::Reverse;
use std::rc::Rc;

use reachbox_agent::Subject;
use reachbox_live::{Status, Tone};
use reachbox_sim::Member;
use yew::prelude::*;

use super::state::Inspector;
use super::{route, vehicle};
use crate::features::editing::controls::{self, Sliding};
use crate::features::focus::Selection;
use crate::features::playback::{Moment, Playback};
use crate::features::why::{Why, verdict};
use crate::kit::handler::Handler;
use crate::kit::parts::fold;

const ROWS_IN_A_CROWD: usize = 6;

pub(crate) fn view(inspector: &Rc<Inspector>, moment: Moment<'_>, name: &str) -> Option<Html> {
    let Inspector { editor, focus, .. } = &**inspector;
    let member = moment.member(name)?;
    let setting = |key| controls::of(editor, Some(name), &[key], Sliding::Usual);
    let is_steered = inspector.helm.steered().as_deref() == Some(name);
    let steered = (!is_steered).then(|| name.to_owned());
    let steer = inspector.helm.on(move |helm, _| helm.take(steered.clone()));
    let whole = Selection::Agent(name.to_owned());
    // A waypoint that has just been picked must be in sight, so its route goes first.
    let has_waypoint = matches!(focus.selection(), Selection::Waypoint(..));
    let viewing = focus.viewpoint().as_deref() == Some(name);
    let viewpoint = (!viewing).then(|| name.to_owned());
    let view_as = focus.on(move |focus, _| focus.view_as(viewpoint.clone()));
    Some(html! {
        <div key={format!("agent {name}")}>
            <div class="heading">
                <h2 class="title">{ moment.name_tag(name) }</h2>
                <button id="view-as" aria-pressed={viewing.to_string()} onclick={view_as}>{ "View as this one" }</button>
            </div>
            { failure(&inspector.playback, moment, member) }
            { has_waypoint.then(|| route::view(inspector, member)) }
            <h3>{ "Verdicts: click one to see why" }</h3>
            { verdicts(&inspector.why, moment, member) }
            { setting("guard") }
            if member.guard {
                <p id="guard-note" class="note">{ moment.sentence(&format!("It {}.", moment.intervention(member.id).as_deref().unwrap_or("follows its route"))) }</p>
            }
            <h3>{ "Clock" }</h3>
            { setting("clock") }
            { clock_note(moment, member) }
            { (!has_waypoint).then(|| route::view(inspector, member)) }
            { fold("Vehicle and sensors", vehicle::view(editor, &inspector.tabs, member)) }
            <div class="buttons">
                <button id="steer" aria-pressed={is_steered.to_string()} onclick={steer}>{ "Steer it by hand" }</button>
                <button id="remove" class="danger" onclick={editor.on(move |editor, _| editor.remove(&whole))}>
                    { "Remove this one" }
                </button>
            </div>
        </div>
    })
}

/// In a crowd, only the most pressing.
fn verdicts(why: &Rc<Why>, moment: Moment<'_>, member: &Member) -> Html {
    let mut outlooks: Vec<_> = moment.outlooks(member.id).collect();
    let mut rest = Vec::new();
    if moment.is_crowded() {
        // By distance and not by time left, which would shuffle them at every message.
        let peers = moment.peers_by_distance(member);
        let rank = |subject| match subject {
            Subject::Collision { peer, .. } => peers.iter().position(|member| member.id == peer),
            _ => None,
        };
        outlooks.sort_by_cached_key(|outlook| (Reverse(outlook.tone()), rank(outlook.subject)));
        rest = outlooks.split_off(ROWS_IN_A_CROWD.min(outlooks.len()));
    }
    let proved = rest.iter().filter(|outlook| outlook.tone() == Tone::Safe).count();
    html! {
        <>
            <ul id="verdicts" class="rows">
                for outlook in outlooks {
                    { verdict::row(why, moment, member, outlook) }
                }
            </ul>
            if !rest.is_empty() {
                <p id="other-verdicts" class="note">{ format!("Of its {} other verdicts, {proved} are safe.", rest.len()) }</p>
            }
        </>
    }
}

fn failure(playback: &Rc<Playback>, moment: Moment<'_>, member: &Member) -> Option<Html> {
    let Status::Failed(reason) = moment.status(member.id) else { return None };
    let agent = member.id;
    let restart = playback.on(move |playback, _| playback.restart(agent));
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
