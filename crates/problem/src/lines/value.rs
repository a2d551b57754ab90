//! Numbers, ranges and schedules.

use super::cutting::{cut, skip, split};
use crate::draft::Value;
use crate::snippet::{Slip, Snippet};

/// `1`, `[0.9, 1.1]`, `1 ± 0.1` or `1 ± 10%`.
pub(super) fn value(text: &Snippet) -> Result<Value, Slip> {
    if text.starts_with('[') {
        return between(text);
    }
    let Some((centre, radius)) = cut(text, &["±", "+-"]) else {
        return Ok(Value::Single(text.clone()));
    };
    let centre =
        if centre.is_empty() { Snippet::standing_for("0", text.origin(0)) } else { centre };
    let is_percent = radius.ends_with('%');
    let radius = radius.trimmed(..radius.len() - usize::from(is_percent));
    Ok(Value::Around { centre, radius, is_percent })
}

/// What follows `in`.
pub(super) fn between(text: &Snippet) -> Result<Value, Slip> {
    let [lo, hi] = ends(text)?;
    Ok(Value::Between { offset: text.origin(0), lo, hi })
}

pub(super) fn ends(text: &Snippet) -> Result<[Snippet; 2], Slip> {
    let misshapen = || text.slip("expected a range such as `[0.9, 1.1]`");
    if !(text.starts_with('[') && text.ends_with(']')) {
        return Err(misshapen());
    }
    split(&text.part(1..text.len() - 1), &[","]).try_into().map_err(|_| misshapen())
}

/// `10`, `t = 10` or `10 s`.
pub(super) fn time(text: &Snippet) -> Snippet {
    let time = match cut(text, &[">=", ">", "<=", "<", "=", ":"]) {
        Some((before, time)) if matches!(before.text(), "t" | "") => time,
        _ => text.clone(),
    };
    let is_number = |number: &&str| number.trim_end().ends_with(|last: char| last.is_ascii_digit());
    let number = ["s", "seconds"].iter().find_map(|unit| time.strip_suffix(unit).filter(is_number));
    time.trimmed(..number.map_or(time.len(), str::len))
}

/// Whether an input's value says when it holds.
pub(super) fn is_schedule(text: &Snippet) -> bool {
    cut(text, &["then", "from", "after", "until"]).is_some()
}

/// `0 until 1, then [4.9, 5.1]`, or `0, then 5 from 1`. Each value comes with its start.
pub(super) fn schedule(text: &Snippet) -> Result<Vec<(Snippet, Value)>, Slip> {
    let mut schedule = Vec::new();
    let mut last_end = None;
    for stage in split(text, &["then", ","]).iter().filter(|stage| !stage.is_empty()) {
        let (stage, end) = with_time(stage, &["until"]);
        let (stage, start) = with_time(&stage, &["from", "after"]);
        let start = match (start, last_end) {
            (Some(start), Some(_)) => {
                return Err(start.slip("the value before has `until`, so leave this time out"));
            }
            (Some(start), None) | (None, Some(start)) => start,
            (None, None) if schedule.is_empty() => Snippet::standing_for("0", stage.origin(0)),
            (None, None) => return Err(stage.slip("say when this value starts, as in `5 from 1`")),
        };
        schedule.push((start, value(&skip(&stage, &["in"]))?));
        last_end = end;
    }
    match last_end {
        Some(end) => Err(end.slip("say what follows, as in `u(t) = 0 until 1, then 5`")),
        None => Ok(schedule),
    }
}

fn with_time(stage: &Snippet, keywords: &[&str]) -> (Snippet, Option<Snippet>) {
    match cut(stage, keywords) {
        Some((before, when)) => (before, Some(time(&when))),
        None => (stage.clone(), None),
    }
}
