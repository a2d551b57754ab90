//! One agent of a plan, with the faults that strike it.

use reachbox_agent::{AgentId, LocalTime, Mission, Peer, Span};
use reachbox_scenario::FaultKind;
use serde::{Deserialize, Serialize};

use crate::{Clock, Fault, GlobalTime};

/// One agent of a [`Plan`](crate::Plan).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member {
    /// Its id.
    pub id: AgentId,
    /// Its name, for people.
    pub name: String,
    /// Its route and limits.
    pub mission: Mission,
    /// Its clock as it really is, but for the steps that [`Self::clock_at`] adds.
    pub clock: Clock,
    /// How far ahead its sets look.
    pub horizon: Span,
    /// How long computing one may take.
    pub budget_ms: f64,
    /// Whether its guard chooses its inputs.
    pub guard: bool,
    /// The faults that strike it.
    pub faults: Vec<Fault>,
}

impl Member {
    pub(crate) fn as_peer(&self) -> Peer {
        let Mission { model, max_speed, .. } = &self.mission;
        Peer::new(self.id, model.states.len(), *max_speed)
    }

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
    pub fn clock_at(&self, at: GlobalTime) -> Clock {
        self.faults_at(FaultKind::ClockStep, at)
            .fold(self.clock, |clock, step| clock.stepped(Span::from_ms(step.amount)))
    }

    /// The first time, from `from` on, at which its clock reads `reading` or more.
    pub fn when(&self, reading: LocalTime, mut from: GlobalTime) -> GlobalTime {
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
