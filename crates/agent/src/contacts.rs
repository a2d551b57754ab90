//! What an agent has heard from each peer.

use crate::news::News;
use crate::traffic::LeadTime;
use crate::{AgentId, Doubt, Peer, Roster};

/// Each list has a place for each entry of the roster.
#[derive(Debug)]
pub(crate) struct Contacts {
    roster: Roster,
    heard: Vec<Option<Contact>>,
    /// Apart from the rest, as all of them are read at every tick.
    leads: Vec<Option<LeadTime>>,
}

/// A peer's newest message.
#[derive(Debug)]
pub(crate) struct Contact {
    pub(crate) tick: u32,
    /// `None` if it was dated in the future.
    pub(crate) news: Option<News>,
}

impl Contacts {
    pub(crate) fn new(roster: &Roster) -> Self {
        let (heard, leads) = roster.peers().iter().map(|_| (None, None)).unzip();
        Self { roster: roster.clone(), heard, leads }
    }

    /// Takes a new roster, and keeps what was heard from those still on it with as many states.
    pub(crate) fn follow(&mut self, roster: &Roster) {
        let mut old = std::mem::replace(self, Self::new(roster));
        for (place, peer) in roster.peers().iter().enumerate() {
            if let Some((before, contact, lead)) = old.entry(peer.id)
                && before.states == peer.states
            {
                self.heard[place] = contact.take();
                self.leads[place] = *lead;
            }
        }
    }

    pub(crate) fn entry(
        &mut self,
        id: AgentId,
    ) -> Option<(Peer, &mut Option<Contact>, &mut Option<LeadTime>)> {
        let place = self.roster.place_of(id)?;
        Some((self.roster.peers()[place], &mut self.heard[place], &mut self.leads[place]))
    }

    pub(crate) fn news(&self) -> impl Iterator<Item = (&Peer, Option<&News>)> {
        let news = self.heard.iter().map(|contact| contact.as_ref()?.news.as_ref());
        self.roster.peers().iter().zip(news)
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = (AgentId, Option<LeadTime>)> {
        self.roster.peers().iter().map(|peer| peer.id).zip(self.leads.iter().copied())
    }

    pub(crate) fn news_of(&self, id: AgentId) -> Result<&News, Doubt> {
        let contact = self.roster.place_of(id).and_then(|place| self.heard[place].as_ref());
        contact.ok_or(Doubt::NoSet(id))?.news.as_ref().ok_or(Doubt::FromTheFuture(id))
    }
}
