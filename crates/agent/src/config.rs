//! What an agent is told before it flies. None of it is a true state or a true time.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::traffic::Sender;
use crate::{
    AgentId, Assume, Model, Property, Roster, Rule, RuleId, SensorBound, Separation, Span, Traffic,
};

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

/// An agent's settings and the rules that it checks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Config {
    /// Who it is.
    pub id: AgentId,
    /// Who flies.
    pub fleet: Roster,
    /// Who hears which sets.
    #[doc(hidden)]
    pub traffic: Traffic,
    /// δ: how far its clock may be from global time.
    pub clock_bound: Span,
    /// The least time between control ticks, for which [`Assume::Bounded`] takes an input to last.
    ///
    /// A verdict rests on the next tick coming no sooner. Once the stamps show that one did, the
    /// agent says so with [`Doubt::EarlyTick`](crate::Doubt::EarlyTick) and stops relying on this.
    /// If ticks are irregular, give the shortest time that there can be between two.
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
    #[doc(hidden)]
    pub guard: bool,
    /// How it computes sets.
    pub method: Method,
    /// The distance to keep from every peer.
    pub spacing: Spacing,
    /// A difference in height that also keeps two agents apart. The distance is then horizontal.
    #[doc(hidden)]
    #[serde(default)]
    pub vertical_separation: Option<f64>,
    /// The properties that it checks, each with an id of its own.
    pub rules: Vec<Rule>,
    /// The sectors of the guarded agents of the fleet. See [`Property::sector_of`].
    #[doc(hidden)]
    #[serde(default)]
    pub sectors: Vec<Rc<Property>>,
}

impl Config {
    /// The paper's timing and sensors, no properties, and a speed limit of 15 m/s.
    pub fn new(
        id: AgentId,
        model: impl Into<Rc<Model>>,
        fleet: Roster,
        safe_distance: f64,
    ) -> Self {
        Self {
            id,
            fleet,
            traffic: Traffic::Plain,
            clock_bound: Span::from_ms(3.0),
            period: Span::from_ms(200.0),
            horizon: Span::from_secs(2.0),
            assume: Assume::Bounded,
            exchange: Exchange::Tube,
            sensor: SensorBound::default(),
            model: model.into(),
            max_speed: 15.0,
            guard: false,
            method: Method::Best,
            spacing: Spacing { id: RuleId(0), distance: safe_distance },
            vertical_separation: None,
            rules: Vec::new(),
            sectors: Vec::new(),
        }
    }

    /// Whether every bound is one. NaN, or an error of less than nothing, would prove anything.
    pub(crate) fn makes_sense(&self) -> bool {
        let SensorBound { relative, absolute, absolute_speed, absolute_heading } = self.sensor;
        let sizes =
            [self.spacing.distance, self.max_speed, absolute, absolute_speed, absolute_heading];
        sizes
            .iter()
            .chain(&self.vertical_separation)
            .all(|size| (0.0..f64::INFINITY).contains(size))
            && (0.0..1.0).contains(&relative)
            && [self.clock_bound, self.period, self.horizon].into_iter().all(Span::is_known)
            && self.clock_bound >= Span::ZERO
            && self.period.min(self.horizon) > Span::ZERO
    }

    pub(crate) fn separation(&self) -> Separation {
        Separation { distance: self.spacing.distance, vertical: self.vertical_separation }
    }

    pub(crate) fn sender(&self) -> Sender {
        let Self { id, period, traffic, .. } = *self;
        Sender { id, period, traffic, agents: self.fleet.peers().len() }
    }

    /// Whether a global property names both this agent and a peer.
    pub(crate) fn shares_a_rule_with(&self, peer: AgentId) -> bool {
        self.rules.iter().any(|rule| rule.property.cast.contains(&peer))
    }
}
