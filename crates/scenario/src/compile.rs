//! Compiles a scenario's expressions, or takes them from an earlier version where they are the same.

use std::rc::Rc;

use indexmap::IndexSet;
use reachbox_agent::{Model, Side};
use serde::{Deserialize, Serialize};

use crate::error::{Path, suggestion};
use crate::property::Fleet;
use crate::{AgentSpec, CompiledRegion, Error, ModelSpec, Scenario, Warning};

/// A valid scenario's models and sets. For a long file they take seconds to make.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Compiled {
    /// The models that it defines, each beside its definition.
    defined: Vec<(Rc<ModelSpec>, Rc<Model>)>,
    /// The unsafe sets, then the keep-in regions.
    pub regions: Vec<CompiledRegion>,
}

impl Compiled {
    /// An agent's model, with that agent's limits. Every agent of the scenario has one.
    pub fn model_of(&self, agent: &AgentSpec) -> Option<Rc<Model>> {
        if let Some(built_in) = agent.built_in_model() {
            return Some(built_in.into());
        }
        let (_, model) = self.defined.iter().find(|(spec, _)| spec.name == agent.model)?;
        Some(model.clone())
    }

    /// Why the verdicts on its scenario may not be what they seem.
    pub fn warnings(&self, scenario: &Scenario) -> Vec<Warning> {
        let touches_down = |agent: &AgentSpec| {
            let mut places =
                agent.waypoints.iter().map(|waypoint| &waypoint.at).chain([&agent.start]);
            places.any(|place| place.height == Some(0.0))
                && self.model_of(agent).is_some_and(|model| model.has_height)
        };
        let floored = self.regions.iter().filter(|region| region.has_floor_at_zero());
        let mut floors: Vec<_> = floored.map(|region| Warning::of_floor(region.name())).collect();
        if !scenario.agents.iter().any(touches_down) {
            floors.clear();
        }
        let caveats = scenario.caveats.iter().map(|text| Warning { set: None, text: text.clone() });
        self.regions
            .iter()
            .flat_map(CompiledRegion::warnings)
            .chain(floors)
            .chain(caveats)
            .collect()
    }
}

impl Scenario {
    /// Checks every value. [`Scenario::parse`] does this; call it after changing a field.
    pub fn validate(&self) -> Result<(), Error> {
        self.compile(&Compiled::default()).map(drop)
    }

    /// Checks every value, and compiles those models and sets that `earlier` lacks.
    pub fn compile(&self, earlier: &Compiled) -> Result<Compiled, Error> {
        self.check_limits()?;
        let define = |(index, spec): (usize, &ModelSpec)| match earlier
            .defined
            .iter()
            .find(|(same, _)| **same == *spec)
        {
            Some(defined) => Ok(defined.clone()),
            None => {
                Ok((spec.clone().into(), spec.compile(&Path::root("models").index(index))?.into()))
            }
        };
        let defined = self.models.iter().enumerate().map(define).collect::<Result<_, Error>>()?;
        let mut compiled = Compiled { defined, regions: Vec::new() };

        let model_of = |(index, agent): (usize, &AgentSpec)| {
            let model = compiled.model_of(agent).ok_or_else(|| self.no_model(index))?;
            if !model.has_height && !agent.stays_on_the_ground() {
                let AgentSpec { name, model, .. } = agent;
                let cause =
                    format!("agent {name:?} has a height, but its model `{model}` stays at z = 0");
                return Err(Path::root("agents").index(index).key("start").error(cause));
            }
            agent.compile_laws(&model, &Path::root("agents").index(index).key("control"))?;
            Ok(model)
        };
        let fleet = Fleet::new(
            IndexSet::from_iter(self.agents.iter().map(|agent| agent.name.as_str())),
            self.agents.iter().enumerate().map(model_of).collect::<Result<_, _>>()?,
        );
        let lists = [
            ("unsafe", Side::Inside, &self.unsafe_sets),
            ("keep_in", Side::Outside, &self.keep_in),
        ];
        for (key, side, regions) in lists {
            for (index, region) in regions.iter().enumerate() {
                let kept = earlier.regions.iter().find(|kept| kept.is_made_of(region, side));
                compiled.regions.push(match kept.and_then(|kept| kept.recast(&fleet)) {
                    Some(kept) => kept,
                    None => {
                        region.compile(&fleet, side, &Path::root(key).index(index).key("when"))?
                    }
                });
            }
        }
        Ok(compiled)
    }

    fn no_model(&self, agent: usize) -> Error {
        let name = &self.agents[agent].model;
        let known = Vec::from_iter(self.model_names());
        let hint = suggestion(name, known.clone());
        let known = known.join("`, `");
        let cause = format!("unknown model `{name}`; the models are `{known}`{hint}");
        Path::root("agents").index(agent).key("model").error(cause)
    }
}
