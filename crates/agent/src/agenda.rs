//! Which subjects are proved until when, and which are waiting for a proof.

use std::collections::{BTreeMap, BTreeSet};

use crate::{LocalTime, Subject};

#[derive(Debug, Default)]
pub(crate) struct Agenda {
    /// When the longest safe verdict on each subject ends. A later `uncertain` does not cancel it.
    proved: BTreeMap<Subject, LocalTime>,
    /// The same, in order of time.
    ends: BTreeSet<(LocalTime, Subject)>,
    /// What has no proof, and is to be tried each period.
    open: BTreeSet<Subject>,
}

impl Agenda {
    pub(crate) fn prove(&mut self, subject: Subject, until: LocalTime) {
        let longest = self.proved.entry(subject).or_insert(until);
        self.ends.remove(&(*longest, subject));
        *longest = until.max(*longest);
        self.ends.insert((*longest, subject));
        self.open.remove(&subject);
    }

    /// Has a subject tried each period, unless it is proved.
    pub(crate) fn reopen(&mut self, subject: Subject) {
        if !self.proved.contains_key(&subject) {
            self.open.insert(subject);
        }
    }

    /// Leaves a subject until a message comes.
    pub(crate) fn shelve(&mut self, subject: Subject) {
        self.open.remove(&subject);
    }

    pub(crate) fn proved_until(&self, subject: Subject) -> Option<LocalTime> {
        self.proved.get(&subject).copied()
    }

    pub(crate) fn next_end(&self) -> Option<LocalTime> {
        self.ends.first().map(|&(end, _)| end)
    }

    /// Forgets the proofs that are over, and gives their subjects.
    pub(crate) fn take_lapsed(&mut self, now: LocalTime) -> Vec<Subject> {
        let mut lapsed = Vec::new();
        while let Some(&(_, subject)) = self.ends.first().filter(|&&(end, _)| end <= now) {
            self.ends.pop_first();
            self.proved.remove(&subject);
            lapsed.push(subject);
        }
        lapsed
    }

    pub(crate) fn open(&self) -> impl Iterator<Item = Subject> {
        self.open.iter().copied()
    }
}
