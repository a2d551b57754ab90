//! One who sees what no machine can: every clock, and every report before the network can lose it.

use std::collections::BTreeMap;
use std::rc::Rc;

use reachbox_agent::{AgentId, Span};
use reachbox_room::{Device, Guest, Letter, Message};
use reachbox_sim::{Event, GlobalTime, Member, Plan, Vehicle};
use serde::{Deserialize, Serialize};

use crate::epoch::Epoch;

/// Global time is kept in whole microseconds.
const ROUNDING: Span = Span::from_micros(3);

/// What a witness has seen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Testimony {
    /// Each promise that was broken.
    pub faults: Vec<String>,
    /// The safe verdicts that it judged.
    pub claims: u64,
    /// Violations that no guard had promised to prevent.
    pub violations: u64,
    /// How often it held a guest's time against the host's.
    pub clock_checks: u64,
    /// The largest error that it found.
    pub worst_error_ms: f64,
    /// The largest as a share of the measured bound.
    pub worst_share: f64,
}

#[derive(Default)]
pub(crate) struct Witness {
    epochs: BTreeMap<u32, Epoch>,
    /// The epoch and the agent of each flight.
    flights: BTreeMap<u32, (u32, AgentId)>,
    so_far: Testimony,
}

impl Witness {
    pub(crate) fn note_plan(&mut self, epoch: u32, at: GlobalTime, plan: &Rc<Plan>) {
        self.epochs.entry(epoch).or_default().note_plan(at, plan);
    }

    pub(crate) fn note_takeoff(&mut self, epoch: u32, member: &Member, vehicle: &Vehicle) {
        self.epochs.entry(epoch).or_default().note_takeoff(member, vehicle);
    }

    pub(crate) fn note_events(&mut self, epoch: u32, agent: AgentId, events: &[Event]) {
        self.epochs.entry(epoch).or_default().note_events(agent, events);
    }

    /// Takes a letter as an honest party writes it.
    pub(crate) fn note_letter(&mut self, letter: &Letter) {
        match &letter.message {
            Message::Orders(orders) => {
                let flight = orders.flight.as_ref();
                self.flights.extend(flight.map(|it| (it.number, (it.epoch, it.brief.member.id))));
            }
            Message::Report(report) => {
                let (epoch, agent) = self.flights[&report.flight];
                if let Err(fault) = self.epochs.entry(epoch).or_default().note_report(agent, report)
                {
                    self.so_far.faults.push(fault);
                }
            }
            _ => {}
        }
    }

    /// Holds what a guest shows against the host's epoch and time, if the host keeps any.
    pub(crate) fn watch(
        &mut self,
        guest: &Guest,
        device: &impl Device,
        truth: Option<(u32, GlobalTime)>,
    ) {
        let Some(sight) = guest.sight() else { return };
        let name = &sight.brief.member.name;
        let so_far = &mut self.so_far;
        let Some((epoch, taken)) = sight.time else {
            if sight.outlooks.iter().any(|outlook| outlook.proof.is_ok()) {
                so_far.faults.push(format!("{name} shows a proof, and does not know the time"));
            }
            return;
        };
        // An ended epoch has no true time.
        let Some((_, now)) = truth.filter(|&(current, _)| current == epoch) else { return };
        let error_ms = ((taken - now).abs() - ROUNDING).ms();
        let bound_ms = guest.clock_bound_ms(device).unwrap_or(0.0);
        so_far.clock_checks += 1;
        so_far.worst_error_ms = so_far.worst_error_ms.max(error_ms);
        so_far.worst_share = so_far.worst_share.max(error_ms / bound_ms);
        let added_ms = sight.added_bound.ms();
        if error_ms > bound_ms.min(added_ms) {
            so_far.faults.push(format!(
                "at {:.3} s, the clock of {name} is off by {error_ms:.3} ms. It measured {bound_ms:.3}, \
                 and added {added_ms:.3} to δ",
                now.secs()
            ));
        }
    }

    pub(crate) fn testimony(&self) -> Testimony {
        let mut testimony = self.so_far.clone();
        for epoch in self.epochs.values() {
            epoch.judge(&mut testimony);
        }
        testimony
    }
}
