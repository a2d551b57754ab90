//! Each drone's verdict in a few words; or for a crowd, how many are safe, and those that are not.

use std::rc::Rc;

use reachbox_live::{Status, Tone};
use reachbox_sim::Member;
use yew::prelude::*;

use super::state::Inspector;
use crate::features::focus::Selection;
use crate::features::playback::Moment;
use crate::features::why::verdict;
use crate::kit::choice::Choice;
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, tone_class};

const ROWS_IN_A_CROWD: usize = 5;

pub(crate) fn view(inspector: &Rc<Inspector>, moment: Moment<'_>) -> Html {
    if moment.is_crowded() {
        return crowd(inspector, moment);
    }
    let rows = moment.plan.members.iter().map(|member| row(inspector, moment, member));
    html! { <ul id="agents" class="rows">{ for rows }</ul> }
}

fn row(inspector: &Inspector, moment: Moment<'_>, member: &Member) -> Html {
    let state = |tone, words: &str| html! { <span class={classes!("verdict", tone_class(tone))}>{ badge(tone) }{ words }</span> };
    let verdict = match (moment.status(member.id), moment.worst(member.id)) {
        (Status::Starting | Status::Joined, _) => state(Tone::Plain, "starting"),
        (Status::Away, _) => state(Tone::Uncertain, "its guest is away"),
        (Status::Failed(_), _) => state(Tone::Violated, "worker failed"),
        (Status::Flying, _) if member.is_down(moment.at) => state(Tone::Violated, "verifier down"),
        (Status::Flying, None) => state(Tone::Plain, "nothing to prove"),
        (Status::Flying, Some(outlook)) => verdict::brief(&inspector.why, moment, member, outlook),
    };
    let selection = Selection::Agent(member.name.clone());
    html! {
        <li key={member.name.clone()}>
            <button onclick={inspector.focus.on(move |focus, _| focus.select(selection.clone()))}>{ moment.name_tag(&member.name) }</button>
            { verdict }
        </li>
    }
}

fn crowd(inspector: &Rc<Inspector>, moment: Moment<'_>) -> Html {
    let members = &moment.plan.members;
    let tones = moment.tones();
    let tally = |tone, words: &str| {
        let count = tones.iter().filter(|&&other| other == tone).count();
        html! { <li class={tone_class(tone)}>{ badge(tone) }<b>{ count }</b>{ words }</li> }
    };
    let with = |wanted| {
        members
            .iter()
            .zip(&tones)
            .filter(move |&(_, &tone)| tone == wanted)
            .map(|(member, _)| member)
    };
    let has_failed = |id| matches!(moment.status(id), Status::Failed(_));
    let worried =
        with(Tone::Violated).chain(with(Tone::Uncertain)).filter(|member| !has_failed(member.id));
    let listed = members.iter().filter(|member| has_failed(member.id)).chain(worried);

    let names = members.iter().map(|member| AttrValue::from(member.name.clone()));
    let options: Vec<_> = ["any drone…".into()].into_iter().chain(names).collect();
    let choose = inspector.on(|inspector, index: usize| {
        let name = index
            .checked_sub(1)
            .and_then(|index| Some(inspector.editor.scenario().agents.get(index)?.name.clone()));
        inspector.focus.select(name.map_or(Selection::Nothing, Selection::Agent));
    });
    html! {
        <>
            <ul id="tally">{ tally(Tone::Safe, "safe") }{ tally(Tone::Uncertain, "uncertain") }{ tally(Tone::Violated, "violated") }</ul>
            <ul id="agents" class="rows crowd">{ for listed.take(ROWS_IN_A_CROWD).map(|member| row(inspector, moment, member)) }</ul>
            <div class="field"><label>{ "Pick" }<Choice name="pick" {options} chosen={0} {choose} /></label></div>
        </>
    }
}
