//! Resolves the names in a scenario's constraints.

use indexmap::IndexSet;
use reachbox_agent::{Model, Side, Term};
use reachbox_reach::{Constraint, HalfSpace, Polytope, Variable};

use crate::error::{Path, suggestion};
use crate::{Error, Region, Scenario};

/// Keeps the referee's sums, which are plain floats, far from overflow.
const MAX_FACTOR: f64 = 1e30;

/// A [`Region`] whose names are resolved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompiledRegion {
    /// The region's name.
    pub name: String,
    /// Which side of the polytope is unsafe.
    pub unsafe_side: Side,
    /// The agents that it names, by their place in the scenario. Empty for a local property.
    pub cast: Vec<usize>,
    /// What each column of the polytope stands for.
    pub terms: Vec<Term>,
    /// The constraints.
    pub polytope: Polytope,
}

impl Scenario {
    /// The unsafe sets, then the keep-in regions.
    pub fn compile_regions(&self) -> Result<Vec<CompiledRegion>, Error> {
        let models = &self.compile_models()?;
        [("unsafe", Side::Inside, &self.unsafe_sets), ("keep_in", Side::Outside, &self.keep_in)]
            .into_iter()
            .flat_map(|(key, side, regions)| {
                regions.iter().enumerate().map(move |(index, region)| {
                    self.compile(models, region, side, &Path::root(key).index(index).key("when"))
                })
            })
            .collect()
    }

    fn compile(
        &self,
        models: &[Model],
        region: &Region,
        side: Side,
        path: &Path,
    ) -> Result<CompiledRegion, Error> {
        let mut names = Names {
            scenario: self,
            models: models.iter().collect(),
            cast: Vec::new(),
            terms: Vec::new(),
            saw_plain: false,
        };
        let mut half_spaces = Vec::new();
        for (index, text) in region.when.iter().enumerate() {
            let blame = |offset, cause: String| {
                let shown: String = text.chars().take(60).collect();
                path.index(index).error(format!("in `{shown}`: {cause}")).at_offset(offset)
            };
            let constraints =
                Constraint::parse(text).map_err(|fault| blame(fault.span.start, fault.message))?;
            for Constraint { terms, bound, strict } in constraints {
                if terms.iter().any(|(_, factor)| factor.abs().hi() > MAX_FACTOR) {
                    return Err(blame(0, format!("a coefficient is larger than {MAX_FACTOR:e}")));
                }
                let terms = terms
                    .into_iter()
                    .map(|(variable, coefficient)| match names.resolve(&variable) {
                        Ok(column) => Ok((column, coefficient)),
                        Err(cause) => Err(blame(variable.span.start, cause)),
                    })
                    .collect::<Result<_, _>>()?;
                half_spaces.push(HalfSpace { terms, bound, strict });
            }
        }
        Ok(CompiledRegion {
            name: region.name.clone(),
            unsafe_side: side,
            cast: names.cast,
            terms: names.terms,
            polytope: Polytope::new(half_spaces),
        })
    }
}

/// The names met so far in one region.
struct Names<'a> {
    scenario: &'a Scenario,
    /// Each agent's model. Plain names narrow it to those that have all the states met so far.
    models: Vec<&'a Model>,
    cast: Vec<usize>,
    terms: Vec<Term>,
    saw_plain: bool,
}

impl Names<'_> {
    fn resolve(&mut self, Variable { owner, name, .. }: &Variable) -> Result<usize, String> {
        self.saw_plain |= owner.is_none();
        let role = owner.as_deref().map_or(Ok(0), |owner| self.role(owner))?;
        if self.saw_plain && !self.cast.is_empty() {
            return Err("a set uses plain states (`x`) or agents' states (`a.x`), not both".into());
        }
        let candidates =
            self.cast.get(role).map_or(&self.models[..], |&agent| &self.models[agent..=agent]);
        if candidates.iter().all(|model| model.state_index(name).is_none()) {
            let known: IndexSet<_> =
                candidates.iter().flat_map(|model| model.state_names()).collect();
            let (hint, known) = (suggestion(name, known.clone()), Vec::from_iter(known).join(", "));
            return Err(format!("unknown state `{name}`; the states are {known}{hint}"));
        }
        if owner.is_none() {
            self.models.retain(|model| model.state_index(name).is_some());
        }
        let term = Term { role, state: name.clone() };
        Ok(place_in(&mut self.terms, term))
    }

    /// The place of an agent in the cast, which it joins if need be.
    fn role(&mut self, owner: &str) -> Result<usize, String> {
        let names = || self.scenario.agents.iter().map(|agent| agent.name.as_str());
        let agent = names()
            .position(|name| name == owner)
            .ok_or_else(|| format!("no agent is named `{owner}`{}", suggestion(owner, names())))?;
        Ok(place_in(&mut self.cast, agent))
    }
}

/// The index of `item`, which is added if need be.
fn place_in<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|known| *known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}
