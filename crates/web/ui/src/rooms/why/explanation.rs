//! Why a verdict is what it is: its sets, their distance, and T_safe with its numbers.

use std::rc::Rc;

use reachbox_agent::{Subject, TSafeTerms};
use reachbox_live::{Grounds, Standing, Tone};
use reachbox_sim::{Claim, Premise};
use yew::prelude::*;

use super::room::Why;
use super::t_safe;
use crate::kit::parts::badge;
use crate::rooms::focus::{Focus, Question};
use crate::rooms::map::evidence;
use crate::rooms::playback::Moment;

/// The verdict in question, at the moment that it is spoken of. `Err` if there is no verdict.
fn resolve<'a>(focus: &Focus, moment: Moment<'a>) -> Option<Result<(Grounds, Moment<'a>), String>> {
    Some(match focus.question()? {
        Question::Logged(grounds) => {
            let then = moment.moved_to(grounds.claim.at);
            Ok((grounds, then))
        }
        Question::Standing { agent: name, about } => {
            let agent = moment.member(&name)?.id;
            let outlook =
                moment.outlooks(agent).find(|outlook| moment.about(outlook.subject) == about)?;
            match outlook.standing {
                Standing::Safe(claim) | Standing::Uncertain(claim) => {
                    Ok((Grounds { agent, claim: claim.clone(), broken: None }, moment))
                }
                Standing::Silent => Err(format!(
                    "{name} has no verdict on this: its verifier has not run since the last one ended."
                )),
            }
        }
    })
}

pub(crate) fn view(why: &Rc<Why>, moment: Moment<'_>) -> Option<Html> {
    let (Grounds { agent, claim, broken }, moment) = match resolve(&why.focus, moment)? {
        Ok(resolved) => resolved,
        Err(silence) => return Some(html! { <p id="why">{ silence }</p> }),
    };
    let checker = &moment.history().plan_at(claim.at).member(agent)?.name;
    let tone = match &broken {
        Some(_) => Tone::Violated,
        None if claim.is_safe() => Tone::Safe,
        None => Tone::Uncertain,
    };
    let working = match claim.terms(|id| moment.history().set(id).map(|(_, set)| set)) {
        Some(TSafeTerms::Range(terms)) => t_safe::by_range(checker, terms),
        Some(TSafeTerms::Sets { ends, conflict }) => html! {
            <>
                { picture(why) }
                <p>{ distance(&claim) }</p>
                { t_safe::by_sets(moment.words(), checker, &claim, &ends, conflict) }
            </>
        },
        None if claim.finding.sets.is_empty() => Html::default(),
        None => html! { <p class="note">{ "Its sets are older than the past that is kept." }</p> },
    };
    Some(html! {
        <div id="why">
            <p class="lead">{ badge(tone) }<span>{ moment.words().claim(agent, &claim, moment.at) }</span></p>
            { broken.map(|broken| blame(moment, &claim, &broken)) }
            { working }
        </div>
    })
}

fn picture(why: &Why) -> Html {
    let focus = why.focus.clone();
    why.playback.chart("evidence", "The sets that were compared".to_owned(), move |pen, moment| {
        let (grounds, moment) = resolve(&focus, moment.steadied())?.ok()?;
        evidence::draw(pen, &focus, moment, &grounds.claim.finding)
    })
}

fn blame(moment: Moment<'_>, claim: &Claim, broken: &[Premise]) -> Html {
    let detail = |premise: &Premise| match *premise {
        Premise::Clock(agent) => {
            // It may be right again by now, so it is taken at its worst.
            let member = moment.plan.member(agent)?;
            let start = claim.finding.sets.iter().find(|set| set.agent == agent);
            let times =
                start.and_then(|&id| moment.history().set(id)).map(|(start, _)| start).into_iter();
            let errors =
                times.chain([claim.at, claim.until]).map(|at| member.clock_at(at).error(at).abs());
            let bound = member.clock.bound.ms();
            let error = errors.max()?.ms();
            Some(format!(" It declared δ = {bound} ms, and was {error} ms off."))
        }
        Premise::Sensor(_) => Some(" Its set did not hold its true position.".into()),
        Premise::HeldInputs => Some(
            " The set assumed one input for the whole horizon, and the controller changed it."
                .into(),
        ),
    };
    html! {
        <p id="premise">
            <strong>{ "This was false. " }</strong>{ moment.words().blame(broken) }{ for broken.iter().filter_map(detail) }
        </p>
    }
}

fn distance(claim: &Claim) -> Option<String> {
    let Claim { finding, safe_distance: safe, .. } = claim;
    let gap = finding.gap.map(|gap| (gap.distance * 10.0).floor() / 10.0);
    Some(match (finding.subject, claim.is_safe()) {
        (Subject::Collision { .. }, true) => {
            format!("Boxes of the same time stay {} m apart or more, and {safe} m is needed.", gap?)
        }
        (Subject::Collision { .. }, false) => {
            format!("Boxes for this moment are {} m apart, and more than {safe} m is needed.", gap?)
        }
        (_, true) => "For that long, no state in these boxes breaks the rule.".to_owned(),
        (_, false) => return None,
    })
}
