//! Which subjects are proved until when, and which are waiting for a proof.
//!
//! A fleet of thousands has millions of subjects, so each takes only a time and a bit.

use crate::{Config, LocalTime, Roster, RuleId, Span, Subject};

/// The end of a subject that has no proof. It is later than any other, so it never comes first.
const UNPROVED: LocalTime = LocalTime::after_zero(Span::from_micros(i64::MAX));
const BLOCK: usize = u64::BITS as usize;

/// Each subject has a place: the rules in order, and then the roster.
#[derive(Debug)]
pub(crate) struct ProofTracker {
    rules: Vec<Subject>,
    spacing: RuleId,
    roster: Roster,
    /// When the longest safe verdict on each subject ends. A later `uncertain` does not cancel it.
    ends: Vec<LocalTime>,
    blocks: Vec<Block>,
    first_end: LocalTime,
}

/// Sums up a run of places, so that a search can pass over them.
#[derive(Clone, Copy, Debug)]
struct Block {
    first_end: LocalTime,
    /// A bit for each place that has no proof, and is to be tried each period.
    open: u64,
}

impl ProofTracker {
    /// One in which nothing is proved, and nothing is to be tried.
    pub(crate) fn new(config: &Config) -> Self {
        let mut rules = Vec::from_iter(config.rules.iter().map(|rule| rule.property.subject()));
        rules.sort_unstable();
        rules.dedup();
        let places = rules.len() + config.fleet.peers().len();
        Self {
            rules,
            spacing: config.spacing.id,
            roster: config.fleet.clone(),
            ends: vec![UNPROVED; places],
            blocks: vec![Block { first_end: UNPROVED, open: 0 }; places.div_ceil(BLOCK)],
            first_end: UNPROVED,
        }
    }

    pub(crate) fn prove(&mut self, subject: Subject, until: LocalTime) {
        let Some(place) = self.place_of(subject) else { return };
        if self.ends[place] == UNPROVED || self.ends[place] < until {
            self.set_open(place, false);
            self.set_end(place, until);
        }
    }

    /// Has a subject tried each period, unless it is proved.
    pub(crate) fn reopen(&mut self, subject: Subject) {
        if let Some(place) = self.place_of(subject) {
            self.set_open(place, self.ends[place] == UNPROVED);
        }
    }

    /// Leaves a subject until a message comes.
    pub(crate) fn shelve(&mut self, subject: Subject) {
        if let Some(place) = self.place_of(subject) {
            self.set_open(place, false);
        }
    }

    pub(crate) fn proved_until(&self, subject: Subject) -> Option<LocalTime> {
        Some(self.ends[self.place_of(subject)?]).filter(|&end| end != UNPROVED)
    }

    pub(crate) fn next_end(&self) -> Option<LocalTime> {
        Some(self.first_end).filter(|&end| end != UNPROVED)
    }

    /// Forgets the proofs that are over, and gives their subjects.
    pub(crate) fn take_lapsed(&mut self, now: LocalTime) -> Vec<Subject> {
        let is_over = |end: LocalTime| end <= now && end != UNPROVED;
        let blocks = (0..self.blocks.len()).filter(|&block| is_over(self.blocks[block].first_end));
        let places = blocks.flat_map(|block| self.places_in(block));
        let lapsed = Vec::from_iter(places.filter(|&place| is_over(self.ends[place])));
        for &place in &lapsed {
            self.set_end(place, UNPROVED);
        }
        lapsed.into_iter().map(|place| self.subject_at(place)).collect()
    }

    pub(crate) fn open(&self) -> impl Iterator<Item = Subject> {
        let blocks = (0..self.blocks.len()).filter(|&block| self.blocks[block].open != 0);
        let is_open = |place: &usize| self.blocks[place / BLOCK].open & (1 << (place % BLOCK)) != 0;
        let places = blocks.flat_map(|block| self.places_in(block)).filter(is_open);
        places.map(|place| self.subject_at(place))
    }

    fn set_open(&mut self, place: usize, is_open: bool) {
        let bit = 1 << (place % BLOCK);
        let open = &mut self.blocks[place / BLOCK].open;
        *open = if is_open { *open | bit } else { *open & !bit };
    }

    /// Most proofs are renewed long before they come first, and so need no search.
    fn set_end(&mut self, place: usize, end: LocalTime) {
        let block = place / BLOCK;
        let old = std::mem::replace(&mut self.ends[place], end);
        let old_first = self.blocks[block].first_end;
        let first = match old == old_first && old < end {
            true => self.ends[self.places_in(block)].iter().copied().fold(end, Ord::min),
            false => old_first.min(end),
        };
        self.blocks[block].first_end = first;
        self.first_end = match old_first == self.first_end && old_first < first {
            true => self.blocks.iter().map(|block| block.first_end).fold(first, Ord::min),
            false => self.first_end.min(first),
        };
    }

    fn places_in(&self, block: usize) -> std::ops::Range<usize> {
        block * BLOCK..self.ends.len().min((block + 1) * BLOCK)
    }

    fn place_of(&self, subject: Subject) -> Option<usize> {
        let Subject::Collision { rule, peer } = subject else {
            return self.rules.binary_search(&subject).ok();
        };
        Some(self.rules.len() + self.roster.place_of(peer)?).filter(|_| rule == self.spacing)
    }

    fn subject_at(&self, place: usize) -> Subject {
        self.rules.get(place).copied().unwrap_or_else(|| Subject::Collision {
            rule: self.spacing,
            peer: self.roster.peers()[place - self.rules.len()].id,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use proptest::prelude::*;

    use super::*;
    use crate::{AgentId, Model, Peer};

    proptest! {
        #[test]
        fn it_does_what_a_map_and_a_set_would(steps in prop::collection::vec((0..8, 0..150u32, 0..60i64), 0..400)) {
            let fleet = (0..150).map(|id| Peer::new(AgentId(3 * id), 4, 15.0)).collect();
            let config = Config::new(AgentId(1), Model::quadcopter(0.3), fleet, 50.0);
            let mut tracker = ProofTracker::new(&config);
            let mut proved = BTreeMap::new();
            let mut open = BTreeSet::new();
            for (step, peer, micros) in steps {
                let subject = Subject::Collision { rule: config.spacing.id, peer: AgentId(3 * peer) };
                let time = LocalTime::after_zero(Span::from_micros(micros));
                match step {
                    0 => {
                        let lapsed = proved.iter().filter(|&(_, &end)| end <= time);
                        prop_assert_eq!(tracker.take_lapsed(time), Vec::from_iter(lapsed.map(|(&it, _)| it)));
                        proved.retain(|_, end| *end > time);
                    }
                    1 => {
                        tracker.shelve(subject);
                        open.remove(&subject);
                    }
                    2 | 3 => {
                        tracker.reopen(subject);
                        open.extend(Some(subject).filter(|it| !proved.contains_key(it)));
                    }
                    _ => {
                        tracker.prove(subject, time);
                        proved.entry(subject).and_modify(|end| *end = time.max(*end)).or_insert(time);
                        open.remove(&subject);
                    }
                }
                prop_assert_eq!(tracker.next_end(), proved.values().min().copied());
                prop_assert_eq!(tracker.proved_until(subject), proved.get(&subject).copied());
                prop_assert!(tracker.open().eq(open.iter().copied()));
            }
        }
    }
}
