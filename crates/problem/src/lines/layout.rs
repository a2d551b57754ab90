//! Cuts a text into lines, less their comments.

use super::cutting::{after, find_all};
use super::spelling::respelt;
use crate::snippet::{Slip, Snippet};

/// No formula may be longer than 10,000 bytes, so this leaves room for a few on a line.
const MAX_LINE_BYTES: usize = 40_000;
const MAX_LINES: usize = 5000;

pub(super) struct Line {
    /// In plain spelling, with any lines that continue it.
    pub(super) text: Snippet,
    pub(super) indent: usize,
    pub(super) follows_blank: bool,
}

pub(super) fn lines(text: &str) -> Result<Vec<Line>, Slip> {
    let declares_dt = |line: &str| {
        let rest = line.trim_start().strip_prefix("dt").unwrap_or_default().trim_start();
        rest.starts_with('=') || rest.starts_with("in ")
    };
    let dt_is_declared = text.split(['\n', '\r', ';', ',']).any(declares_dt);
    let mut lines: Vec<Line> = Vec::new();
    let mut offset = 0;
    let mut follows_blank = false;
    for whole in text.split_inclusive('\n').flat_map(split_at_lone_returns) {
        let start = offset;
        offset += whole.len();
        let code = without_comment(whole);
        if code.trim().is_empty() {
            follows_blank |= whole.trim().is_empty();
            continue;
        }
        let too_much = |cause| Err(Slip { offset: start, cause });
        if code.len() > MAX_LINE_BYTES {
            return too_much(format!("this line is too long: the limit is {MAX_LINE_BYTES} bytes"));
        }
        if lines.len() == MAX_LINES {
            return too_much(format!("there are too many lines; the limit is {MAX_LINES}"));
        }
        let line = Line {
            text: respelt(&Snippet::verbatim(code.trim_end(), start), dt_is_declared).trimmed(..),
            indent: indent(code),
            follows_blank: std::mem::take(&mut follows_blank),
        };
        match lines.last_mut().and_then(|last| Some((line.joint_with(last)?, last))) {
            Some((joint, last)) => {
                last.text.push_str(joint);
                last.text.push(&line.text);
            }
            None => lines.push(line),
        }
    }
    Ok(lines)
}

/// A carriage return by itself ends a line too.
fn split_at_lone_returns(line: &str) -> impl Iterator<Item = &str> {
    let is_plain = !line.trim_end().contains('\r');
    line.split_inclusive(move |letter| letter == '\r' && !is_plain)
}

fn without_comment(line: &str) -> &str {
    let end = [line.find('#'), line.find("//")].into_iter().flatten().min();
    if line.trim_start().starts_with('%') { "" } else { &line[..end.unwrap_or(line.len())] }
}

fn indent(line: &str) -> usize {
    let blanks = line.chars().take_while(|letter| letter.is_whitespace());
    blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum()
}

impl Line {
    /// What joins it to the line that it is indented under, if it goes on with that.
    fn joint_with(&self, last: &Self) -> Option<&'static str> {
        if self.indent <= last.indent || last.text.len() >= MAX_LINE_BYTES {
            return None;
        }
        const JOINERS: [&str; 3] = ["and", "or", "then"];
        let first_word = self.text.split(' ').next().unwrap_or_default();
        let last_word = last.text.rsplit(' ').next().unwrap_or_default();
        let is_joined = last.text.ends_with(['+', '-', '*', '/', '(', ','])
            || self.text.starts_with(['+', '-', '*', '/', ')'])
            || JOINERS.contains(&first_word)
            || JOINERS.contains(&last_word);
        let is_heading = after(&last.text, &["mode"]).is_some();
        let is_jump = !is_heading && !find_all(&last.text, &["when"]).is_empty();
        if is_joined || (!is_heading && last.text.ends_with(':')) {
            Some(" ")
        } else {
            is_jump.then_some("; ")
        }
    }
}
