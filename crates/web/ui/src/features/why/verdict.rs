//! A verdict as a button that asks why.

use std::rc::Rc;

use reachbox_agent::{Subject, Verdict};
use reachbox_live::Standing;
use reachbox_sim::Member;
use reachbox_sim::words::{seconds, tag};
use yew::prelude::*;

use super::state::Why;
use crate::features::focus::Question;
use crate::features::playback::{Moment, Outlook};
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, meter, tone_class};

/// In a sentence of one line.
pub(crate) fn row(
    why: &Rc<Why>,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
) -> Html {
    let sentence = match outlook.standing {
        Standing::Safe(claim) => moment.words().claim(member.id, claim, moment.at),
        _ => format!(
            "{} that {} will {}.",
            if outlook.is_pending { "Not yet checked" } else { "No proof" },
            tag(&member.name),
            moment.words().promise(outlook.subject)
        ),
    };
    html! { <li>{ button(why, moment, member, outlook, sentence) }</li> }
}

/// In a few words, to stand beside the agent's name.
pub(crate) fn brief(
    why: &Rc<Why>,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
) -> Html {
    let name = match outlook.subject {
        Subject::Collision { peer, .. } => moment.words().named(peer),
        subject => format!("“{}”", moment.words().subject(subject)),
    };
    let words = match (outlook.subject, outlook.standing) {
        (Subject::Collision { .. }, _) if outlook.violated => format!("too close to {name}"),
        _ if outlook.violated => format!("violates {name}"),
        _ if outlook.is_pending => format!("has yet to check {name}"),
        (_, Standing::Safe(claim)) => {
            let held = matches!(claim.finding.verdict, Verdict::Safe { if_held: true, .. });
            format!(
                "safe for {}{}",
                seconds(claim.until - moment.at),
                if held { ", if held" } else { "" }
            )
        }
        _ => format!("uncertain about {name}"),
    };
    button(why, moment, member, outlook, words)
}

fn button(
    why: &Rc<Why>,
    moment: Moment<'_>,
    member: &Member,
    outlook: Outlook<'_>,
    words: String,
) -> Html {
    let question =
        Question::Standing { agent: member.name.clone(), about: moment.about(outlook.subject) };
    let onclick = why.on(move |why, _| why.ask(question.clone()));
    html! {
        <button class={classes!("verdict", tone_class(outlook.tone()))} title="Why?" {onclick}>
            { badge(outlook.tone()) }<span>{ moment.sentence(&words) }</span>
            if let Standing::Safe(claim) = outlook.standing {
                { meter(moment.share_left(member, claim)) }
            }
        </button>
    }
}
