//! The scenario being edited. It is always one that the page can run.

use std::rc::Rc;

use reachbox_live::MAX_AGENTS;
use reachbox_scenario::Scenario;

#[derive(Debug)]
pub(crate) struct Document {
    scenario: Rc<Scenario>,
}

impl Document {
    pub(crate) fn new(scenario: Scenario) -> Self {
        Self { scenario: scenario.into() }
    }

    pub(crate) fn scenario(&self) -> Rc<Scenario> {
        self.scenario.clone()
    }

    /// Takes a new scenario, or says why not and keeps the last.
    pub(crate) fn commit(&mut self, scenario: Scenario) -> Result<(), String> {
        scenario.validate().map_err(|error| error.to_string())?;
        if scenario.agents.len() > MAX_AGENTS {
            return Err(format!(
                "the page flies at most {MAX_AGENTS} agents; `reachbox run` takes more"
            ));
        }
        self.scenario = scenario.into();
        Ok(())
    }
}
