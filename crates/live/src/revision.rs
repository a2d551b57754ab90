//! An edit as it is sent to a worker.

use reachbox_agent::Rule;
use reachbox_sim::Brief;
use serde::{Deserialize, Serialize};

/// A brief, less the rules that the one before it had. Those can run to megabytes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Revision {
    without_rules: Brief,
    rules: Vec<RuleSource>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum RuleSource {
    /// Its place in the brief before.
    Kept(usize),
    New(Rule),
}

impl Revision {
    pub(crate) fn new(before: &Brief, mut after: Brief) -> Self {
        let source = |rule: Rule| match before.config.rules.iter().position(|old| *old == rule) {
            Some(place) => RuleSource::Kept(place),
            None => RuleSource::New(rule),
        };
        let rules = after.config.rules.drain(..).map(source).collect();
        Self { without_rules: after, rules }
    }

    /// The new brief, given the one before it.
    pub fn applied_to(self, before: &Brief) -> Brief {
        let rule = |source| match source {
            RuleSource::Kept(place) => before.config.rules[place].clone(),
            RuleSource::New(rule) => rule,
        };
        let mut brief = self.without_rules;
        brief.config.rules = self.rules.into_iter().map(rule).collect();
        brief
    }
}
