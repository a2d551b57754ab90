//! Why a verdict is what it is: its sets, their distance, and T_safe with its numbers.

use reachbox_agent::{LONGEST_RANGE, Limit, LocalTime, ReachSet, Subject, Verdict};
use reachbox_live::{Grounds, Standing, Tone};
use reachbox_sim::words::{Words, seconds};
use reachbox_sim::{Claim, Member, Premise};
use yew::prelude::*;

use super::parts::badge;
use crate::charts::chart;
use crate::map::draw_evidence;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::{View, Why};

/// The verdict being explained, at the moment that it is spoken of. `Err` if there is no verdict.
fn resolve<'a>(view: &View, moment: Moment<'a>) -> Option<Result<(Grounds, Moment<'a>), String>> {
    Some(match view.why.as_ref()? {
        Why::Logged(grounds) => {
            let at = grounds.claim.at;
            Ok((grounds.clone(), Moment { plan: moment.history().plan_at(at), at, ..moment }))
        }
        Why::Standing { agent: name, about } => {
            let agent = moment.member(name)?.id;
            let outlook =
                moment.outlooks(agent).find(|outlook| moment.about(outlook.subject) == *about)?;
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

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Option<Html> {
    let (Grounds { agent, claim, broken }, moment) = match resolve(&store.view(), moment)? {
        Ok(resolved) => resolved,
        Err(silence) => return Some(html! { <p id="why">{ silence }</p> }),
    };
    let (words, checker) = (moment.words(), moment.history().plan_at(claim.at).member(agent)?);
    let tone = match &broken {
        Some(_) => Tone::Violated,
        None if claim.is_safe() => Tone::Safe,
        None => Tone::Uncertain,
    };
    let sets: Option<Vec<_>> =
        claim.finding.sets.iter().map(|&id| Some(moment.history().set(id)?.1)).collect();
    let picture =
        chart(store, "evidence", "The sets that were compared".to_owned(), |pen, view, moment| {
            let (grounds, moment) = resolve(view, Moment::steady(moment.session, view))?.ok()?;
            draw_evidence(pen, view, moment, &grounds.claim.finding)
        });
    Some(html! {
        <div id="why">
            <p class="lead">{ badge(tone) }<span>{ words.claim(agent, &claim, moment.at) }</span></p>
            { broken.map(|broken| blame(moment, &claim, &broken)) }
            if let Verdict::Safe { until, limit: Limit::Range { apart, closing }, .. } = claim.finding.verdict {
                { range(moment, checker, &claim, until, [apart, closing].map(f64::from)) }
            } else if let Some(sets) = sets.filter(|sets| !sets.is_empty()) {
                { picture }
                <p>{ distance(moment, &claim) }</p>
                { window(words, checker, &claim, &sets) }
            } else if !claim.finding.sets.is_empty() {
                <p class="note">{ "Its sets are older than the past that is kept." }</p>
            }
        </div>
    })
}

fn blame(moment: Moment<'_>, claim: &Claim, broken: &[Premise]) -> Html {
    let detail = |premise: &Premise| match *premise {
        Premise::Clock(agent) => {
            // It may be right again by now, so it is taken at its worst.
            let (member, start) = (
                moment.plan.member(agent)?,
                claim.finding.sets.iter().find(|set| set.agent == agent),
            );
            let times =
                start.and_then(|&id| moment.history().set(id)).map(|(start, _)| start).into_iter();
            let errors =
                times.chain([claim.at, claim.until]).map(|at| member.clock_at(at).error(at).abs());
            let (bound, error) = (member.clock.bound.ms(), errors.max()?.ms());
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

fn distance(moment: Moment<'_>, claim: &Claim) -> Option<String> {
    let (finding, safe) = (&claim.finding, moment.plan.spacing.distance);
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

/// A verdict on a distant peer, which rests on speed limits.
fn range(
    moment: Moment<'_>,
    checker: &Member,
    claim: &Claim,
    until: LocalTime,
    [apart, closing]: [f64; 2],
) -> Html {
    let (safe, bound) = (moment.plan.spacing.distance, checker.clock.bound.secs());
    let (reading, longest) = (claim.reading.secs(), LONGEST_RANGE.secs());
    html! {
        <>
            <p>{ format!("Allowing for the age of the last message and both clocks, they were {apart:.0} m apart or more. At their speed limits they close at {closing:.1} m/s.") }</p>
            <h3>{ "For how long: T" }<sub>{ "safe" }</sub></h3>
            <ul class="terms">
                <li>
                    { format!("{}’s clock, plus the time to close the gap, less δ", checker.name) }
                    <code>{ format!("{reading:.3} + min(({apart:.0} − {safe}) / {closing:.1}, {longest}) − {bound} = ") }<b>{ format!("{:.3}", until.secs()) }</b></code>
                </li>
            </ul>
            <p class="note">{ "This needs no reach set, so distant drones hear each other seldom." }</p>
        </>
    }
}

/// Each term of T_safe, on the checker's clock.
fn window(words: Words<'_>, checker: &Member, claim: &Claim, sets: &[&ReachSet]) -> Html {
    let (me, bound) = (&checker.name, checker.clock.bound);
    let secs = |time: LocalTime| format!("{:.3}", time.secs());
    let term = |set: &&ReachSet| {
        let owner = words.agent(set.id.agent);
        let (horizon, own, theirs) = (set.horizon().secs(), bound.secs(), set.clock_bound.secs());
        html! {
            <li>
                { format!("{owner}’s set may end at ") }
                <i>{ "t" }<sub>{ owner }</sub>{ " + T − δ" }<sub>{ me }</sub>{ " − δ" }<sub>{ owner }</sub></i>
                <code>{ format!("{} + {horizon} − {own} − {theirs} = ", secs(set.start)) }<b>{ secs(set.useful_until(bound)) }</b></code>
            </li>
        }
    };
    let (conflict, outcome) = match claim.finding.verdict {
        Verdict::Safe { until, limit, .. } => (
            (limit == Limit::Conflict).then_some(until),
            format!(
                "So it is safe until the earliest, {}, which was {} ahead when it checked.",
                secs(until),
                seconds(until - claim.reading)
            ),
        ),
        Verdict::Uncertain(_) => {
            (None, "A proof needs all of these still ahead, and the boxes clear.".to_owned())
        }
    };
    html! {
        <>
            <h3>{ "For how long: T" }<sub>{ "safe" }</sub></h3>
            <p>{ format!("{me} checked when its clock read {}.", secs(claim.reading)) }</p>
            <ul class="terms">
                { for sets.iter().map(term) }
                if let Some(until) = conflict {
                    <li>{ "The boxes may first break the rule at" }<code><b>{ secs(until) }</b></code></li>
                }
            </ul>
            <p id="t-safe">{ outcome }</p>
            <p class="note">{ "t is when a set was made, and T how far it looks. δ is how wrong a clock may be: once when the set was dated, and once when it is read." }</p>
        </>
    }
}
