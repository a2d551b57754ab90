//! Scheduled faults, with their agents resolved.

use std::ops::Range;
use std::rc::Rc;

use reachbox_agent::{AgentId, Span};
use reachbox_scenario::{FaultKind, FaultSpec};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::{GlobalTime, Member};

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
    pub(crate) fn new(spec: &FaultSpec, members: &[Member]) -> Self {
        let start = GlobalTime::from_secs(spec.at_s);
        let names: FxHashSet<_> = spec.agents.iter().collect();
        let named = members.iter().filter(|member| names.contains(&member.name));
        Self {
            kind: spec.kind,
            during: start..spec.for_s.map_or(NEVER, |for_s| start + Span::from_secs(for_s)),
            agents: named.map(|member| member.id).collect(),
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
        let (from, to) = (self.strikes(sender), self.strikes(receiver));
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

impl Member {
    /// Its faults of one kind that are in force at a moment.
    pub(crate) fn faults_at(
        &self,
        kind: FaultKind,
        at: GlobalTime,
    ) -> impl Iterator<Item = &Fault> {
        self.faults.iter().filter(move |fault| fault.kind == kind && fault.during.contains(&at))
    }

    /// Whether a scheduled crash has its verifier down.
    pub fn is_down(&self, at: GlobalTime) -> bool {
        self.faults_at(FaultKind::Crash, at).next().is_some()
    }

    /// Its clock as it runs at a moment, with any steps taken.
    pub fn clock_at(&self, at: GlobalTime) -> crate::Clock {
        self.faults_at(FaultKind::ClockStep, at)
            .fold(self.clock, |clock, step| clock.stepped(Span::from_ms(step.amount)))
    }

    /// The first time, from `from` on, at which its clock reads `reading` or more.
    pub fn when(&self, reading: reachbox_agent::LocalTime, mut from: GlobalTime) -> GlobalTime {
        loop {
            let due = self.clock_at(from).when(reading).max(from);
            let steps = self.faults.iter().filter(|fault| fault.kind == FaultKind::ClockStep);
            let changes = steps.flat_map(|step| [step.during.start, step.during.end]);
            match changes.filter(|&change| from < change && change <= due).min() {
                Some(change) => from = change,
                None => return due,
            }
        }
    }
}
