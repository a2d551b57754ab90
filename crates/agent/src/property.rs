//! Safety properties.

use std::rc::Rc;

use reachbox_reach::{Interval, Polytope};
use serde::{Deserialize, Serialize};
use tinyvec::TinyVec;

use crate::{AgentId, Extent, Model, ReachSet, RuleId, Subject, X, Y, Z, Zone};

/// A side of a polytope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    /// Where all its constraints hold.
    Inside,
    /// Where any of them fails.
    Outside,
}

/// States that one agent, or several together, must never be in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Property {
    /// Its id.
    pub id: RuleId,
    /// Its name, for people.
    pub name: String,
    /// The agents that it names. Empty for a local property, which each agent applies to itself.
    pub cast: Vec<AgentId>,
    /// What each column of the polytope stands for.
    pub terms: Vec<Term>,
    #[serde(rename = "polytope")]
    zone: Zone,
    unsafe_side: Side,
    /// Whether an agent that has no `z` takes part, as being on the ground.
    #[doc(hidden)]
    #[serde(default)]
    pub includes_the_ground: bool,
}

// An interval is never NaN. With this, two `Rc`s to one property are equal without a look inside.
impl Eq for Property {}

/// A state that a [`Property`] speaks of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term {
    /// Whose, as a place in the cast. Zero in a local property.
    pub role: usize,
    /// The state's name.
    pub state: String,
}

/// A [`Term`], resolved for the agents at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    /// Whose, as a place in the cast. Zero in a local property.
    pub role: usize,
    /// The state's index in that agent's model. `None` for the height of one on the ground.
    pub state: Option<usize>,
    /// The checksum of that model's states.
    layout: u32,
}

/// A property as it applies to particular agents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    /// The property.
    pub property: Rc<Property>,
    /// Where each of its terms is found.
    #[doc(hidden)]
    pub columns: Vec<Column>,
}

impl Rule {
    /// Applies a property to agents with these models, one for each role. `None` if one lacks a
    /// state that the property speaks of.
    ///
    /// If an agent turns out to keep those states elsewhere, verdicts on the rule are uncertain.
    pub fn new(property: &Rc<Property>, models: &[&Model]) -> Option<Self> {
        let column = |&Term { role, ref state }| {
            let model = models.get(role)?;
            Some(Column { role, state: property.locate(state, model)?, layout: model.layout() })
        };
        Some(Self {
            columns: property.terms.iter().map(column).collect::<Option<_>>()?,
            property: property.clone(),
        })
    }

    /// Whether each column is where its term's state really is, in the sets of the cast. `model` is
    /// that of the agent `checker`. Of a peer's model, only the checksum in its set is known.
    pub(crate) fn fits(&self, sets: &[&ReachSet], checker: AgentId, model: &Model) -> bool {
        let fits = |(term, column): (&Term, &Column)| {
            let Some(set) = sets.get(column.role).filter(|_| term.role == column.role) else {
                return false;
            };
            if set.id.agent == checker {
                return self.property.locate(&term.state, model) == Some(column.state);
            }
            let is_position =
                matches!((&*term.state, column.state), ("x", Some(X)) | ("y", Some(Y)));
            is_position || set.layout() == Some(column.layout)
        };
        let terms = &self.property.terms;
        terms.len() == self.columns.len() && terms.iter().zip(&self.columns).all(fits)
    }

    /// Whether every state of these boxes, one for each role, is proved not to be unsafe.
    pub(crate) fn holds_on(&self, boxes: &[impl AsRef<[Interval]>]) -> bool {
        self.holds_within(|_, column| match column.state {
            Some(state) => boxes[column.role].as_ref()[state],
            None => Interval::point(0.0),
        })
    }

    /// The same, from the bounds on each term.
    pub(crate) fn holds_within(&self, bounds: impl Fn(&Term, &Column) -> Interval) -> bool {
        let terms = self.property.terms.iter().zip(&self.columns);
        let joint: TinyVec<[Interval; 6]> =
            terms.map(|(term, column)| bounds(term, column)).collect();
        match self.property.unsafe_side {
            Side::Inside => self.property.zone.misses(&joint),
            Side::Outside => self.property.zone.surrounds(&joint),
        }
    }
}

impl Term {
    /// Which part of a built-in vehicle's position it is, if any.
    pub(crate) fn axis(&self) -> Option<usize> {
        match self.state.as_bytes() {
            b"x" => Some(X),
            b"y" => Some(Y),
            b"z" => Some(Z),
            _ => None,
        }
    }
}

impl Property {
    /// The property that `unsafe_side` of `polytope` is never reached.
    pub fn new(
        id: RuleId,
        name: String,
        cast: Vec<AgentId>,
        terms: Vec<Term>,
        polytope: Polytope,
        unsafe_side: Side,
    ) -> Self {
        Self::of_zone(id, name, cast, terms, polytope.into(), unsafe_side)
    }

    /// As [`Self::new`], for a set that may be round, or a union.
    #[doc(hidden)]
    pub fn of_zone(
        id: RuleId,
        name: String,
        cast: Vec<AgentId>,
        terms: Vec<Term>,
        zone: Zone,
        unsafe_side: Side,
    ) -> Self {
        Self { id, name, cast, terms, zone, unsafe_side, includes_the_ground: false }
    }

    /// A term's [`Column::state`] in a model, if it has one there.
    #[doc(hidden)]
    pub fn locate(&self, state: &str, model: &Model) -> Option<Option<usize>> {
        let index = model.state_index(state);
        (index.is_some() || (self.includes_the_ground && state == "z")).then_some(index)
    }

    /// The constraints as the user gave them.
    pub fn polytope(&self) -> &Polytope {
        &self.zone.polytope
    }

    /// Its whole set. One from a scenario may have more to it than [`Self::polytope`].
    #[doc(hidden)]
    pub fn zone(&self) -> &Zone {
        &self.zone
    }

    /// Which side of them is unsafe.
    pub fn unsafe_side(&self) -> Side {
        self.unsafe_side
    }

    /// Whose sector it is, if it is a keep-in region that names one agent, and only its position.
    #[doc(hidden)]
    pub fn sector_of(&self) -> Option<AgentId> {
        let [owner] = self.cast[..] else { return None };
        let is_a_place = self.terms.iter().all(|term| term.axis().is_some());
        (is_a_place && self.unsafe_side == Side::Outside).then_some(owner)
    }

    /// Whether a sector is proved to have no place in a box.
    pub(crate) fn misses(&self, extent: &Extent) -> bool {
        let bounds = |term: &Term| term.axis().map_or(Interval::ENTIRE, |axis| extent[axis]);
        self.zone.misses(&Vec::from_iter(self.terms.iter().map(bounds)))
    }

    /// How verdicts refer to it.
    pub fn subject(&self) -> Subject {
        if self.cast.is_empty() { Subject::Local(self.id) } else { Subject::Global(self.id) }
    }
}
