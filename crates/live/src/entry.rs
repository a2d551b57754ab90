//! One sentence of the log, and how repeats of it are folded.

use reachbox_agent::{AgentId, Span};
use reachbox_scenario::Cue;
use reachbox_sim::words::NAME_TAG;
use reachbox_sim::{Claim, GlobalTime, Premise};

/// News that comes again within this time is a repeat.
const REPEAT_WITHIN: Span = Span::from_secs(3.0);

/// One sentence of the log.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// Tells it from every other entry of the log.
    pub number: u64,
    /// When it happened.
    pub at: GlobalTime,
    /// How good or bad the news is.
    pub tone: Tone,
    /// The kind of event, if it is one that can be sought.
    pub cue: Option<Cue>,
    /// The sentence, with its agents' names tagged.
    pub tagged: String,
    /// The verdict that it tells of, if any.
    pub grounds: Option<Grounds>,
}

/// A verdict that the log tells of.
#[derive(Clone, Debug, PartialEq)]
pub struct Grounds {
    /// Who gave it.
    pub agent: AgentId,
    /// The verdict.
    pub claim: Claim,
    /// If it was false, the premises that broke.
    pub broken: Option<Vec<Premise>>,
}

/// A kind of news, from the least worrying to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    /// Neither good nor bad.
    Plain,
    /// Something is proved.
    Safe,
    /// Something is not proved.
    Uncertain,
    /// Something really went wrong.
    Violated,
}

/// An entry, standing for itself and its repeats.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// The first of them.
    pub entry: &'a Entry,
    /// How many there are.
    pub count: usize,
    /// When the last happened.
    pub last_at: GlobalTime,
}

impl Entry {
    /// The sentence in plain text.
    pub fn text(&self) -> String {
        self.tagged.replace(NAME_TAG, "")
    }

    /// Whether the two tell the same news, whatever their numbers.
    fn is_like(&self, other: &Self) -> bool {
        let about = |grounds: &Grounds| (grounds.agent, grounds.claim.finding.subject);
        match (&self.grounds, &other.grounds) {
            (Some(own), Some(theirs)) => self.tone == other.tone && about(own) == about(theirs),
            _ => self.tagged == other.tagged,
        }
    }
}

/// Takes entries in order of time.
pub(crate) fn fold<'a>(entries: impl Iterator<Item = &'a Entry>) -> Vec<Line<'a>> {
    let mut lines = Vec::<Line<'a>>::new();
    for entry in entries {
        let is_repeated = |line: &&mut Line<'_>| {
            entry.at <= line.last_at + REPEAT_WITHIN && line.entry.is_like(entry)
        };
        match lines.iter_mut().rfind(is_repeated) {
            Some(line) => {
                line.count += 1;
                line.last_at = entry.at;
            }
            None => lines.push(Line { entry, count: 1, last_at: entry.at }),
        }
    }
    lines
}
