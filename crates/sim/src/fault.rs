//! Scheduled faults, with their agents resolved.

use std::ops::Range;
use std::rc::Rc;

use reachbox_agent::{AgentId, Span};
use reachbox_scenario::{FaultKind, FaultSpec};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::GlobalTime;

/// Later than any run ends.
const NEVER: GlobalTime = GlobalTime::from_secs(1e8);

/// Something that goes wrong for a while.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// What.
    pub kind: FaultKind,
    /// When.
    pub during: Range<GlobalTime>,
    /// Whom it strikes. With none, everyone.
    pub agents: Rc<[AgentId]>,
    /// How hard, in the kind's own unit.
    pub amount: f64,
}

impl Fault {
    /// `fleet` gives each agent's name and id.
    pub(crate) fn new<'a>(
        spec: &FaultSpec,
        fleet: impl Iterator<Item = (&'a String, AgentId)>,
    ) -> Self {
        let start = GlobalTime::from_secs(spec.at_s);
        let names: FxHashSet<_> = spec.agents.iter().collect();
        let named = fleet.filter(|(name, _)| names.contains(name));
        Self {
            kind: spec.kind,
            during: start..spec.for_s.map_or(NEVER, |for_s| start + Span::from_secs(for_s)),
            agents: named.map(|(_, id)| id).collect(),
            amount: spec.amount.or(spec.kind.amount().map(|amount| amount.default)).unwrap_or(0.0),
        }
    }

    /// Whether it is one of this agent's faults.
    pub fn strikes(&self, agent: AgentId) -> bool {
        self.agents.is_empty() || self.agents.contains(&agent)
    }

    /// Whether it acts on a message.
    pub(crate) fn strikes_message(
        &self,
        sender: AgentId,
        receiver: AgentId,
        sent: GlobalTime,
    ) -> bool {
        let from = self.strikes(sender);
        let to = self.strikes(receiver);
        self.during.contains(&sent)
            && match self.kind {
                FaultKind::Cut => from && to,
                FaultKind::Partition => from != to,
                FaultKind::Silence => from,
                FaultKind::Loss | FaultKind::Repeat | FaultKind::Reorder => from || to,
                FaultKind::Crash | FaultKind::ClockStep | FaultKind::Sensor => false,
            }
    }
}
