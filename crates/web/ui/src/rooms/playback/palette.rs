//! Which colour each agent has.

use indexmap::IndexMap;
use reachbox_scenario::Scenario;

use crate::kit::pen::AGENT_COLOURS;

/// Colours are places in the stylesheet's list.
#[derive(Default)]
pub(crate) struct Palette(IndexMap<String, usize>);

impl Palette {
    /// Gives each new agent the least used colour. The others keep theirs.
    pub(super) fn assign(&mut self, scenario: &Scenario) {
        self.0.retain(|name, _| scenario.agents.iter().any(|agent| agent.name == *name));
        let mut uses = [0; AGENT_COLOURS];
        for &colour in self.0.values() {
            uses[colour] += 1;
        }
        for agent in &scenario.agents {
            if !self.0.contains_key(&agent.name) {
                let least_used = (0..AGENT_COLOURS).min_by_key(|&colour| uses[colour]).unwrap_or(0);
                uses[least_used] += 1;
                self.0.insert(agent.name.clone(), least_used);
            }
        }
    }

    pub(super) fn colour(&self, agent: &str) -> usize {
        self.0.get(agent).copied().unwrap_or(0)
    }
}
