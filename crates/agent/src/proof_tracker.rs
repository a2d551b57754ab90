//! Which subjects are proved until when, and which are waiting for a proof.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use crate::{LocalTime, Subject};

#[derive(Debug, Default)]
pub(crate) struct ProofTracker {
    /// When the longest safe verdict on each subject ends. A later `uncertain` does not cancel it.
    proved: FxHashMap<Subject, LocalTime>,
    /// Each of those subjects once, with a time no later than its end. The first has its very end.
    ends: BinaryHeap<Reverse<(LocalTime, Subject)>>,
    /// What has no proof, and is to be tried each period.
    open: BTreeSet<Subject>,
}

impl ProofTracker {
    pub(crate) fn prove(&mut self, subject: Subject, until: LocalTime) {
        if let Some(longest) = self.proved.get_mut(&subject) {
            *longest = until.max(*longest);
        } else {
            self.proved.insert(subject, until);
            self.ends.push(Reverse((until, subject)));
            self.open.remove(&subject);
        }
        self.update_first();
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
        self.ends.peek().map(|&Reverse((end, _))| end)
    }

    /// Forgets the proofs that are over, and gives their subjects.
    pub(crate) fn take_lapsed(&mut self, now: LocalTime) -> Vec<Subject> {
        let mut lapsed = Vec::new();
        while let Some(&Reverse((end, subject))) = self.ends.peek()
            && end <= now
        {
            self.ends.pop();
            self.proved.remove(&subject);
            self.update_first();
            lapsed.push(subject);
        }
        lapsed
    }

    pub(crate) fn open(&self) -> impl Iterator<Item = Subject> {
        self.open.iter().copied()
    }

    /// Most proofs are renewed long before they come first, and so cost the heap nothing.
    fn update_first(&mut self) {
        while let Some(mut first) = self.ends.peek_mut() {
            let Reverse((end, subject)) = *first;
            if end == self.proved[&subject] {
                return;
            }
            *first = Reverse((self.proved[&subject], subject));
        }
    }
}
