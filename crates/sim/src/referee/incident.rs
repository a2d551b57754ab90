//! What the referee reports.

use reachbox_agent::{AgentId, RuleId, Span, Subject};

use crate::{Claim, GlobalTime, Plan, Premise};

/// One rule, applied to particular agents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Topic {
    /// The safe distance between two agents, the lesser id first.
    Pair(RuleId, [AgentId; 2]),
    /// A local property of one agent.
    Local(RuleId, AgentId),
    /// A global property.
    Global(RuleId),
}

impl Topic {
    /// Whether its rule and agents are all still in a plan.
    pub fn is_in(self, plan: &Plan) -> bool {
        let flies = |agent| plan.member(agent).is_some();
        match self {
            Self::Pair(rule, pair) => rule == plan.spacing.id && pair.into_iter().all(flies),
            Self::Local(rule, agent) => plan.property(rule).is_some() && flies(agent),
            Self::Global(rule) => plan.property(rule).is_some(),
        }
    }

    /// The agents that it is about.
    pub fn cast(self, plan: &Plan) -> Vec<AgentId> {
        match self {
            Self::Pair(_, pair) => pair.into(),
            Self::Local(_, agent) => vec![agent],
            Self::Global(rule) => plan.property(rule).map_or(Vec::new(), |rule| rule.cast.clone()),
        }
    }

    /// What `agent` means by `subject`.
    pub fn of(agent: AgentId, subject: Subject) -> Self {
        match subject {
            Subject::Collision { rule, peer } => {
                Self::Pair(rule, [agent.min(peer), agent.max(peer)])
            }
            Subject::Local(rule) => Self::Local(rule, agent),
            Subject::Global(rule) => Self::Global(rule),
        }
    }
}

/// Something that true motion showed.
#[derive(Clone, Debug, PartialEq)]
pub enum Incident {
    /// A property began to be broken.
    Violation {
        /// When.
        at: GlobalTime,
        /// Which.
        topic: Topic,
        /// For how long every agent involved had been saying `uncertain`, if all had.
        warning: Option<Span>,
        /// It began under the rule that an edit replaced with this one, and is not counted again.
        inherited: bool,
    },
    /// It holds again.
    Recovery {
        /// When.
        at: GlobalTime,
        /// Which.
        topic: Topic,
    },
    /// A safe verdict was wrong.
    FalseClaim(FalseClaim),
    /// An agent's true motion could not be followed well enough to judge it.
    Unjudged {
        /// From when.
        at: GlobalTime,
        /// Whose.
        agent: AgentId,
        /// Why.
        cause: Obscurity,
    },
}

/// Why true motion is not known well enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obscurity {
    /// It changes too fast to be followed closely.
    Rough,
    /// It could not be worked out at all, and the vehicle stands still.
    Stalled,
    /// The machine that flies the vehicle did not report it in time.
    Unreported,
}

/// What one frame showed.
#[derive(Debug, Default)]
pub(super) struct Observations {
    pub(super) incidents: Vec<Incident>,
    /// By how many the safe verdicts that cannot be judged have grown.
    pub(super) unjudged_claims: i64,
    /// The agents of each rule that could not be judged.
    pub(super) unjudged_agents: Vec<AgentId>,
}

impl Incident {
    /// When it happened.
    pub fn at(&self) -> GlobalTime {
        let (Self::Violation { at, .. }
        | Self::Recovery { at, .. }
        | Self::Unjudged { at, .. }
        | Self::FalseClaim(FalseClaim { at, .. })) = self;
        *at
    }
}

/// A safe verdict that true motion contradicted.
#[derive(Clone, Debug, PartialEq)]
pub struct FalseClaim {
    /// The first moment at which it was wrong.
    pub at: GlobalTime,
    /// Who made it.
    pub agent: AgentId,
    /// The verdict.
    pub claim: Claim,
    /// Its premises that did not hold. If there is none, Reachbox has a bug.
    pub broken: Vec<Premise>,
}
