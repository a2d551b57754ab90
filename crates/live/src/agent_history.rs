//! One agent's recent past.

use std::collections::VecDeque;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, ReachSet, Receipt, SetId, Subject, Tick};
use reachbox_sim::{Claim, Delivery, Event, Fate, GlobalTime, Vehicle};

/// One agent's recent past. Each list is in order of time.
#[derive(Debug, Default)]
pub struct AgentHistory {
    /// Its control periods.
    pub periods: VecDeque<Period>,
    /// The messages sent to it.
    pub deliveries: VecDeque<Delivery>,
    /// Its verdicts, each with the number of edits that it had taken by then.
    pub(crate) claims: IndexMap<Subject, VecDeque<(u32, Claim)>>,
    edits: u32,
}

/// One control period of one agent.
#[derive(Debug)]
pub struct Period {
    /// The vehicle just after the tick.
    pub vehicle: Vehicle,
    /// What the agent knew at the tick.
    pub tick: Tick,
    /// When verification ended.
    pub verified: GlobalTime,
    /// The set that it gave.
    pub set: Option<ReachSet>,
    late: bool,
}

impl AgentHistory {
    /// The period in which a moment falls, or the last one if it is later still.
    pub fn period_at(&self, at: GlobalTime) -> Option<&Period> {
        self.periods_by(at).next()
    }

    /// The periods that had begun by a moment, newest first.
    pub fn periods_by(&self, at: GlobalTime) -> impl Iterator<Item = &Period> {
        self.periods.range(..self.periods.partition_point(|p| p.vehicle.leg.start <= at)).rev()
    }

    /// The messages that had met their fate by a moment, newest first.
    pub fn deliveries_by(&self, at: GlobalTime) -> impl Iterator<Item = &Delivery> {
        self.deliveries.range(..self.deliveries.partition_point(|d| d.at <= at)).rev()
    }

    /// The sets that the agent had of `owner`, itself or a peer, by a moment, newest first.
    pub fn sets_of(&self, owner: AgentId, at: GlobalTime) -> impl Iterator<Item = SetId> {
        let computed = self.periods_by(at).filter(move |period| period.verified <= at);
        let own = computed.filter_map(|period| Some(period.set.as_ref()?.id));
        let taken =
            self.deliveries_by(at).filter(|delivery| delivery.fate == Fate::Read(Receipt::Taken));
        let heard = taken.map(|delivery| delivery.set).filter(move |set| set.agent == owner);
        own.take_while(move |set| set.agent == owner).chain(heard)
    }

    /// Its verdicts on a subject, oldest first.
    pub fn claims_on(&self, subject: Subject) -> impl DoubleEndedIterator<Item = &Claim> {
        self.claims.get(&subject).into_iter().flatten().map(|(_, claim)| claim)
    }

    pub(crate) fn note(&mut self, event: Event) {
        match event {
            Event::Flew { vehicle, tick, .. } => {
                let verified = vehicle.leg.start;
                let vehicle = *vehicle;
                let tick = *tick;
                self.periods.push_back(Period { vehicle, tick, verified, set: None, late: false });
            }
            Event::Verified { at, set, late } => {
                if let Some(period) = self.periods.back_mut() {
                    period.verified = at;
                    period.set = set;
                    period.late = late;
                }
            }
            Event::Heard(delivery) => self.deliveries.push_back(delivery),
            Event::Claimed(claim) => {
                self.claims
                    .entry(claim.finding.subject)
                    .or_default()
                    .push_back((self.edits, claim));
            }
            Event::Replanned => self.edits += 1,
        }
    }

    pub(crate) fn forget_before(&mut self, since: GlobalTime) {
        // The last period stays, as it is all that is known of a guest who is away.
        let old = self.periods.partition_point(|period| period.vehicle.leg.end < since);
        self.periods.drain(..old.min(self.periods.len().saturating_sub(1)));
        drop_while(&mut self.deliveries, |delivery| delivery.at < since);
        self.claims.retain(|_, claims| {
            drop_while(claims, |(_, claim)| claim.until < since);
            !claims.is_empty()
        });
    }

    /// Whether nothing that is left of it lasts until `since`.
    pub(crate) fn is_over(&self, since: GlobalTime) -> bool {
        self.claims.is_empty()
            && self.periods.back().is_none_or(|last| last.vehicle.leg.end < since)
    }

    /// Undoes the periods that end after `at`, and what was heard and claimed from `cut`.
    pub(crate) fn rewind(&mut self, at: GlobalTime, cut: GlobalTime) -> Vec<Event> {
        self.edits += 1;
        self.deliveries.retain(|delivery| delivery.at < cut);
        let periods =
            self.periods.drain(self.periods.partition_point(|p| p.vehicle.leg.end <= at)..);
        let claims = self
            .claims
            .values_mut()
            .flat_map(|claims| claims.drain(claims.partition_point(|(_, claim)| claim.at < cut)..));
        periods
            .map(|Period { verified, set, late, .. }| Event::Verified { at: verified, set, late })
            .chain(claims.map(|(_, claim)| Event::Claimed(claim)))
            .collect()
    }
}

fn drop_while<T>(items: &mut VecDeque<T>, is_old: impl Fn(&T) -> bool) {
    while items.front().is_some_and(&is_old) {
        items.pop_front();
    }
}
