//! Which colour each agent has. That depends on the scenario alone, so a link shows the same ones.

use indexmap::IndexMap;
use reachbox_scenario::Scenario;

use crate::kit::pen::AGENT_COLOURS;

/// Colours are places in the stylesheet's list.
#[derive(Default)]
pub(crate) struct Palette(IndexMap<String, usize>);

impl Palette {
    /// Each agent gets the least used colour, from the one that its name suggests on. So an agent
    /// that is named by a letter keeps its colour when another is removed.
    pub(crate) fn of(scenario: &Scenario) -> Self {
        let mut uses = [0; AGENT_COLOURS];
        let mut colours = IndexMap::new();
        for agent in &scenario.agents {
            let suggested = match *agent.name.as_bytes() {
                [letter @ b'a'..=b'z'] => usize::from(letter - b'a'),
                _ => 0,
            };
            let in_turn = (0..AGENT_COLOURS).map(|offset| (suggested + offset) % AGENT_COLOURS);
            let colour = in_turn.min_by_key(|&colour| uses[colour]).unwrap_or(0);
            uses[colour] += 1;
            colours.insert(agent.name.clone(), colour);
        }
        Self(colours)
    }

    pub(crate) fn colour(&self, agent: &str) -> usize {
        self.0.get(agent).copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::AgentSpec;

    use super::*;

    fn colours(names: &[&str]) -> Vec<usize> {
        let mut scenario = Scenario::default();
        scenario.agents.extend(names.iter().map(|&name| AgentSpec::new(name, [0.0; 2])));
        let palette = Palette::of(&scenario);
        names.iter().map(|name| palette.colour(name)).collect()
    }

    #[test]
    fn a_letter_keeps_its_colour_and_a_small_fleet_shares_none() {
        assert_eq!(colours(&["a", "b", "c"]), [0, 1, 2]);
        assert_eq!(colours(&["c", "a"]), [2, 0]);
        assert_eq!(colours(&["north", "i", "south", "a"]), [0, 1, 2, 3]);
    }
}
