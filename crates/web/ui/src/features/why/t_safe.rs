//! Shows the terms of T_safe as the check had them. It is computed in the agent's `check/t_safe.rs`.

use reachbox_agent::{LocalTime, RangeTerms, SetEnd};
use reachbox_sim::Claim;
use reachbox_sim::words::{seconds, tag};
use yew::prelude::*;

use crate::features::playback::Moment;

/// A verdict on a distant peer, which rests on speed limits.
pub(super) fn by_range(moment: Moment<'_>, checker: &str, terms: RangeTerms) -> Html {
    let RangeTerms { reading, apart, safe_distance, closing, cap, checker_bound, until } = terms;
    let sum = format!(
        "{} + min(({apart:.0} − {safe_distance}) / {closing:.1}, {}) − {} = ",
        clock(reading),
        cap.secs(),
        checker_bound.secs()
    );
    html! {
        <>
            <p>{ format!("Allowing for the age of the last message and both clocks, they were {apart:.0} m apart or more. At their speed limits they close at {closing:.1} m/s.") }</p>
            <h3>{ "For how long: T" }<sub>{ "safe" }</sub></h3>
            <ul class="terms">
                <li>
                    { moment.sentence(&format!("{}’s clock, plus the time to close the gap, less δ", tag(checker))) }
                    <code>{ sum }<b>{ clock(until) }</b></code>
                </li>
            </ul>
            <p class="note">{ "This needs no reach set, so distant drones hear each other seldom." }</p>
        </>
    }
}

/// A verdict that compared reach sets.
pub(super) fn by_sets(
    moment: Moment<'_>,
    checker: &str,
    claim: &Claim,
    ends: &[SetEnd],
    conflict: Option<LocalTime>,
) -> Html {
    let outcome = match claim.finding.verdict.until() {
        Some(until) => format!(
            "So it is safe until the earliest, {} s on its own clock, which is {:.2} s true time. That was {} ahead when it checked.",
            clock(until),
            claim.until.secs(),
            seconds(until - claim.reading)
        ),
        None => "A proof needs all of these still ahead, and the boxes clear.".to_owned(),
    };
    html! {
        <>
            <h3>{ "In numbers: T" }<sub>{ "safe" }</sub></h3>
            <p>{ moment.sentence(&format!("{} checked when its clock read {} s.", tag(checker), clock(claim.reading))) }</p>
            <ul class="terms">
                { for ends.iter().map(|end| set_end(moment, checker, end)) }
                if let Some(until) = conflict {
                    <li>{ "The boxes may first break the rule at" }<code><b>{ clock(until) }</b></code></li>
                }
            </ul>
            <p id="t-safe">{ outcome }</p>
            <p class="note">{ "t is when a set was made, and T how far it looks. δ is how wrong a clock may be: once when the set was dated, and once when it is read." }</p>
        </>
    }
}

fn set_end(moment: Moment<'_>, checker: &str, end: &SetEnd) -> Html {
    let owner = moment.words().agent(end.set.agent);
    let sum = format!(
        "{} + {} − {} − {} = ",
        clock(end.stamp),
        end.horizon.secs(),
        end.checker_bound.secs(),
        end.owner_bound.secs()
    );
    html! {
        <li>
            { moment.sentence(&format!("{}’s set may end at ", tag(owner))) }
            <i>{ "t" }<sub>{ owner }</sub>{ " + T − δ" }<sub>{ checker }</sub>{ " − δ" }<sub>{ owner }</sub></i>
            <code>{ sum }<b>{ clock(end.until()) }</b></code>
        </li>
    }
}

fn clock(time: LocalTime) -> String {
    format!("{:.3}", time.secs())
}
