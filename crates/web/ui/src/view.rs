//! How the user is looking at the scenario. None of it is saved with the scenario.

use std::mem::take;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_live::Grounds;
use reachbox_scenario::{Panel, Scenario};
use reachbox_sim::sweep::{Axis, Measure, Setting};
use reachbox_sim::{GlobalTime, Plan};

use crate::lab::Lab;
use crate::map::Camera;
use crate::pen::AGENT_COLOURS;
use crate::store::Source;
use crate::sweeper::Sweeper;

#[derive(Default)]
pub(crate) struct View {
    pub(crate) camera: Camera,
    pub(crate) selection: Selection,
    pub(crate) tool: Tool,
    /// The open panel under the map.
    pub(crate) panel: Option<Panel>,
    pub(crate) dialog: Option<Dialog>,
    /// Something that the user must be told, until dismissed.
    pub(crate) notice: Option<String>,
    /// A scenario that was not opened, as the last visit hung on it.
    pub(crate) withheld: Option<Source>,
    /// The warnings that the user has closed. The list of rules still marks their sets.
    pub(crate) closed_warnings: Vec<String>,
    /// What a drag in progress would make of the plan.
    pub(crate) preview: Option<Rc<Plan>>,
    /// The moment on show, if it is not the present.
    pub(crate) past: Option<GlobalTime>,
    /// The agent whose knowledge the map shows, in place of the truth.
    pub(crate) viewpoint: Option<String>,
    /// Leaves the truth's ghost out of that view.
    pub(crate) hide_truth: bool,
    /// The verdict being explained.
    pub(crate) why: Option<Why>,
    /// The lesson's step, from zero.
    pub(crate) step: usize,
    /// The timeline shows one exchange of messages, not whole sets.
    pub(crate) close_up: bool,
    /// Whose distance, and which state, the plots show.
    pub(crate) plot_peer: Option<String>,
    pub(crate) plot_state: usize,
    pub(crate) lab: Option<Lab>,
    /// Which of the lab's refinements is on show.
    pub(crate) refinement: usize,
    /// Which kind of fault is chosen, and whom it would strike: places in their lists.
    pub(crate) fault_choice: [usize; 3],
    pub(crate) equations: Equations,
    pub(crate) sweep: SweepForm,
    /// The size and the layout, by its place in their list, of the fleet to generate.
    pub(crate) fleet: Option<(usize, usize)>,
    colours: IndexMap<String, usize>,
}

/// The reach problem of the Equations tab, which has nothing to do with the scenario.
#[derive(Default)]
pub(crate) struct Equations {
    /// What has been typed, once anything has.
    pub(crate) text: Option<Rc<str>>,
    pub(crate) face_lifting_only: bool,
    pub(crate) lab: Option<Lab>,
    /// The state on each axis. With none across, that is time.
    pub(crate) up: usize,
    pub(crate) across: Option<usize>,
}

/// The Sweep tab. It outlasts the scenario, so that one point after another can be opened.
pub(crate) struct SweepForm {
    /// One or two.
    pub(crate) axes: Vec<Axis>,
    pub(crate) seeds: usize,
    pub(crate) measure: Measure,
    pub(crate) sweeper: Option<Sweeper>,
}

impl Default for SweepForm {
    fn default() -> Self {
        Self {
            axes: vec![Axis::usual(Setting::Bound)],
            seeds: 3,
            measure: Measure::ProvedSafe,
            sweeper: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Why {
    /// Whatever verdict an agent has at the moment on show.
    Standing { agent: String, about: About },
    /// One verdict from the log.
    Logged(Grounds),
}

/// A subject by name, which outlasts edits to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum About {
    Peer(String),
    Set(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialog {
    Share,
    Help,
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
        *self = Self {
            camera: self.camera.fitted(plan),
            equations: take(&mut self.equations),
            sweep: take(&mut self.sweep),
            fleet: self.fleet,
            panel: self.panel,
            ..Self::default()
        };
    }

    pub(crate) fn select(&mut self, selection: Selection) {
        (self.selection, self.why) = (selection, None);
    }

    /// Looks where a lesson's step says, if there is such a step.
    pub(crate) fn enter_step(&mut self, scenario: &Scenario, index: usize) {
        let Some(step) = scenario.lesson.get(index) else { return };
        // The key to change is among its agent's settings, or else the whole scenario's.
        let change = step.change.as_ref().filter(|change| change.agent.as_deref() != Some("*"));
        let agent = change.map_or(&step.select, |change| &change.agent);
        self.select(agent.clone().map_or(Selection::Nothing, Selection::Agent));
        (self.step, self.viewpoint, self.panel) =
            (index, step.view_as.clone(), step.show.or(self.panel));
    }

    /// The agent that the timeline and the plots are about, if the user has shown a preference.
    pub(crate) fn focus(&self) -> Option<&str> {
        let asked = match &self.why {
            Some(Why::Standing { agent, .. }) => Some(agent.as_str()),
            _ => None,
        };
        self.viewpoint.as_deref().or(asked).or(self.selection.agent())
    }

    /// Gives each new agent the least used colour. The others keep theirs.
    pub(crate) fn assign_colours(&mut self, scenario: &Scenario) {
        self.colours.retain(|name, _| scenario.agents.iter().any(|agent| agent.name == *name));
        let mut uses = [0; AGENT_COLOURS];
        self.colours.values().for_each(|&colour| uses[colour] += 1);
        for agent in &scenario.agents {
            self.colours.entry(agent.name.clone()).or_insert_with(|| {
                let least_used = (0..AGENT_COLOURS).min_by_key(|&colour| uses[colour]).unwrap_or(0);
                uses[least_used] += 1;
                least_used
            });
        }
    }

    pub(crate) fn colour(&self, agent: &str) -> usize {
        self.colours.get(agent).copied().unwrap_or(0)
    }
}
