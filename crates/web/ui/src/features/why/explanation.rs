//! Why a verdict is what it is: its sets, their distance, and T_safe with its numbers.

use std::rc::Rc;

use reachbox_agent::{AgentId, Subject, TSafeTerms};
use reachbox_live::{Grounds, Standing, Tone};
use reachbox_sim::words::tag;
use reachbox_sim::{Claim, Premise};
use yew::prelude::*;

use super::state::Why;
use super::{bars, t_safe};
use crate::features::focus::{Focus, Question};
use crate::features::map::evidence::{self, Side};
use crate::features::playback::Moment;
use crate::kit::parts::{badge, paragraph};

/// The verdict in question, or else the most worrying one of the agent in focus, at the moment that
/// it is spoken of. `Err` if there is no verdict.
fn resolve<'a>(focus: &Focus, moment: Moment<'a>) -> Option<Result<(Grounds, Moment<'a>), String>> {
    let (member, outlook) = match focus.question() {
        Some(Question::Logged(grounds)) => {
            let then = moment.moved_to(grounds.claim.at);
            return Some(Ok((grounds, then)));
        }
        Some(Question::Standing { agent, about }) => {
            let member = moment.member(&agent)?;
            let mut outlooks = moment.outlooks(member.id);
            (member, outlooks.find(|outlook| moment.about(outlook.subject) == about)?)
        }
        None => {
            let member = moment.agent_in(focus);
            (member, moment.worst(member.id)?)
        }
    };
    Some(match outlook.standing {
        Standing::Safe(claim) | Standing::Uncertain(claim) => {
            Ok((Grounds { agent: member.id, claim: claim.clone(), broken: None }, moment))
        }
        Standing::Silent => Err(format!(
            "{} has no verdict on this: its verifier has not run since the last one ended.",
            tag(&member.name)
        )),
    })
}

/// Beside the map.
pub(crate) fn view(why: &Rc<Why>, moment: Moment<'_>) -> Option<Html> {
    let (Grounds { agent, claim, broken }, moment) = match resolve(&why.focus, moment)? {
        Ok(resolved) => resolved,
        Err(silence) => return Some(html! { <p id="why">{ moment.sentence(&silence) }</p> }),
    };
    let checker = moment.history().plan_at(claim.at).member(agent)?;
    let tone = match &broken {
        Some(_) => Tone::Violated,
        None if claim.is_safe() => Tone::Safe,
        None => Tone::Uncertain,
    };
    let working = match terms(moment, &claim) {
        Some(TSafeTerms::Range(terms)) => t_safe::by_range(moment, &checker.name, terms),
        Some(TSafeTerms::Sets { ends, conflict }) => html! {
            <>
                { pictures(why, broken.is_some()) }
                <p>{ distance(&claim) }</p>
                <h3>{ "For how long" }</h3>
                { bars::view(moment, checker, &claim, &ends) }
                { t_safe::by_sets(moment, &checker.name, &claim, &ends, conflict) }
            </>
        },
        None if claim.finding.sets.is_empty() => Html::default(),
        None => paragraph("note", "Its sets are older than the past that is kept."),
    };
    let lead = match broken {
        Some(_) => promise(moment, agent, &claim),
        None => moment.words().claim(agent, &claim, moment.at),
    };
    Some(html! {
        <div id="why">
            <p class="lead">{ badge(tone) }<span>{ moment.sentence(&lead) }</span></p>
            { broken.map(|broken| blame(moment, &claim, &broken)) }
            { working }
        </div>
    })
}

/// Under the map: one verdict's bars or, if it was false, belief beside truth.
pub(crate) fn figure(why: &Rc<Why>, moment: Moment<'_>) -> Option<Html> {
    let (Grounds { agent, claim, broken }, moment) = match resolve(&why.focus, moment)? {
        Ok(resolved) => resolved,
        Err(silence) => return Some(paragraph("", moment.sentence(&silence))),
    };
    let checker = moment.history().plan_at(claim.at).member(agent)?;
    let (lead, picture) = match (&broken, terms(moment, &claim)) {
        (Some(_), _) => {
            (format!("False claim: {}", promise(moment, agent, &claim)), pictures(why, true))
        }
        (None, Some(TSafeTerms::Sets { ends, .. })) => (
            moment.words().claim(agent, &claim, moment.at),
            bars::view(moment, checker, &claim, &ends),
        ),
        (None, _) => (moment.words().claim(agent, &claim, moment.at), Html::default()),
    };
    Some(html! { <div id="proof">{ paragraph("lead", moment.sentence(&lead)) }{ picture }</div> })
}

fn terms(moment: Moment<'_>, claim: &Claim) -> Option<TSafeTerms> {
    claim.terms(|id| moment.history().set(id).map(|(_, set)| set))
}

fn promise(moment: Moment<'_>, agent: AgentId, claim: &Claim) -> String {
    let words = moment.words();
    format!(
        "{} said it would {} from {:.2} s until {:.2} s, true time.",
        words.named(agent),
        words.promise(claim.finding.subject),
        claim.at.secs(),
        claim.until.secs()
    )
}

/// The sets that were compared and, for a false claim, where the vehicles truly were.
fn pictures(why: &Why, is_false: bool) -> Html {
    let picture = |id, label: &str, side: Side| {
        let focus = why.focus.clone();
        why.playback.chart(id, label.to_owned(), move |pen, moment| {
            let (grounds, moment) = resolve(&focus, moment.steadied())?.ok()?;
            evidence::draw(pen, &focus, moment, &grounds, side)
        })
    };
    let mut pictures = vec![picture("evidence", "The sets that were compared", Side::Belief)];
    if is_false {
        pictures.push(picture("truth", "Where the vehicles truly were", Side::Truth));
    }
    html! { <div class="pictures">{ for pictures }</div> }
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
            <strong>{ "This was false. " }</strong>{ moment.sentence(&moment.words().blame(broken)) }{ for broken.iter().filter_map(detail) }
            { " A proof takes that on trust: it is a premise." }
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
