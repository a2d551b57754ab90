//! When each of a run's nodes is next due.

use std::collections::BTreeSet;

use crate::GlobalTime;

/// Nodes are known by their indices.
#[derive(Debug)]
pub(crate) struct Agenda {
    by_node: Vec<GlobalTime>,
    by_time: BTreeSet<(GlobalTime, usize)>,
}

impl Agenda {
    pub(crate) fn new(nodes: usize, due: GlobalTime) -> Self {
        Self { by_node: vec![due; nodes], by_time: (0..nodes).map(|node| (due, node)).collect() }
    }

    /// Of those that are due together, the one with the least index.
    pub(crate) fn first(&self) -> Option<(GlobalTime, usize)> {
        self.by_time.first().copied()
    }

    pub(crate) fn set(&mut self, node: usize, due: GlobalTime) {
        let before = std::mem::replace(&mut self.by_node[node], due);
        if before != due {
            self.by_time.remove(&(before, node));
            self.by_time.insert((due, node));
        }
    }

    /// The same, unless it is due sooner.
    pub(crate) fn hasten(&mut self, node: usize, due: GlobalTime) {
        self.set(node, due.min(self.by_node[node]));
    }
}
