//! Naming one setting of a scenario, and changing it by that name.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use toml::{Table, Value};

use crate::print::{Document, inline};
use crate::reader::from_toml;
use crate::{AgentSpec, Error, Scenario};

/// One setting of a scenario, by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `key`")]
pub struct SettingName {
    /// Whose key it is, if an agent's. `*` is every agent.
    pub agent: Option<String>,
    /// The key, with dots between tables: `network.loss`, or an agent's `clock.bound_ms`.
    pub key: String,
}

/// A new value for one key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `key` and `to`")]
pub struct Change {
    /// Whose key it is, if an agent's. `*` is every agent.
    pub agent: Option<String>,
    /// The key, with dots between tables: `network.loss`, or an agent's `clock.bound_ms`.
    pub key: String,
    to: AnyValue,
}

/// A TOML value of any type, held as its text. That suits any format, and makes `1.0` equal `1`.
#[derive(Clone, Debug, PartialEq)]
struct AnyValue(String);

impl AnyValue {
    fn value(&self) -> Result<Value, Error> {
        let mut table: Table = from_toml(&format!("value = {}", self.0))?;
        table.remove("value").ok_or_else(|| Error::new("expected a value"))
    }
}

impl Serialize for AnyValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => self.value().map_err(ser::Error::custom)?.serialize(serializer),
            false => self.0.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for AnyValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Ok(Self(inline(&Value::deserialize(deserializer)?))),
            false => String::deserialize(deserializer).map(Self),
        }
    }
}

impl SettingName {
    /// Fails unless the format has this key.
    pub(crate) fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        let defaults = match self.agent {
            Some(_) => Table::try_from(AgentSpec::new("", [0.0; 2])),
            None => Table::try_from(Scenario::default()),
        };
        let defaults = Value::Table(defaults.unwrap_or_default());
        match self.key.split('.').try_fold(&defaults, |table, key| table.get(key)) {
            Some(_) => Ok(()),
            // A key with no default is a number.
            None => self.changed_to("0").check(scenario),
        }
    }

    /// Whether its value is a number, or a pair of them.
    pub(crate) fn is_numeric(&self, scenario: &Scenario) -> bool {
        ["0", "[0, 0]"].iter().any(|value| self.changed_to(value).check(scenario).is_ok())
    }

    fn changed_to(&self, value: &str) -> Change {
        Change { agent: self.agent.clone(), key: self.key.clone(), to: AnyValue(value.to_owned()) }
    }
}

impl Change {
    /// The setting that it changes.
    pub fn setting(&self) -> SettingName {
        SettingName { agent: self.agent.clone(), key: self.key.clone() }
    }

    /// Whether a scenario already has this change.
    pub fn is_made_in(&self, scenario: &Scenario) -> bool {
        if self.agent.is_none() {
            let outline = self.outline_of(scenario);
            return self.patched(&outline).is_ok_and(|patched| patched == outline);
        }
        let mut outlines =
            self.named_in(scenario).map(|agent| self.outline_of_agent(agent)).peekable();
        outlines.peek().is_some()
            && outlines
                .all(|outline| self.patched(&outline).is_ok_and(|patched| patched == outline))
    }

    /// The scenario with this change made. It has the right keys and types, but is not validated.
    pub fn applied_to(&self, scenario: &Scenario) -> Result<Scenario, Error> {
        self.check(scenario)?;
        let mut changed = scenario.clone();
        if self.agent.is_none() {
            changed = self.patched(&self.outline_of(scenario))?;
            self.copy_lists(scenario, &mut changed, false);
        }
        for agent in changed.agents.iter_mut().filter(|agent| self.names(agent)) {
            let mut patched = self.patched(&self.outline_of_agent(agent))?;
            if !self.is_under("waypoints") {
                patched.waypoints = std::mem::take(&mut agent.waypoints);
            }
            *agent = patched;
        }
        Ok(changed)
    }

    /// Fails unless the change can be made. Keys and types are the same in any scenario, so it is
    /// tried on the least one.
    pub(crate) fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        let Some(name) = &self.agent else { return self.patched(&Scenario::default()).map(drop) };
        if self.named_in(scenario).next().is_none() {
            return Err(Error::new(format!("no agent is named `{name}`")));
        }
        self.patched(&AgentSpec::new(name, [0.0; 2])).map(drop)
    }

    fn names(&self, agent: &AgentSpec) -> bool {
        self.agent.as_ref().is_some_and(|name| name == "*" || *name == agent.name)
    }

    fn named_in<'a>(&self, scenario: &'a Scenario) -> impl Iterator<Item = &'a AgentSpec> {
        scenario.agents.iter().filter(|agent| self.names(agent))
    }

    fn is_under(&self, key: &str) -> bool {
        self.key.split('.').next() == Some(key)
    }

    /// A scenario without the long lists that this change leaves alone, so that it is quick to patch.
    fn outline_of(&self, scenario: &Scenario) -> Scenario {
        let Scenario { version, duration_s, seed, safe_distance, verifier, network, .. } =
            *scenario;
        let mut outline = Scenario {
            name: scenario.name.clone(),
            description: scenario.description.clone(),
            version,
            duration_s,
            seed,
            safe_distance,
            vertical_separation: scenario.vertical_separation,
            verifier,
            network,
            challenge: scenario.challenge.clone(),
            ..Scenario::default()
        };
        self.copy_lists(scenario, &mut outline, true);
        outline
    }

    /// Likewise.
    fn outline_of_agent(&self, agent: &AgentSpec) -> AgentSpec {
        let mut outline = agent.clone();
        if !self.is_under("waypoints") {
            outline.waypoints.clear();
        }
        outline
    }

    /// Copies the list that this change is to, or else all the others.
    fn copy_lists(&self, from: &Scenario, to: &mut Scenario, its_own: bool) {
        fn copy<T: Clone>(is_wanted: bool, from: &[T], to: &mut Vec<T>) {
            if is_wanted {
                from.clone_into(to);
            }
        }
        let is_wanted = |key| self.is_under(key) == its_own;
        copy(is_wanted("caveats"), &from.caveats, &mut to.caveats);
        copy(is_wanted("models"), &from.models, &mut to.models);
        copy(is_wanted("agents"), &from.agents, &mut to.agents);
        copy(is_wanted("unsafe"), &from.unsafe_sets, &mut to.unsafe_sets);
        copy(is_wanted("keep_in"), &from.keep_in, &mut to.keep_in);
        copy(is_wanted("faults"), &from.faults, &mut to.faults);
        copy(is_wanted("lesson"), &from.lesson, &mut to.lesson);
        copy(is_wanted("sliders"), &from.sliders, &mut to.sliders);
    }

    /// A scenario or an agent, with the key set.
    fn patched<T: Serialize + DeserializeOwned>(&self, holder: &T) -> Result<T, Error> {
        let table = Table::try_from(holder).map_err(|fault| Error::new(fault.to_string()))?;
        let mut document = Value::Table(table);
        let mut value = &mut document;
        // No key of the format lies deeper than this.
        for key in self.key.splitn(3, '.') {
            let table =
                value.as_table_mut().ok_or_else(|| Error::new(format!("unknown key `{key}`")))?;
            value = table.entry(key).or_insert_with(|| Value::Table(Table::new()));
        }
        *value = self.to.value()?;
        // Through text, so that one reader serves files and changes alike.
        let text = document.as_table().map(|table| Document(table, &Table::new()).to_string());
        from_toml(&text.unwrap_or_default()).map_err(|error| Error::new(error.cause()))
    }
}
