//! A fleet too large to list: how many are safe, and those that are not.

use reachbox_live::{Status, Tone};
use yew::prelude::*;

use super::choice::Choice;
use super::overview::drone;
use super::parts::{badge, tone_class};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

const ROWS: usize = 5;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let (members, tones) = (&moment.plan.members, moment.tones());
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
    let choose = store.on(|store, index: usize| {
        let name = index
            .checked_sub(1)
            .and_then(|index| Some(store.scenario().agents.get(index)?.name.clone()));
        store.change_view(|view| view.select(name.map_or(Selection::Nothing, Selection::Agent)));
    });
    html! {
        <>
            <ul id="tally">{ tally(Tone::Safe, "safe") }{ tally(Tone::Uncertain, "uncertain") }{ tally(Tone::Violated, "violated") }</ul>
            <ul id="agents" class="rows crowd">{ for listed.take(ROWS).map(|member| drone(store, moment, member)) }</ul>
            <div class="field"><label>{ "Pick" }<Choice name="pick" {options} chosen={0} {choose} /></label></div>
        </>
    }
}
