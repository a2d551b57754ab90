//! A jump: `when x <= 0: v := -v`, `when x >= 75 -> off`, or `on -> off when x >= 75`.

use super::condition::conditions;
use super::cutting::{after, cut, cut_at_equals, find_all, skip, split};
use super::mode_name;
use crate::draft::{Assignment, JumpDraft};
use crate::snippet::{Slip, Snippet};
use crate::words::is_name;

const ARROWS: [&str; 4] = ["->", "goto", "go to", "switch to"];
/// What may stand between a jump's condition and its deeds.
const SEPARATORS: [&str; 5] = [":", ";", "then", "do", "reset"];

/// `head` is what stands before `when`, and `mode` is the one that it is indented under.
pub(super) fn jump(
    head: &Snippet,
    body: &Snippet,
    mode: Option<&Snippet>,
) -> Result<JumpDraft, Slip> {
    let (guard, deeds) = guard_and_deeds(body);
    let mut jump = JumpDraft {
        offset: head.origin(0),
        from: mode.cloned(),
        to: None,
        guard: conditions(&guard)?,
        reset: Vec::new(),
    };
    let head = skip(&skip(&skip(head, &["jump"]), &[":"]), &["from"]);
    if let Some((from, to)) = cut(&head, &["->", "goto", "go to", "switch to", "to"]) {
        jump.to = Some(mode_name(&to)?);
        if !from.is_empty() {
            jump.from = Some(mode_name(&from)?);
        }
    } else if !head.is_empty() {
        if !head.contains(":=") {
            let cause = "a rate that holds only at times needs a mode. For a jump, write `when x <= 0: v := -v`";
            return Err(head.slip(cause));
        }
        add_deeds(&mut jump, &head)?;
    }
    add_deeds(&mut jump, &deeds)?;
    if jump.to.is_none() && jump.reset.is_empty() {
        let cause = "say what the jump does, as in `when x <= 0: v := -v` or `when x >= 75 -> off`";
        return Err(body.slip_at(body.len(), cause));
    }
    jump.to = jump.to.or_else(|| jump.from.clone());
    Ok(jump)
}

fn guard_and_deeds(body: &Snippet) -> (Snippet, Snippet) {
    let marks = find_all(body, &[&[":="][..], &SEPARATORS, &ARROWS].concat());
    let end = match marks.first() {
        // The first reset follows a comma.
        Some(sign) if &body[sign.clone()] == ":=" => find_all(&body[..sign.start], &[",", "and"])
            .last()
            .map_or(sign.start, |comma| comma.start),
        Some(mark) => mark.start,
        None => body.len(),
    };
    let guard = body.trimmed(..body[..end].trim_end_matches([',', ' ']).len());
    (guard, body.trimmed(end..))
}

fn add_deeds(jump: &mut JumpDraft, deeds: &Snippet) -> Result<(), Slip> {
    for deed in split_deeds(deeds) {
        if let Some(mode) = after(&deed, &ARROWS) {
            if jump.to.is_some() {
                return Err(deed.slip("this jump already leads to a mode"));
            }
            jump.to = Some(mode_name(&mode)?);
            continue;
        }
        let Some((state, formula)) = cut_at_equals(&deed).filter(|(state, _)| is_name(state))
        else {
            return Err(
                deed.slip("expected a new value, as in `v := -v`, or a mode, as in `-> off`")
            );
        };
        jump.reset.push(Assignment { state, formula });
    }
    Ok(())
}

fn split_deeds(deeds: &Snippet) -> Vec<Snippet> {
    let mut parts = Vec::new();
    let mut start = 0;
    for mark in find_all(deeds, &[&[":="][..], &SEPARATORS, &ARROWS].concat()) {
        let word = &deeds[mark.clone()];
        if word != ":=" {
            parts.push(deeds.trimmed(start..mark.start));
            let is_arrow = ARROWS.iter().any(|arrow| arrow.eq_ignore_ascii_case(word));
            start = if is_arrow { mark.start } else { mark.end };
        }
    }
    parts.push(deeds.trimmed(start..));
    let parts = parts.iter().flat_map(|part| split(part, &[",", "and"]));
    parts.filter(|part| !part.is_empty()).collect()
}
