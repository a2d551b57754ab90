//! What an agent is told before it flies. None of it is a true state or a true time.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::{Model, Rule, SensorBound, Span, Subject};

/// Names one vehicle for as long as it flies. A replaced vehicle gets a new id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct AgentId(pub u32);

/// Names one property, or one value of the safe distance. An edited rule gets a new id, so a
/// verdict on the old rule is never taken for one on the new.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RuleId(pub u32);

/// What a reach set assumes of future inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Assume {
    /// The current input lasts one control period; then any input within limits may follow.
    Bounded,
    /// The current input lasts the whole horizon, as in the paper. Controllers break this.
    Held,
}

/// The shape in which a reach set is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Exchange {
    /// A few boxes, each for its own part of the horizon.
    Tube,
    /// One box for the whole horizon, as in the paper.
    Hull,
}

/// How a reach set is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// By whichever method is tightest for the time.
    Best,
    /// By the paper's method alone.
    FaceLifting,
}

impl From<Method> for reachbox_reach::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Best => Self::Best,
            Method::FaceLifting => Self::FaceLifting,
        }
    }
}

/// The rule that any two agents keep a distance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spacing {
    /// Its id.
    pub id: RuleId,
    /// The safe distance.
    pub distance: f64,
}

/// What an agent is told of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peer {
    /// Who it is.
    pub id: AgentId,
    /// How many states it has.
    pub states: usize,
    /// The speed that its controller keeps.
    pub max_speed: f64,
}

/// An agent's settings and the rules that it checks.
#[derive(Clone, Debug)]
pub struct Config {
    /// Who it is.
    pub id: AgentId,
    /// Who else flies.
    pub peers: Vec<Peer>,
    /// δ: how far its clock may be from global time.
    pub clock_bound: Span,
    /// The time between control ticks, on a steady timer.
    pub period: Span,
    /// How far ahead a reach set looks.
    pub horizon: Span,
    /// What is assumed of future inputs.
    pub assume: Assume,
    /// The shape in which sets are sent.
    pub exchange: Exchange,
    /// How wrong a reading may be.
    pub sensor: SensorBound,
    /// What it is, and the limits on its inputs.
    pub model: Rc<Model>,
    /// The speed that its controller keeps.
    pub max_speed: f64,
    /// Whether its guard chooses its inputs.
    pub guard: bool,
    /// How it computes sets.
    pub method: Method,
    /// The distance to keep from every peer.
    pub spacing: Spacing,
    /// The properties that it checks.
    pub rules: Vec<Rule>,
}

impl Config {
    /// Everything that this agent gives verdicts on.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = Subject> {
        let rule = self.spacing.id;
        let collisions =
            self.peers.iter().map(move |peer| Subject::Collision { rule, peer: peer.id });
        self.rules.iter().map(|rule| rule.property.subject()).chain(collisions)
    }
}
