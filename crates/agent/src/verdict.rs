//! What an agent concludes, and on what grounds.

use reachbox_reach::Shortfall;
use serde::{Deserialize, Serialize};
use tinyvec::TinyVec;

use crate::{AgentId, LocalTime, RuleId, SetId};

/// What a verdict is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Subject {
    /// The safe distance from one peer.
    Collision {
        /// The value of the safe distance that is meant.
        rule: RuleId,
        /// The peer.
        peer: AgentId,
    },
    /// A property of the agent's own states.
    Local(RuleId),
    /// A property of the states of named agents.
    Global(RuleId),
}

/// There is no "unsafe": an over-approximation cannot show that.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    /// The property holds from now for as long as the agent's clock reads less than `until`.
    Safe {
        /// T_safe.
        until: LocalTime,
        /// Why no longer.
        limit: Limit,
        /// The proof used a set that assumes held inputs.
        if_held: bool,
    },
    /// Nothing is proved.
    Uncertain(Doubt),
}

impl Verdict {
    /// T_safe, if it is safe.
    pub fn until(self) -> Option<LocalTime> {
        match self {
            Self::Safe { until, .. } => Some(until),
            Self::Uncertain(_) => None,
        }
    }
}

/// What ends a safe verdict.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Limit {
    /// This agent's set runs out.
    SetEnds(AgentId),
    /// From then on, the sets allow a violation.
    Conflict,
    /// By then, or after [`LONGEST_RANGE`](crate::LONGEST_RANGE), two distant agents could meet.
    Range {
        /// The least distance that their speed limits allowed at the check, for display.
        apart: f32,
        /// The sum of those limits.
        closing: f32,
    },
}

/// Why nothing is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Doubt {
    /// There is no set from this agent yet.
    NoSet(AgentId),
    /// This agent's newest set may already be over.
    Expired(AgentId),
    /// This agent's set is stamped later than both clock bounds allow, so a clock is at fault.
    FromTheFuture(AgentId),
    /// The agent's own set did not reach the horizon.
    Unfinished(Shortfall),
    /// The sets allow a violation now.
    Conflict,
    /// A tick came sooner than [`Config::period`](crate::Config::period) allows. Unlike any other
    /// doubt, this takes back the safe verdicts before it, which counted on that period.
    EarlyTick,
    /// The config gives this id to rules that differ.
    SharedId(RuleId),
    /// This rule was made for other models than its agents have.
    WrongModel(RuleId),
}

/// The two slices that come closest in a collision check.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gap {
    /// A lower bound on the distance: until a safe verdict ends, or else now.
    pub distance: f64,
    /// The index of the agent's own slice, and of its peer's.
    pub slices: [usize; 2],
}

/// The outcome of one check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// What was checked.
    pub subject: Subject,
    /// The conclusion.
    pub verdict: Verdict,
    /// The sets used. Empty if one was missing.
    pub sets: TinyVec<[SetId; 2]>,
    /// For a collision check that compared the sets, how close they come.
    pub gap: Option<Gap>,
}

impl Finding {
    /// An uncertain verdict that compared no sets.
    pub(crate) fn doubting(subject: Subject, doubt: Doubt) -> Self {
        Self { subject, verdict: Verdict::Uncertain(doubt), sets: TinyVec::new(), gap: None }
    }
}
