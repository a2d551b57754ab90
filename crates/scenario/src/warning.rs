//! Sets that are valid, but so surely not what their author meant that a verdict on them misleads.

use std::rc::Rc;

use indexmap::IndexSet;
use reachbox_agent::{Model, Side, Term};
use reachbox_reach::{HalfSpace, Polytope};
use serde::{Deserialize, Serialize};

use crate::CompiledRegion;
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

impl CompiledRegion {
    /// `models` has each agent's.
    pub fn warning(&self, models: &[Rc<Model>]) -> Option<Warning> {
        // A model may have a name of its own for `x`, and then two terms are one state.
        let has_all = |model: &&Rc<Model>| {
            self.terms.iter().all(|term| model.state_index(&term.state).is_some())
        };
        let local = self.cast.is_empty().then(|| models.iter().find(has_all)).flatten();
        let mut states = IndexSet::new();
        let variable_of = |Term { role, state }: &Term| {
            let model = local.or_else(|| models.get(*self.cast.get(*role)?))?;
            Some(states.insert_full((*role, model.state_index(state)?)).0)
        };
        let variables: Vec<usize> = self.terms.iter().map(variable_of).collect::<Option<_>>()?;

        let extent = Extent::of(&self.polytope, |column| variables[column])?;
        let set = match self.unsafe_side {
            Side::Inside => format!("The unsafe set “{}”", self.name),
            Side::Outside => format!("The keep-in region “{}”", self.name),
        };
        let text = extent.sentences(&set, self.unsafe_side, "give each a set of its own");
        Some(Warning { set: self.name.clone(), text })
    }
}
