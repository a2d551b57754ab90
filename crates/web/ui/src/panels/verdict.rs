//! A verdict as a button that asks why.

use reachbox_agent::{Subject, Verdict};
use reachbox_live::{Session, Standing};
use reachbox_sim::Member;
use reachbox_sim::words::seconds;
use yew::prelude::*;

use super::parts::{badge, tone_class};
use crate::moment::{Moment, Outlook};
use crate::store::Store;
use crate::view::Why;

/// In a sentence of one line.
pub(super) fn row(
    store: &Store,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
) -> Html {
    let sentence = match outlook.standing {
        Standing::Safe(claim) => moment.words().claim(member.id, claim, moment.at),
        _ => format!(
            "No proof that {} will {}.",
            member.name,
            moment.words().promise(outlook.subject)
        ),
    };
    html! { <li>{ button(store, moment, member, outlook, sentence) }</li> }
}

/// In a few words, to stand beside the agent's name.
pub(super) fn brief(
    store: &Store,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
) -> Html {
    let name = moment.words().subject(outlook.subject);
    let words = match (outlook.subject, outlook.standing) {
        (Subject::Collision { .. }, _) if outlook.violated => format!("too close to {name}"),
        _ if outlook.violated => format!("violates “{name}”"),
        (_, Standing::Safe(claim)) => {
            let held = matches!(claim.finding.verdict, Verdict::Safe { if_held: true, .. });
            format!(
                "safe for {}{}",
                seconds(claim.until - moment.at),
                if held { ", if held" } else { "" }
            )
        }
        (Subject::Collision { .. }, _) => format!("uncertain about {name}"),
        _ => format!("uncertain about “{name}”"),
    };
    button(store, moment, member, outlook, words)
}

fn button(
    store: &Store,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
    words: String,
) -> Html {
    let why = Why::Standing { agent: member.name.clone(), about: moment.about(outlook.subject) };
    // The numbers of a proof are new in every period, so time stops for them to be read.
    let onclick = store.on(move |store, _| {
        store.drive(Session::pause);
        store.change_view(|view| view.why = Some(why.clone()));
    });
    html! {
        <button class={classes!("verdict", tone_class(outlook.tone()))} title="Why?" {onclick}>
            { badge(outlook.tone()) }<span>{ words }</span>
        </button>
    }
}
