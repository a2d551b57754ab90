//! Sets that are valid, but so surely not what their author meant that a verdict on them misleads.

use reachbox_agent::Side;
use reachbox_reach::{HalfSpace, Polytope};
use serde::{Deserialize, Serialize};

use crate::feasibility::contradict;

/// A reason not to take a scenario's verdicts at face value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    /// The name of the set that it is about, if it is about one.
    pub set: Option<String>,
    /// What is amiss, in sentences that name the set.
    pub text: String,
}

impl Warning {
    /// That on a set whose floor is the ground, where some drone starts or lands.
    pub(crate) fn of_floor(set: &str) -> Self {
        let text = format!(
            "The set “{set}” has a floor at z = 0, and a drone on the ground may be just under it. \
             Leave the floor out, or put it lower."
        );
        Self { set: Some(set.to_owned()), text }
    }

    /// That on a set that names a `z` which is not a height.
    pub(crate) fn of_other_z(set: &str, model: &str) -> Self {
        let text = format!(
            "The set “{set}” names `z`, which in the model “{model}” is not the height. So it is about \
             that state, and leaves out agents that have none. To make it the height, add it to the \
             model’s `position`."
        );
        Self { set: Some(set.to_owned()), text }
    }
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

    /// The warning on one of a scenario's sets.
    pub(crate) fn of_region(self, name: &str, unsafe_side: Side) -> Warning {
        let set = match unsafe_side {
            Side::Inside => format!("The unsafe set “{name}”"),
            Side::Outside => format!("The keep-in region “{name}”"),
        };
        let text = self.sentences(&set, unsafe_side, "join them with `or`");
        Warning { set: Some(name.to_owned()), text }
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
