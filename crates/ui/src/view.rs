//! How the user is looking at the scenario. None of it is saved with the scenario.

use std::collections::BTreeMap;
use std::rc::Rc;

use reachbox_scenario::Scenario;
use reachbox_sim::Plan;

use crate::map::Camera;
use crate::pen::AGENT_COLOURS;

#[derive(Debug, Default)]
pub(crate) struct View {
    pub(crate) camera: Camera,
    pub(crate) selection: Selection,
    pub(crate) tool: Tool,
    /// The open tab under the map.
    pub(crate) tab: Option<Tab>,
    /// Something that the user must be told, until dismissed.
    pub(crate) notice: Option<String>,
    /// What a drag in progress would make of the plan.
    pub(crate) preview: Option<Rc<Plan>>,
    colours: BTreeMap<String, usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Selection {
    #[default]
    Nothing,
    Agent(String),
    Waypoint(String, usize),
    Region(String),
}

/// What a press on the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Select,
    Drone,
    Waypoint,
    Region,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tab {
    Events,
    Timing,
}

impl Selection {
    /// The agent that is selected, or whose waypoint is.
    pub(crate) fn agent(&self) -> Option<&str> {
        match self {
            Self::Agent(name) | Self::Waypoint(name, _) => Some(name),
            Self::Nothing | Self::Region(_) => None,
        }
    }
}

impl View {
    /// Starts afresh on a scenario that was just opened.
    pub(crate) fn open(&mut self, plan: &Plan) {
        *self = Self { camera: self.camera.fitted(plan), tab: self.tab, ..Self::default() };
    }

    /// Gives each new agent the least used colour. The others keep theirs.
    pub(crate) fn assign_colours(&mut self, scenario: &Scenario) {
        self.colours.retain(|name, _| scenario.agents.iter().any(|agent| agent.name == *name));
        for agent in &scenario.agents {
            let uses =
                |colour: &usize| self.colours.values().filter(|&used| used == colour).count();
            let least_used = (0..AGENT_COLOURS).min_by_key(uses).unwrap_or(0);
            self.colours.entry(agent.name.clone()).or_insert(least_used);
        }
    }

    pub(crate) fn colour(&self, agent: &str) -> usize {
        self.colours.get(agent).copied().unwrap_or(0)
    }
}
