//! Linear safety properties.

use reachbox_reach::{Interval, Polytope};
use serde::{Deserialize, Serialize};

use crate::{AgentId, RuleId, Subject};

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
    /// The agents whose states, one after another, the polytope spans. Empty for a local property,
    /// which every agent applies to its own states.
    pub cast: Vec<AgentId>,
    polytope: Polytope,
    unsafe_side: Side,
    /// Convex sets whose union is the unsafe side.
    pieces: Vec<Polytope>,
}

impl Property {
    /// The property that `unsafe_side` of `polytope` is never reached.
    pub fn new(
        id: RuleId,
        name: String,
        cast: Vec<AgentId>,
        polytope: Polytope,
        unsafe_side: Side,
    ) -> Self {
        let pieces = match unsafe_side {
            Side::Inside => vec![polytope.clone()],
            // The outside is not convex, but it is the union of one half-space for each face.
            Side::Outside => {
                let faces = polytope.half_spaces().iter();
                faces.map(|face| Polytope::new(vec![face.complement()])).collect()
            }
        };
        Self { id, name, cast, polytope, unsafe_side, pieces }
    }

    /// The constraints as the user gave them.
    pub fn polytope(&self) -> &Polytope {
        &self.polytope
    }

    /// Which side of them is unsafe.
    pub fn unsafe_side(&self) -> Side {
        self.unsafe_side
    }

    /// Whether the two differ in nothing but their ids.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.name, &self.cast, &self.pieces) == (&other.name, &other.cast, &other.pieces)
    }

    /// How `agent` refers to this property, if it checks it at all.
    pub fn subject(&self, agent: AgentId) -> Option<Subject> {
        if self.cast.is_empty() {
            return Some(Subject::Local(self.id));
        }
        self.cast.contains(&agent).then_some(Subject::Global(self.id))
    }

    /// Whether every state of the box is proved not to be unsafe.
    pub(crate) fn holds_on(&self, bounds: &[Interval]) -> bool {
        self.pieces.iter().all(|piece| piece.misses(bounds))
    }
}
