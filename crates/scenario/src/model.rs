//! Vehicles that users define.

use indexmap::{IndexMap, IndexSet};
use reachbox_agent::{Bounded, CONTROL_NAMES, Driver, GOAL_Z, MAX_STATES, Model, StateDef};
use reachbox_reach::{Formulas, RateError};
use serde::{Deserialize, Serialize};

use crate::error::{Path, suggestion};
use crate::format::pair;
use crate::{BUILT_IN_MODELS, Error, Scenario};

const MAX_PARAMETERS: usize = 24;
/// The greatest size of a limit, a parameter or an initial value.
const MAX_VALUE: f64 = 1e12;

/// A kind of vehicle, as expressions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a model")]
pub struct ModelSpec {
    /// What an agent's `model` calls it.
    pub name: String,
    /// The states that are its place on the map, and its height if it has one.
    #[serde(default = "x_and_y")]
    position: Vec<String>,
    /// The state that is its direction of travel.
    heading: Option<String>,
    #[serde(default)]
    parameters: IndexMap<String, f64>,
    #[serde(default)]
    disturbances: IndexMap<String, Limits>,
    states: IndexMap<String, StateSpec>,
    #[serde(default)]
    inputs: IndexMap<String, InputSpec>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
struct Limits(#[serde(deserialize_with = "pair")] [f64; 2]);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `rate`")]
struct StateSpec {
    rate: String,
    initial: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `limits` and `control`")]
struct InputSpec {
    limits: Limits,
    control: String,
}

fn x_and_y() -> Vec<String> {
    vec!["x".to_owned(), "y".to_owned()]
}

impl Scenario {
    /// What an agent's `model` may be.
    pub fn model_names(&self) -> impl Iterator<Item = &str> {
        BUILT_IN_MODELS.iter().copied().chain(self.models.iter().map(|model| model.name.as_str()))
    }
}

impl ModelSpec {
    pub(crate) fn compile(&self, path: &Path) -> Result<Model, Error> {
        self.check_names(path)?;
        self.check_numbers(path)?;
        let names = self.state_order(path)?;
        let state = |&name: &&String| {
            let StateSpec { rate, initial } = self.states[name].clone();
            StateDef { name: name.clone(), rate, initial: initial.unwrap_or(0.0) }
        };
        let bounded = |name: &String, Limits(limits)| Bounded { name: name.clone(), limits };
        let inputs = self.inputs.iter().map(|(name, input)| bounded(name, input.limits)).collect();
        let laws = Driver::Laws(self.inputs.values().map(|input| input.control.clone()).collect());
        let mut model = Model::new(&self.name, names.iter().map(state).collect(), inputs, laws);
        model.has_height = self.has_height();
        model.heading = names.iter().position(|&name| Some(name) == self.heading.as_ref());
        model.disturbances =
            self.disturbances.iter().map(|(name, &limits)| bounded(name, limits)).collect();
        model.parameters =
            self.parameters.iter().map(|(name, &value)| (name.clone(), value)).collect();

        let blame = |table, name: &str, key, RateError { error, .. }| {
            path.key(table)
                .key(name)
                .key(key)
                .error(format!("in the {key} of `{name}`: {}", error.message))
                .at_offset(error.span.start)
        };
        model
            .compile_rates()
            .map_err(|fault| blame("states", names[fault.state], "rate", fault))?;
        model
            .compile_laws()
            .map_err(|fault| blame("inputs", &model.inputs[fault.state].name, "control", fault))?;
        Ok(model)
    }

    fn has_height(&self) -> bool {
        self.position.len() == 3
    }

    /// The states' names, with the position first.
    fn state_order(&self, path: &Path) -> Result<Vec<&String>, Error> {
        let distinct = IndexSet::<&String>::from_iter(&self.position).len();
        if distinct != self.position.len() || !(2..=3).contains(&distinct) {
            let cause =
                "`position` must name two states, east then north, and may name a third, up";
            return Err(path.key("position").error(cause));
        }
        let roles = self.position.iter().map(|name| ("position", name));
        for (key, name) in roles.chain(self.heading.iter().map(|name| ("heading", name))) {
            let Some(state) = self.states.get(name) else {
                let hint = suggestion(name, self.states.keys().map(String::as_str));
                return Err(path
                    .key(key)
                    .error(format!("`{key}` names `{name}`, which is not a state{hint}")));
            };
            if key == "heading" && self.position.contains(name) {
                return Err(path.key(key).error("the heading cannot also be the position"));
            } else if state.initial.is_some() {
                let cause = format!("`{name}` is the {key}, whose initial value each agent gives");
                return Err(path.key("states").key(name).key("initial").error(cause));
            }
        }
        Ok(self
            .position
            .iter()
            .chain(self.states.keys().filter(|name| !self.position.contains(name)))
            .collect())
    }

    fn check_names(&self, path: &Path) -> Result<(), Error> {
        let tables: [(_, _, Vec<_>); 4] = [
            ("states", MAX_STATES, self.states.keys().collect()),
            ("inputs", MAX_STATES, self.inputs.keys().collect()),
            ("disturbances", MAX_STATES, self.disturbances.keys().collect()),
            ("parameters", MAX_PARAMETERS, self.parameters.keys().collect()),
        ];
        let mut seen = IndexSet::<&str>::new();
        for (table, most, names) in tables {
            if names.len() > most {
                return Err(path
                    .key(table)
                    .error(format!("a model has at most {most} {table}, not {}", names.len())));
            }
            for name in names {
                let is_identifier = name.chars().all(|c| c.is_alphanumeric() || c == '_')
                    && !name.starts_with(char::is_numeric);
                let axes = if self.has_height() { &["x", "y", "z"][..] } else { &["x", "y"] };
                let axis = axes.iter().position(|axis| axis == name);
                let fault = if name == "pi"
                    || CONTROL_NAMES.contains(&name.as_str())
                    || self.has_height() && name == GOAL_Z
                {
                    "already has a meaning in expressions"
                } else if !is_identifier || Formulas::new(&[name], &[name]).is_err() {
                    "cannot be used in an expression; use letters, digits and `_`"
                } else if axis.is_some_and(|axis| self.position.get(axis) != Some(name)) {
                    "always means that part of the position"
                } else if seen.contains(name.as_str()) {
                    "is defined twice"
                } else {
                    seen.insert(name);
                    continue;
                };
                return Err(path.key(table).key(name).error(format!("the name `{name}` {fault}")));
            }
        }
        Ok(())
    }

    fn check_numbers(&self, path: &Path) -> Result<(), Error> {
        let ranges = (self.inputs.iter().map(|(name, input)| ("inputs", name, input.limits.0)))
            .chain(self.disturbances.iter().map(|(name, limits)| ("disturbances", name, limits.0)))
            .chain(self.parameters.iter().map(|(name, &value)| ("parameters", name, [value; 2])))
            .chain(
                self.states
                    .iter()
                    .filter_map(|(name, state)| Some(("states", name, [state.initial?; 2]))),
            );
        for (table, name, [least, most]) in ranges {
            let fault = match [least, most].iter().all(|value| value.abs() <= MAX_VALUE) {
                false => "must be a number of size at most 1e12",
                true if least > most => "must give its lower limit first",
                true => continue,
            };
            return Err(path.key(table).key(name).error(format!("`{name}` {fault}")));
        }
        Ok(())
    }
}
