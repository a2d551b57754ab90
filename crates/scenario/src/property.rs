//! Resolves the names in a scenario's constraints.

use std::rc::Rc;

use indexmap::IndexSet;
use reachbox_agent::{Model, Side, Term};
use reachbox_reach::{Constraint, HalfSpace, Polytope, Variable};

use crate::error::{Path, hint, suggestion};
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
    pub(crate) fn compile_regions(
        &self,
        models: &[Rc<Model>],
    ) -> Result<Vec<CompiledRegion>, Error> {
        let agents: &IndexSet<_> = &self.agents.iter().map(|agent| agent.name.as_str()).collect();
        [("unsafe", Side::Inside, &self.unsafe_sets), ("keep_in", Side::Outside, &self.keep_in)]
            .into_iter()
            .flat_map(|(key, side, regions)| {
                regions.iter().enumerate().map(move |(index, region)| {
                    region.compile(agents, models, side, &Path::root(key).index(index).key("when"))
                })
            })
            .collect()
    }
}

impl Region {
    fn compile(
        &self,
        agents: &IndexSet<&str>,
        models: &[Rc<Model>],
        side: Side,
        path: &Path,
    ) -> Result<CompiledRegion, Error> {
        let mut names = Names {
            agents,
            models: models.iter().map(Rc::as_ref).collect(),
            cast: IndexSet::new(),
            terms: IndexSet::new(),
            saw_plain: false,
        };
        let mut half_spaces = Vec::new();
        for (index, text) in self.when.iter().enumerate() {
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
            name: self.name.clone(),
            unsafe_side: side,
            cast: names.cast.into_iter().collect(),
            terms: names.terms.into_iter().map(|(role, state)| Term { role, state }).collect(),
            polytope: Polytope::new(half_spaces),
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
}

impl Names<'_> {
    fn resolve(&mut self, Variable { owner, name, .. }: &Variable) -> Result<usize, String> {
        self.saw_plain |= owner.is_none();
        let role = owner.as_deref().map_or(Ok(0), |owner| self.role(owner))?;
        if self.saw_plain && !self.cast.is_empty() {
            return Err("a set uses plain states (`x`) or agents' states (`a.x`), not both".into());
        }
        let (column, is_new) = self.terms.insert_full((role, name.clone()));
        if !is_new {
            return Ok(column);
        }
        let candidates = self
            .cast
            .get_index(role)
            .map_or(&self.models[..], |&agent| &self.models[agent..=agent]);
        if candidates.iter().all(|model| model.state_index(name).is_none()) {
            let known: IndexSet<_> =
                candidates.iter().flat_map(|model| model.state_names()).collect();
            let (hint, known) = (suggestion(name, known.clone()), Vec::from_iter(known).join(", "));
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
