//! T_safe as a picture: each reach set is one bar, from which the past and the δs are cut.

use reachbox_agent::{LocalTime, SetEnd, Span};
use reachbox_sim::words::tag;
use reachbox_sim::{Claim, Member};
use yew::prelude::*;

use crate::features::playback::Moment;

/// A stretch of a bar.
struct Piece {
    class: &'static str,
    /// Written in it, if there is room.
    label: &'static str,
    length: Span,
    /// Whose colour it has.
    agent: String,
    /// With names tagged.
    meaning: String,
}

/// A bar for each set of a verdict, as the checker's clock places it at this moment.
pub(super) fn view(moment: Moment<'_>, checker: &Member, claim: &Claim, ends: &[SetEnd]) -> Html {
    let now = claim.reading + (moment.at - claim.at);
    let t_safe = claim.finding.verdict.until();
    let bar = |end: &SetEnd| {
        let owner = moment.words().agent(end.set.agent);
        let whose = match end.set.agent == checker.id {
            true => format!("{}’s own reach set", tag(owner)),
            false => format!("The reach set that {} sent to {}", tag(owner), tag(&checker.name)),
        };
        let is_first = ends.iter().filter(|other| other.until() <= end.until()).count() == 1;
        let decides = ends.len() > 1 && is_first && t_safe == Some(end.until());
        let remark = if decides { ". It ends first, so it decides" } else { "" };
        let title = format!("{whose} lasts {}{remark}:", seconds(end.horizon));
        let pieces = pieces(end, now, t_safe, &checker.name, owner);
        let style =
            |piece: &Piece| format!("flex: {}; {}", piece.length.ms(), moment.tint(&piece.agent));
        html! {
            <div class="cuts">
                <p>{ moment.sentence(&title) }</p>
                <div class="bar">
                    for piece in &pieces {
                        <i class={piece.class} style={style(piece)}><b>{ piece.label }</b></i>
                    }
                </div>
                <ul>
                    for piece in &pieces {
                        <li style={moment.tint(&piece.agent)}>
                            <i class={piece.class} /><b>{ seconds(piece.length) }</b><span>{ moment.sentence(&piece.meaning) }</span>
                        </li>
                    }
                </ul>
            </div>
        }
    };
    ends.iter().map(bar).collect()
}

/// From the set's start to its end.
fn pieces(
    end: &SetEnd,
    now: LocalTime,
    t_safe: Option<LocalTime>,
    checker: &str,
    owner: &str,
) -> Vec<Piece> {
    let piece = |class, label, length, agent: &str, meaning: &str| Piece {
        class,
        label,
        length,
        agent: agent.to_owned(),
        meaning: meaning.replace('@', &tag(agent)),
    };
    let age = now - end.stamp;
    // Only the verdict says what is proved. One set may last longer than that.
    let proved_until = t_safe.map_or(now, |t_safe| t_safe.max(now));
    let mut pieces = vec![
        piece("ahead", "", Span::ZERO - age, owner, "added, as its date is ahead of this clock"),
        piece("gone", "gone", age, owner, "gone, going by its date"),
        piece("proved", "safe", proved_until - now, owner, "proved safe from now"),
        piece(
            "unproved",
            "no proof",
            end.until() - proved_until,
            owner,
            "left in it, but not proved",
        ),
        piece("margin", "δ", end.checker_bound, checker, "δ of @, for reading the time now"),
        piece("margin dated", "δ", end.owner_bound, owner, "δ of @, for dating the set"),
    ];
    pieces.retain(|piece| piece.length > Span::ZERO);
    pieces
}

/// To the millisecond, without the zeros that say nothing.
fn seconds(span: Span) -> String {
    format!("{} s", span.ms().round() / 1000.0)
}
