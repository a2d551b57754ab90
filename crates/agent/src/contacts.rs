//! What an agent has heard from each peer.

use crate::news::News;
use crate::tiers::Lead;
use crate::{AgentId, Doubt, Peer, Roster};

/// One for each entry of a roster.
#[derive(Debug)]
pub(crate) struct Contacts {
    roster: Roster,
    heard: Vec<Option<Contact>>,
}

/// A peer's newest message.
#[derive(Debug)]
pub(crate) struct Contact {
    pub(crate) tick: u32,
    /// `None` if it was dated in the future.
    pub(crate) news: Option<News>,
    pub(crate) lead: Lead,
}

impl Contacts {
    pub(crate) fn new(roster: &Roster) -> Self {
        Self { roster: roster.clone(), heard: roster.peers().iter().map(|_| None).collect() }
    }

    /// Takes a new roster, and keeps what was heard from those still on it.
    pub(crate) fn follow(&mut self, roster: &Roster) {
        let mut old = std::mem::replace(self, Self::new(roster));
        for (peer, heard) in roster.peers().iter().zip(&mut self.heard) {
            *heard = old.entry(peer.id).and_then(|(_, heard)| heard.take());
        }
    }

    pub(crate) fn entry(&mut self, id: AgentId) -> Option<(Peer, &mut Option<Contact>)> {
        let place = self.roster.place_of(id)?;
        Some((self.roster.peers()[place], &mut self.heard[place]))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Peer, Option<&Contact>)> {
        self.roster.peers().iter().zip(self.heard.iter().map(Option::as_ref))
    }

    pub(crate) fn news_of(&self, id: AgentId) -> Result<&News, Doubt> {
        let contact = self.roster.place_of(id).and_then(|place| self.heard[place].as_ref());
        contact.ok_or(Doubt::NoSet(id))?.news.as_ref().ok_or(Doubt::FromTheFuture(id))
    }
}
