//! Sets that are valid, but so surely not what their author meant that a verdict on them misleads.

use reachbox_agent::Side;
use reachbox_reach::{HalfSpace, Polytope};
use serde::{Deserialize, Serialize};

use crate::feasibility::contradict;

/// A warning about one of a scenario's sets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    /// The set's name.
    pub set: String,
    /// What is amiss, in sentences that name the set.
    pub text: String,
}

/// What a set is, if it divides nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Empty,
    Everything,
}

impl Extent {
    /// `variable` is the same for two columns if they stand for one state.
    pub(crate) fn of(polytope: &Polytope, variable: impl Fn(usize) -> usize) -> Option<Self> {
        let faces = polytope.half_spaces();
        if contradict(faces, &variable) {
            return Some(Self::Empty);
        }
        let always_holds = |face: &HalfSpace| contradict(&[face.complement()], &variable);
        faces.iter().all(always_holds).then_some(Self::Everything)
    }

    /// The warning on a reach problem's unsafe set.
    pub(crate) fn of_problem(self) -> String {
        self.sentences("The unsafe set", Side::Inside, "solve one problem for each")
    }

    /// The warning on one of a scenario's sets.
    pub(crate) fn of_region(self, name: &str, unsafe_side: Side) -> Warning {
        let set = match unsafe_side {
            Side::Inside => format!("The unsafe set “{name}”"),
            Side::Outside => format!("The keep-in region “{name}”"),
        };
        let text = self.sentences(&set, unsafe_side, "give each a set of its own");
        Warning { set: name.to_owned(), text }
    }

    fn sentences(self, set: &str, unsafe_side: Side, for_either: &str) -> String {
        let fact = match self {
            Self::Empty => "is empty, as no state meets all its constraints at once",
            Self::Everything => "is everything, as its constraints always hold",
        };
        let upshot = match (self, unsafe_side) {
            (Self::Empty, Side::Inside) | (Self::Everything, Side::Outside) => {
                "“safe” says nothing"
            }
            _ => "nothing can be safe",
        };
        let advice = match (self, unsafe_side) {
            (Self::Empty, Side::Inside) => format!(" If you mean either of them, {for_either}."),
            _ => String::new(),
        };
        format!("{set} {fact}, so {upshot}.{advice}")
    }
}
