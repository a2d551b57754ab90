//! Resolves the names in a scenario's constraints.

use std::rc::Rc;

use indexmap::IndexSet;
use reachbox_agent::{Model, Side, Term, Zone};
use reachbox_reach::syntax::built_in_constant;
use reachbox_reach::{HalfSpace, ParseError, Variable};
use serde::{Deserialize, Serialize};

use crate::error::{Path, hint, suggestion};
use crate::zone::{ZoneReader, extent_of};
use crate::{Error, Region, Warning};

/// A [`Region`] whose names are resolved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CompiledRegion {
    source: Rc<Region>,
    /// Which side of the zone is unsafe.
    pub unsafe_side: Side,
    /// The agents that it names, by their place in the scenario. Empty for a local property.
    pub cast: Vec<usize>,
    /// Their names.
    owners: Vec<String>,
    /// What each column of the zone stands for.
    pub terms: Vec<Term>,
    /// For each column, a number that it shares with those that stand for the same state. A model
    /// may have a name of its own for `x`.
    variables: Vec<usize>,
    /// The constraints.
    pub zone: Rc<Zone>,
    /// What [`Fleet::taken_constants`] was when they were read.
    taken_constants: Vec<String>,
    /// The first model that gives its `z` another meaning than the height.
    other_z: Option<String>,
    extent_warning: Option<Warning>,
}

/// A scenario's agents, in its order.
pub(crate) struct Fleet<'a> {
    pub(crate) names: IndexSet<&'a str>,
    pub(crate) models: Vec<Rc<Model>>,
    /// The names of built-in constants that some agent's model has a use of its own for.
    taken_constants: Vec<String>,
}

impl<'a> Fleet<'a> {
    pub(crate) fn new(names: IndexSet<&'a str>, models: Vec<Rc<Model>>) -> Self {
        let mut taken_constants = Vec::new();
        for model in &models {
            let inputs = model.inputs.iter().chain(&model.disturbances).map(|input| &*input.name);
            let parameters = model.parameters.iter().map(|(name, _)| name.as_str());
            for name in model.state_names().chain(inputs).chain(parameters) {
                let is_noted = taken_constants.iter().any(|taken| taken == name);
                if built_in_constant(name).is_some() && !is_noted {
                    taken_constants.push(name.to_owned());
                }
            }
        }
        Self { names, models, taken_constants }
    }
}

impl CompiledRegion {
    /// The region's name.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Whether it applies to agents that have no `z`, as being at zero.
    pub fn includes_the_ground(&self) -> bool {
        self.other_z.is_none() || !self.cast.is_empty()
    }

    /// Why it may not be what was meant.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let of_z = self.other_z.iter().map(|model| Warning::of_other_z(self.name(), model));
        self.extent_warning.clone().into_iter().chain(of_z)
    }

    /// Whether one of its constraints is `z >= 0`.
    pub(crate) fn has_floor_at_zero(&self) -> bool {
        let is_floor = |face: &HalfSpace| match face.terms[..] {
            [(column, factor)] => {
                self.terms[column].state == "z" && factor.hi() < 0.0 && face.bound.contains(0.0)
            }
            _ => false,
        };
        self.other_z.is_none() && self.zone.faces().into_iter().any(is_floor)
    }

    pub(crate) fn is_made_of(&self, region: &Region, unsafe_side: Side) -> bool {
        *self.source == *region && self.unsafe_side == unsafe_side
    }

    /// The same region in another fleet, if its names mean the same there.
    pub(crate) fn recast(&self, fleet: &Fleet<'_>) -> Option<Self> {
        let mut names = Names::new(fleet);
        // Every owner has a term, and the first term of each comes in the order of the cast.
        for Term { role, state } in &self.terms {
            names.resolve(self.owners.get(*role).map(String::as_str), state).ok()?;
        }
        let is_same =
            names.variables() == self.variables && fleet.taken_constants == self.taken_constants;
        is_same.then(|| Self {
            cast: names.cast.into_iter().collect(),
            other_z: names.other_z,
            ..self.clone()
        })
    }
}

impl Region {
    pub(crate) fn compile(
        &self,
        fleet: &Fleet<'_>,
        side: Side,
        path: &Path,
    ) -> Result<CompiledRegion, Error> {
        let mut names = Names::new(fleet);
        let is_free = |name: &str| fleet.taken_constants.iter().all(|taken| taken != name);
        let constants = |name: &str| built_in_constant(name).filter(|_| is_free(name));
        let mut resolve = |state: &Variable| names.resolve(state.owner.as_deref(), &state.name);
        let mut reader = ZoneReader::new(&constants, &mut resolve);
        let mut entries = Vec::new();
        for (index, text) in self.when.iter().enumerate() {
            entries.push(reader.read(text).map_err(|ParseError { span, message }| {
                let shown: String = text.chars().take(60).collect();
                path.index(index).error(format!("in `{shown}`: {message}")).at_offset(span.start)
            })?);
        }
        let zone = Zone::all(entries);
        let variables = names.variables();
        let extent = extent_of(&zone, &|column| variables[column]);
        Ok(CompiledRegion {
            source: self.clone().into(),
            unsafe_side: side,
            owners: names.cast.iter().map(|&agent| fleet.names[agent].to_owned()).collect(),
            cast: names.cast.into_iter().collect(),
            terms: names.terms.into_iter().map(|(role, state)| Term { role, state }).collect(),
            variables,
            zone: zone.into(),
            taken_constants: fleet.taken_constants.clone(),
            other_z: names.other_z,
            extent_warning: extent.map(|extent| extent.of_region(&self.name, side)),
        })
    }
}

/// The names met so far in one region.
struct Names<'a> {
    agents: &'a IndexSet<&'a str>,
    /// Each agent's model. Plain names narrow it to those that have all the states met so far.
    models: Vec<&'a Model>,
    cast: IndexSet<usize>,
    /// Each one's role and state.
    terms: IndexSet<(usize, String)>,
    saw_plain: bool,
    /// The first model whose `z` is meant, and is not its height.
    other_z: Option<String>,
}

impl<'a> Names<'a> {
    fn new(fleet: &'a Fleet<'a>) -> Self {
        Self {
            agents: &fleet.names,
            models: fleet.models.iter().map(Rc::as_ref).collect(),
            cast: IndexSet::new(),
            terms: IndexSet::new(),
            saw_plain: false,
            other_z: None,
        }
    }

    /// Numbers the states that the terms stand for. Plain ones go by the first model that has them.
    fn variables(&self) -> Vec<usize> {
        let mut states = IndexSet::new();
        let variable = |(role, name): &(usize, String)| {
            let model = self.models[self.cast.get_index(*role).copied().unwrap_or(0)];
            states.insert_full((*role, model.state_index(name))).0
        };
        self.terms.iter().map(variable).collect()
    }

    /// The column of a state.
    fn resolve(&mut self, owner: Option<&str>, name: &str) -> Result<usize, String> {
        self.saw_plain |= owner.is_none();
        let role = owner.map_or(Ok(0), |owner| self.role(owner))?;
        if self.saw_plain && !self.cast.is_empty() {
            return Err("a set uses plain states (`x`) or agents' states (`a.x`), not both".into());
        }
        let (column, is_new) = self.terms.insert_full((role, name.to_owned()));
        if !is_new {
            return Ok(column);
        }
        let candidates = self
            .cast
            .get_index(role)
            .map_or(&self.models[..], |&agent| &self.models[agent..=agent]);
        if name == "z" {
            let has_other_z =
                |model: &&&Model| !model.has_height && model.state_index("z").is_some();
            match candidates.iter().find(has_other_z) {
                Some(model) => _ = self.other_z.get_or_insert_with(|| model.name.clone()),
                None => return Ok(column),
            }
        }
        if candidates.iter().all(|model| model.state_index(name).is_none()) {
            let known: IndexSet<_> =
                candidates.iter().flat_map(|model| model.state_names()).collect();
            let hint = suggestion(name, known.clone());
            let known = Vec::from_iter(known).join(", ");
            return Err(format!("unknown state `{name}`; the states are {known}{hint}"));
        }
        if owner.is_none() {
            self.models.retain(|model| model.state_index(name).is_some());
        }
        Ok(column)
    }

    /// The place of an agent in the cast, which it joins if need be.
    fn role(&mut self, owner: &str) -> Result<usize, String> {
        let agent = self.agents.get_index_of(owner).ok_or_else(|| {
            let names = Vec::from_iter(self.agents.iter().copied());
            format!("no agent is named `{owner}`{}", hint(owner, &names))
        })?;
        Ok(self.cast.insert_full(agent).0)
    }
}
