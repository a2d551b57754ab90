//! The steps that make a scenario a lesson.

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use crate::print::Document;
use crate::reader::from_toml;
use crate::{Error, Scenario};

/// One step: what to read, where to look, and what to change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a step")]
#[non_exhaustive]
pub struct Step {
    /// What to read. It is shown as plain text.
    pub text: String,
    /// The agent to select.
    pub select: Option<String>,
    /// The agent through whose eyes to look.
    pub view_as: Option<String>,
    /// The panel to open under the map.
    pub show: Option<Panel>,
    /// What the student is asked to change.
    pub change: Option<Change>,
}

/// A panel under the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Panel {
    /// The event log.
    Events,
    /// Messages and validity windows.
    Timeline,
    /// Distance and states against time.
    Plots,
    /// Face lifting, pass by pass.
    Refine,
    /// The paper's Table 1.
    Timing,
    /// The scenario file.
    Text,
    /// One reach problem, typed in.
    Equations,
    /// Many runs, over a range of settings.
    Sweep,
}

/// A new value for one key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `key` and `to`")]
pub struct Change {
    /// Whose key it is, if an agent's. `*` is every agent.
    pub agent: Option<String>,
    /// The key, with dots between tables: `network.loss`, or an agent's `clock.bound_ms`.
    pub key: String,
    to: Value,
}

impl Change {
    /// Whether a scenario already has this change.
    pub fn is_made_in(&self, scenario: &Scenario) -> bool {
        self.applied_to(scenario).is_ok_and(|changed| changed == *scenario)
    }
    /// The scenario with this change made. It has the right keys and types, but is not validated.
    pub fn applied_to(&self, scenario: &Scenario) -> Result<Scenario, Error> {
        let document = Table::try_from(scenario).map_err(|fault| Error::new(fault.to_string()))?;
        let mut document = Value::Table(document);
        let holders = match &self.agent {
            None => vec![&mut document],
            Some(name) => {
                let tables =
                    document.get_mut("agents").and_then(Value::as_array_mut).into_iter().flatten();
                let named = tables
                    .zip(&scenario.agents)
                    .filter(|(_, agent)| name == "*" || agent.name == *name);
                named.map(|(table, _)| table).collect()
            }
        };
        if let (Some(name), []) = (&self.agent, &holders[..]) {
            return Err(Error::new(format!("no agent is named `{name}`")));
        }
        for mut value in holders {
            // No key of the format lies deeper than this.
            for key in self.key.splitn(3, '.') {
                let table = value
                    .as_table_mut()
                    .ok_or_else(|| Error::new(format!("unknown key `{key}`")))?;
                value = table.entry(key).or_insert_with(|| Value::Table(Table::new()));
            }
            *value = self.to.clone();
        }
        // Through text, so that one reader serves files and changes alike.
        let text = document.as_table().map(|table| Document(table, &Table::new()).to_string());
        from_toml(&text.unwrap_or_default()).map_err(|error| Error::new(error.cause()))
    }
}
