//! Who flies.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::AgentId;

/// What an agent is told of another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Peer {
    /// Who it is.
    pub id: AgentId,
    /// How many states it has.
    pub states: usize,
    /// The speed that its controller keeps.
    pub max_speed: f64,
}

impl Peer {
    /// A peer whose model has this many states.
    pub fn new(id: AgentId, states: usize, max_speed: f64) -> Self {
        Self { id, states, max_speed }
    }
}

/// The whole fleet, in order of id. Clones share one list, and an agent passes over its own entry.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Roster(Rc<[Peer]>);

impl Roster {
    /// In order of id.
    #[doc(hidden)]
    pub fn peers(&self) -> &[Peer] {
        &self.0
    }

    pub(crate) fn place_of(&self, id: AgentId) -> Option<usize> {
        // Until a fleet is edited, an id is a place in it.
        let guess = Some(id.0 as usize)
            .filter(|&place| self.0.get(place).is_some_and(|peer| peer.id == id));
        guess.or_else(|| self.0.binary_search_by_key(&id, |peer| peer.id).ok())
    }
}

impl FromIterator<Peer> for Roster {
    fn from_iter<I: IntoIterator<Item = Peer>>(peers: I) -> Self {
        let mut sorted = Vec::from_iter(peers);
        // Of entries with one id, the last given comes first.
        sorted.reverse();
        sorted.sort_by_key(|peer| peer.id);
        Self(sorted.into())
    }
}
