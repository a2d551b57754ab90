//! The goals that make a scenario a challenge, and the settings that a student may change.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Deserializer, Serialize};

use crate::{AgentSpec, Position, SettingName};

/// What a student must achieve, and with which means. The task is the scenario's description.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of goals")]
#[non_exhaustive]
pub struct Challenge {
    /// A nudge for a student who is stuck.
    pub hint: String,
    /// When all must have arrived, if before the end of the run. Infinity waives arrival.
    pub arrive_by_s: Option<f64>,
    /// The most violations in one run.
    pub max_violations: u64,
    /// The least share of pairs and time under a safe collision verdict. It takes two agents.
    pub min_coverage: Option<f64>,
    /// The seeds on each of which the goals must be met. With none, the scenario's own.
    pub seeds: Vec<u64>,
    /// Places that routes must keep, each agent's in order, and that must really be flown to.
    pub via: Vec<Via>,
    /// The settings that are not locked.
    pub may_change: Vec<Allowance>,
}

/// A waypoint that an agent must keep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `agent` and `at`")]
pub struct Via {
    /// Whose it is.
    pub agent: String,
    /// Where it is. With no height, any height will do.
    pub at: Position,
    /// The least wait there.
    #[serde(default)]
    pub hold_s: f64,
}

/// A setting that a student may change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `key`")]
pub struct Allowance {
    /// Whose key it is, if an agent's. `*` is every agent.
    pub agent: Option<String>,
    /// The key, with dots between tables. It may name a whole table, such as `clock`.
    pub key: String,
    /// The least and the greatest number that it may be changed to.
    #[serde(default, deserialize_with = "optional_pair")]
    pub range: Option<[f64; 2]>,
}

impl Challenge {
    /// Whether a student may change a key of the named agent, or else of the scenario.
    pub fn allows(&self, agent: Option<&str>, key: &str) -> bool {
        self.may_change.iter().any(|allowance| allowance.covers(agent, key))
    }

    /// The places that an agent must fly to, in order.
    pub fn via_of<'a>(&'a self, agent: &'a str) -> impl Iterator<Item = Position> + 'a {
        self.via.iter().filter(move |via| via.agent == agent).map(|via| via.at)
    }

    /// The far point of a round trip that has no stops. Without it, an answer could stay at home.
    ///
    /// A round trip ends less than half as far from its start as it gets.
    pub fn turning_point_of(&self, agent: &AgentSpec) -> Option<Position> {
        let from_start = |place: &Position| {
            let [east, north] = [0, 1].map(|axis| place.ground[axis] - agent.start.ground[axis]);
            let up = place.height.unwrap_or(0.0) - agent.start.height.unwrap_or(0.0);
            (east * east + north * north + up * up).sqrt()
        };
        let furthest = agent.places().max_by(|a, b| from_start(a).total_cmp(&from_start(b)))?;
        let is_round_trip = 2.0 * from_start(&agent.destination()) < from_start(&furthest);
        (is_round_trip && self.via_of(&agent.name).next().is_none()).then_some(furthest)
    }

    /// The first of its stops that its route does not have in its turn.
    pub(crate) fn via_missing_from(&self, agent: &AgentSpec) -> Option<&Via> {
        let mut route = agent.places().skip(1).zip(&agent.waypoints);
        let mut stops = self.via.iter().filter(|via| via.agent == agent.name);
        stops.find(|via| {
            !route.any(|(place, waypoint)| {
                let is_level = via.at.height.is_none_or(|z| z == place.height.unwrap_or(0.0));
                place.ground == via.at.ground
                    && is_level
                    && waypoint.hold_s.unwrap_or(0.0) >= via.hold_s
            })
        })
    }
}

impl Display for Via {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.hold_s {
            0.0 => write!(f, "{}", self.at),
            hold_s => write!(f, "{} with its wait of {hold_s} s", self.at),
        }
    }
}

impl Allowance {
    /// The setting that it unlocks. Like the keys of a file, its own may be in any letter case.
    pub fn setting(&self) -> SettingName {
        SettingName { agent: self.agent.clone(), key: self.key.to_ascii_lowercase() }
    }

    /// Whether it unlocks a key of the named agent, or else of the scenario.
    pub fn covers(&self, agent: Option<&str>, key: &str) -> bool {
        let is_theirs = match self.agent.as_deref() {
            Some("*") => agent.is_some(),
            owner => owner == agent,
        };
        let rest = key.strip_prefix(&self.key.to_ascii_lowercase());
        is_theirs && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

fn optional_pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[f64; 2]>, D::Error> {
    match deserializer.is_human_readable() {
        true => crate::format::pair(deserializer).map(Some),
        false => Deserialize::deserialize(deserializer),
    }
}
