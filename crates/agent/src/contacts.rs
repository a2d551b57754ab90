//! What an agent has heard from each peer.

use std::rc::Rc;

use crate::news::{News, Sighting};
use crate::traffic::LeadTime;
use crate::{AgentId, Doubt, LocalTime, Peer, ReachSet, Roster};

/// Each list has a place for each entry of the roster. They are kept apart so that none has padding.
#[derive(Debug)]
pub(crate) struct Contacts {
    roster: Roster,
    standings: Vec<Standing>,
    /// Agents that run in one thread share each set.
    newest: Vec<Option<Rc<ReachSet>>>,
    leads: Vec<LeadTime>,
}

/// What a peer's newest set is good for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Unheard,
    FromTheFuture,
    Whole,
    Distant,
}

impl Contacts {
    pub(crate) fn new(roster: &Roster) -> Self {
        let places = roster.peers().len();
        Self {
            roster: roster.clone(),
            standings: vec![Standing::Unheard; places],
            newest: vec![None; places],
            leads: vec![LeadTime::unknown(LocalTime::ZERO); places],
        }
    }

    /// Takes a new roster, and keeps what was heard from those still on it with as many states.
    pub(crate) fn follow(&mut self, roster: &Roster) {
        let mut old = std::mem::replace(self, Self::new(roster));
        for (place, peer) in roster.peers().iter().enumerate() {
            if let Some(before) = old.roster.place_of(peer.id)
                && old.roster.peers()[before].states == peer.states
            {
                self.standings[place] =
                    std::mem::replace(&mut old.standings[before], Standing::Unheard);
                self.newest[place] = old.newest[before].take();
                self.leads[place] = old.leads[before];
            }
        }
    }

    /// Keeps a set if it is a peer's, is whole, and is its newest. Says whether it did.
    pub(crate) fn hear(&mut self, now: LocalTime, set: Rc<ReachSet>, is_trusted: bool) -> bool {
        let Some(place) = self.roster.place_of(set.id.agent) else { return false };
        let is_news = set.is_whole(self.roster.peers()[place].states)
            && self.newest[place].as_ref().is_none_or(|newest| newest.id.tick < set.id.tick);
        if is_news {
            self.standings[place] =
                if is_trusted { Standing::Whole } else { Standing::FromTheFuture };
            self.newest[place] = Some(set);
            self.leads[place] = LeadTime::unknown(now);
        }
        is_news
    }

    pub(crate) fn lead_of(&mut self, id: AgentId) -> Option<&mut LeadTime> {
        Some(&mut self.leads[self.roster.place_of(id)?])
    }

    /// Goes only by where a peer was, until it is next heard. Its set must have a motion bound.
    pub(crate) fn set_distant(&mut self, id: AgentId) {
        let Some(place) = self.roster.place_of(id) else { return };
        self.standings[place] = Standing::Distant;
        if let Some(unshared) = self.newest[place].as_mut().and_then(Rc::get_mut) {
            unshared.slices = Vec::new();
        }
    }

    pub(crate) fn news(&self) -> impl Iterator<Item = (&Peer, Option<News<'_>>)> {
        self.roster.peers().iter().enumerate().map(|(place, peer)| (peer, self.news_at(place)))
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = (AgentId, Option<LeadTime>)> {
        let leads = self.standings.iter().zip(&self.leads);
        let leads = leads.map(|(&standing, &lead)| (standing != Standing::Unheard).then_some(lead));
        self.roster.peers().iter().map(|peer| peer.id).zip(leads)
    }

    pub(crate) fn news_of(&self, id: AgentId) -> Result<News<'_>, Doubt> {
        let is_heard = |&place: &usize| self.standings[place] != Standing::Unheard;
        let place = self.roster.place_of(id).filter(is_heard).ok_or(Doubt::NoSet(id))?;
        self.news_at(place).ok_or(Doubt::FromTheFuture(id))
    }

    fn news_at(&self, place: usize) -> Option<News<'_>> {
        let set = self.newest[place].as_deref()?;
        match self.standings[place] {
            Standing::Whole => Some(News::Whole(set)),
            Standing::Distant => Sighting::of(set).map(News::Distant),
            Standing::Unheard | Standing::FromTheFuture => None,
        }
    }
}
