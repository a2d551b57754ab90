//! An agent's verdicts, in an order and with figures that keep still.

use std::collections::BTreeMap;

use reachbox_agent::Subject;
use reachbox_room::Sight;
use serde::Serialize;

use super::steady::Steady;

/// One subject. It has either a proof or a doubt.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Check {
    /// Such as "stay clear of b".
    promise: String,
    proof: Option<Proof>,
    doubt: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Proof {
    /// What is left of it as of the view, and the least that has lately been left.
    left_ms: f64,
    least_ms: f64,
    if_held: bool,
}

/// Remembers how long each proof has lately been.
#[derive(Default)]
pub(super) struct Checklist(BTreeMap<Subject, Steady>);

impl Checklist {
    /// The peers, and then the rules.
    pub(super) fn checks(&mut self, sight: &Sight<'_>, now_ms: f64) -> Vec<Check> {
        let mut outlooks = Vec::from_iter(&sight.outlooks);
        outlooks.sort_by_key(|outlook| outlook.subject);
        let mut before = std::mem::take(&mut self.0);
        let mut checks = Vec::new();
        for outlook in outlooks {
            let proof = outlook.proof.as_ref().ok().map(|left| {
                let mut steady = before.remove(&outlook.subject).unwrap_or_default();
                let least_ms = steady.least(left.ms(), now_ms);
                self.0.insert(outlook.subject, steady);
                Proof { left_ms: left.ms(), least_ms, if_held: outlook.if_held }
            });
            let doubt = outlook.proof.clone().err();
            checks.push(Check { promise: outlook.promise.clone(), proof, doubt });
        }
        checks
    }
}
