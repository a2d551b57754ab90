//! Sets of states with flat and round boundaries, joined by `and` and `or`.

mod proof;
mod round;

use reachbox_reach::{HalfSpace, Interval, Polytope};
use serde::{Deserialize, Serialize};

pub use round::{Round, Square};

use crate::Side;

/// The states that are in a polytope, in each of some rounds, and in each of some unions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zone {
    /// Its linear constraints.
    #[serde(rename = "half_spaces", with = "as_half_spaces")]
    pub polytope: Polytope,
    /// Its round ones.
    #[serde(default)]
    pub rounds: Vec<Round>,
    /// The parts of each union. One with no parts is empty.
    #[serde(default)]
    pub unions: Vec<Vec<Zone>>,
}

/// One inequality of a [`Zone`].
#[derive(Clone, Copy, Debug)]
pub enum Boundary<'a> {
    /// A linear one.
    Flat(&'a HalfSpace),
    /// One on a sum of squares.
    Round(&'a Round),
}

impl Zone {
    /// The states that are in every one of `parts`.
    pub fn all(parts: Vec<Self>) -> Self {
        let mut faces = Vec::new();
        let mut rounds = Vec::new();
        let mut unions = Vec::new();
        for part in parts {
            faces.extend_from_slice(part.polytope.half_spaces());
            rounds.extend(part.rounds);
            unions.extend(part.unions);
        }
        Self { polytope: Polytope::new(faces), rounds, unions }
    }

    /// The states that are in at least one of `parts`.
    pub fn any(parts: Vec<Self>) -> Self {
        Self { unions: vec![parts], ..Self::all(Vec::new()) }
    }

    /// Whether it has nothing but linear constraints, all of which must hold.
    pub fn is_polytope(&self) -> bool {
        self.rounds.is_empty() && self.unions.is_empty()
    }

    /// The inequalities that are outside its unions, and so hold all over it.
    pub fn own_boundaries(&self) -> impl Iterator<Item = Boundary<'_>> {
        let faces = self.polytope.half_spaces().iter().map(Boundary::Flat);
        faces.chain(self.rounds.iter().map(Boundary::Round))
    }

    /// Its linear inequalities, those in its unions too.
    pub fn faces(&self) -> Vec<&HalfSpace> {
        let mut faces = Vec::from_iter(self.polytope.half_spaces());
        for part in self.unions.iter().flatten() {
            faces.extend(part.faces());
        }
        faces
    }

    /// Whether the box is proved to have no point in the zone or on its boundary.
    pub fn misses(&self, bounds: &[Interval]) -> bool {
        self.polytope.misses(bounds)
            || (!self.is_polytope() && proof::is_on(Side::Outside, self, bounds))
    }

    /// Whether the box is proved to lie in the zone.
    pub fn surrounds(&self, bounds: &[Interval]) -> bool {
        if self.is_polytope() {
            self.polytope.surrounds(bounds)
        } else {
            proof::is_on(Side::Inside, self, bounds)
        }
    }
}

impl From<Polytope> for Zone {
    fn from(polytope: Polytope) -> Self {
        Self { polytope, rounds: Vec::new(), unions: Vec::new() }
    }
}

impl From<HalfSpace> for Zone {
    fn from(face: HalfSpace) -> Self {
        Polytope::new(vec![face]).into()
    }
}

impl From<Round> for Zone {
    fn from(round: Round) -> Self {
        Self { rounds: vec![round], ..Self::all(Vec::new()) }
    }
}

/// Lets a stored [`Polytope`] be read as a zone.
mod as_half_spaces {
    use reachbox_reach::Polytope;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(polytope: &Polytope, to: S) -> Result<S::Ok, S::Error> {
        polytope.half_spaces().serialize(to)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Polytope, D::Error> {
        Vec::deserialize(from).map(Polytope::new)
    }
}
