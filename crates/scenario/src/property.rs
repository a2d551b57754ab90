//! Resolves the names in a scenario's constraints.

use reachbox_agent::{Side, quadcopter::STATES};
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
    /// Over one agent's states, or those of the cast one after another.
    pub polytope: Polytope,
}

impl Scenario {
    /// The unsafe sets, then the keep-in regions.
    pub fn compile_regions(&self) -> Result<Vec<CompiledRegion>, Error> {
        [("unsafe", Side::Inside, &self.unsafe_sets), ("keep_in", Side::Outside, &self.keep_in)]
            .into_iter()
            .flat_map(|(key, side, regions)| {
                regions.iter().enumerate().map(move |(index, region)| {
                    self.compile(region, side, &Path::root(key).index(index).key("when"))
                })
            })
            .collect()
    }

    fn compile(&self, region: &Region, side: Side, path: &Path) -> Result<CompiledRegion, Error> {
        let mut names = Names { scenario: self, cast: Vec::new(), saw_plain: false };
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
            polytope: Polytope::new(half_spaces),
        })
    }
}

/// The names met so far in one region.
struct Names<'a> {
    scenario: &'a Scenario,
    cast: Vec<usize>,
    saw_plain: bool,
}

impl Names<'_> {
    fn resolve(&mut self, Variable { owner, name, .. }: &Variable) -> Result<usize, String> {
        let state = STATES.iter().position(|state| state == name).ok_or_else(|| {
            let hint = suggestion(name, STATES);
            format!("unknown state `{name}`; the states are {}{hint}", STATES.join(", "))
        })?;
        let role = owner.as_deref().map_or(Ok(0), |owner| self.role(owner))?;
        self.saw_plain |= owner.is_none();
        if self.saw_plain && !self.cast.is_empty() {
            return Err("a set uses plain states (`x`) or agents' states (`a.x`), not both".into());
        }
        Ok(role * STATES.len() + state)
    }

    /// The place of an agent in the cast, which it joins if need be.
    fn role(&mut self, owner: &str) -> Result<usize, String> {
        let names = || self.scenario.agents.iter().map(|agent| agent.name.as_str());
        let agent = names()
            .position(|name| name == owner)
            .ok_or_else(|| format!("no agent is named `{owner}`{}", suggestion(owner, names())))?;
        Ok(self.cast.iter().position(|&member| member == agent).unwrap_or_else(|| {
            self.cast.push(agent);
            self.cast.len() - 1
        }))
    }
}
