//! On which tier each of an agent's sets goes out.

use super::listening::PATIENCE;
use super::policy::Traffic;
use super::tier::Tier;
use crate::{AgentId, Span};

/// What a schedule depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sender {
    pub(crate) id: AgentId,
    pub(crate) period: Span,
    pub(crate) traffic: Traffic,
    /// How many agents its fleet has.
    pub(crate) agents: usize,
}

/// Counts time in control ticks, which clock error does not move.
#[derive(Debug, Default)]
pub(crate) struct Schedule {
    /// The tick of its last set, and the time from its first set to that one.
    last: Option<(u32, Span)>,
}

impl Schedule {
    /// The slowest tier that has come due since the last set, however many ticks went without one.
    pub(crate) fn advance(&mut self, tick: u32, sender: Sender) -> Tier {
        if let [only] = *sender.traffic.tiers() {
            return only;
        }
        let (before, age) = match self.last {
            Some((last, age)) => (age, age + sender.period * tick.saturating_sub(last).into()),
            None => (Span::ZERO - sender.period, Span::ZERO),
        };
        self.last = Some((tick, age));

        // Multiples of the golden ratio spread any run of ids evenly over an interval.
        let share =
            |span: Span| span * i64::from(sender.id.0.wrapping_mul(0x9E37_79B9) >> 22) / 1024;
        let round = sender.traffic.introductions(sender.agents);
        let greeting = share(round) - sender.period;
        let first = round + share(Tier::Fleet.interval());
        let is_due = |tier: &Tier| {
            let turn = |age: Span| (age - first).micros().div_euclid(tier.interval().micros());
            match tier {
                Tier::Close => true,
                Tier::Fleet if age < first => before <= greeting && greeting < age,
                _ => turn(before) != turn(age),
            }
        };
        Tier::ALL.into_iter().rfind(is_due).unwrap_or(Tier::Close)
    }

    /// Whether introductions will still be going on at its next tick.
    pub(crate) fn is_introducing(&self, sender: Sender) -> bool {
        let round = sender.traffic.introductions(sender.agents);
        self.last.is_some_and(|(_, age)| age + sender.period < round)
    }

    /// Whether every peer that started with it has had its turn to be heard.
    pub(crate) fn is_past_introductions(&self, sender: Sender) -> bool {
        let round = sender.traffic.introductions(sender.agents);
        self.last.is_some_and(|(_, age)| age > round + PATIENCE)
    }
}
