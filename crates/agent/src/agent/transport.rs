//! What an agent asks of the transport: on which tier to send, and whom to listen to.

use super::Agent;
use crate::traffic;
use crate::{AgentId, LocalTime, Subject, Tier};

#[doc(hidden)]
impl Agent {
    /// The slowest tier on which to send the set just computed.
    pub fn audience(&self) -> Tier {
        self.audience
    }

    /// The peers to listen to on a tier faster than [`Tier::Fleet`], and on which.
    pub fn subscriptions(&self, now: LocalTime) -> Vec<(AgentId, Tier)> {
        if self.config.traffic.everyone_hears_every_set() {
            return Vec::new();
        }
        let misses_strangers = self.schedule.is_past_introductions(self.config.sender());
        let has_partners = self.config.rules.iter().any(|rule| !rule.property.cast.is_empty());
        let mut partners = Vec::new();
        let mut wanted = Vec::new();
        for (peer, lead) in self.contacts.leads().filter(|&(peer, _)| peer != self.config.id) {
            match lead.map(|lead| (lead.apart, lead.tier(now))) {
                _ if has_partners && self.config.shares_a_rule_with(peer) => {
                    partners.push((peer, Tier::Close))
                }
                Some((apart, tier)) if tier < Tier::Fleet => wanted.push((apart, peer, tier)),
                None if misses_strangers => wanted.push((f32::MAX, peer, Tier::Close)),
                _ => {}
            }
        }
        partners.extend(traffic::choose(wanted, self.config.fleet.peers().len()));
        partners
    }

    /// Whether the subject is a peer whose turn to be heard may be yet to come. Saying so of every
    /// peer would double the work of a large fleet's start.
    pub(super) fn awaits_introduction(&self, subject: Subject) -> bool {
        let Subject::Collision { peer, .. } = subject else { return false };
        self.own.is_ok()
            && self.schedule.is_introducing(self.config.sender())
            && self.contacts.news_of(peer).is_err()
    }

    /// Works out how soon a peer must be heard again, and drops its boxes if it is distant.
    pub(super) fn take_lead(&mut self, now: LocalTime, peer: AgentId) -> Option<()> {
        let own = self.set_of(self.config.id).ok()?;
        let news = self.contacts.news_of(peer).ok()?;
        let here = own.extent(&own.slices[0].bounds);
        let apart = self.config.separation().least_distance(&here, &news.position()) as f32;
        let until = self.by_range(self.now(now), own, news).and_then(|found| found.verdict.until());
        let is_sighted = news.sighting().is_some();
        let lead = self.contacts.lead_of(peer)?;
        lead.measure(apart, until);
        if is_sighted && !lead.is_near() && !self.config.shares_a_rule_with(peer) {
            self.contacts.set_distant(peer);
        }
        Some(())
    }
}
