//! What each agent has claimed about its distance from each other one.

use indexmap::IndexSet;
use reachbox_agent::AgentId;
use rustc_hash::FxBuildHasher;

use super::claims::Claims;

/// A square table, with a row and a column for each agent that it has met.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    agents: IndexSet<AgentId, FxBuildHasher>,
    /// By peer, as one set gives rise to a claim by each who hears it. A row may be short.
    about: Vec<Vec<Claims>>,
}

impl Pairs {
    /// What `agent` has claimed about `peer`, in a fleet of this size.
    pub(super) fn entry(&mut self, [agent, peer]: [AgentId; 2], fleet: usize) -> &mut Claims {
        let [column, row] = [agent, peer].map(|id| self.agents.insert_full(id).0);
        self.about.resize_with(self.agents.len(), Vec::new);
        let row = &mut self.about[row];
        if row.len() <= column {
            let length = fleet.max(column + 1);
            row.reserve_exact(length - row.len());
            row.resize_with(length, Claims::default);
        }
        &mut row[column]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Claims> {
        self.about.iter().flatten()
    }

    /// Takes out all that was claimed by an agent, or about it.
    pub(super) fn remove(&mut self, agent: AgentId) -> Vec<Claims> {
        let Some((place, _)) = self.agents.shift_remove_full(&agent) else { return Vec::new() };
        let mut removed = self.about.remove(place);
        let rows = self.about.iter_mut().filter(|row| place < row.len());
        removed.extend(rows.map(|row| row.remove(place)));
        removed
    }
}
