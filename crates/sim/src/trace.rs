//! The records of a trace. Their JSON form is a public format: add to it, but change nothing.

use reachbox_agent::{AgentId, State, Subject, Verdict};
use serde::{Serialize, Serializer};

use crate::words::Words;
use crate::{Claim, Event, Frame, GlobalTime, Plan};

/// One line of a trace. `t` is global time in seconds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Record<'a> {
    /// A true state.
    State {
        /// When.
        t: f64,
        /// Whose.
        agent: &'a str,
        /// Each state's name and value.
        #[serde(serialize_with = "by_name")]
        state: Vec<(&'a str, f64)>,
    },
    /// A verdict.
    Verdict {
        /// When.
        t: f64,
        /// Whose.
        agent: &'a str,
        /// `local`, `collision` or `global`.
        check: &'static str,
        /// The name of the peer or of the set.
        subject: &'a str,
        /// Whether it was proved.
        safe: bool,
        /// T_safe on the agent's clock, if it was.
        until_local: Option<f64>,
        /// Present, and true, if the proof assumes held inputs.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        if_held: bool,
        /// Why not, if it was not.
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
}

impl<'a> Record<'a> {
    /// The record of a true state.
    pub fn state(plan: &'a Plan, at: GlobalTime, agent: AgentId, state: State) -> Self {
        let names =
            plan.member(agent).into_iter().flat_map(|member| member.mission.model.state_names());
        let state = names.zip(state).collect();
        Self::State { t: at.secs(), agent: Words::plain(plan).agent(agent), state }
    }

    /// The record of a verdict.
    pub fn verdict(plan: &'a Plan, agent: AgentId, claim: &Claim) -> Self {
        let words = Words::plain(plan);
        let subject = claim.finding.subject;
        let check = match subject {
            Subject::Local(_) => "local",
            Subject::Collision { .. } => "collision",
            Subject::Global(_) => "global",
        };
        let (until_local, if_held, reason) = match claim.finding.verdict {
            Verdict::Safe { until, if_held, .. } => (Some(until.secs()), if_held, None),
            Verdict::Uncertain(doubt) => (None, false, Some(words.doubt(agent, subject, doubt))),
        };
        let t = claim.at.secs();
        let safe = claim.is_safe();
        let agent = words.agent(agent);
        let subject = words.subject(subject);
        Self::Verdict { t, agent, check, subject, safe, until_local, if_held, reason }
    }
}

/// A frame's records, in order of time.
pub fn records<'a>(plan: &'a Plan, frame: &Frame) -> impl Iterator<Item = Record<'a>> {
    let states = frame.states.iter().map(|&(id, state)| Record::state(plan, frame.at, id, state));
    states.chain(frame.events.iter().filter_map(|(agent, event)| match event {
        Event::Claimed(claim) => Some(Record::verdict(plan, *agent, claim)),
        _ => None,
    }))
}

fn by_name<S: Serializer>(state: &[(&str, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(state.iter().copied())
}
