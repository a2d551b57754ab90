//! How the run stands at the moment being shown.

use std::cmp::Reverse;

use glam::DVec3;
use indexmap::IndexSet;
use reachbox_agent::{AgentId, ReachSet, Span, Subject};
use reachbox_live::hosting::GuestEntry;
use reachbox_live::{History, Session, Standing, Status, Tone};
use reachbox_sim::words::Words;
use reachbox_sim::{Claim, GlobalTime, Member, Plan, Topic, Vehicle};
use yew::{Html, html};

use super::palette::Palette;
use crate::features::focus::{About, Focus};
use crate::platform::browser::now_ms;

/// A fleet of more than this is summed up, not listed.
pub(crate) const CROWD: usize = 24;

#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub(crate) session: &'a Session,
    pub(crate) plan: &'a Plan,
    pub(crate) at: GlobalTime,
    /// Whether the user has gone back to it.
    pub(crate) is_past: bool,
    palette: &'a Palette,
}

/// One agent's verdict on one subject, beside the truth.
#[derive(Clone, Copy)]
pub(crate) struct Outlook<'a> {
    pub(crate) subject: Subject,
    pub(crate) standing: Standing<'a>,
    pub(crate) violated: bool,
    /// The agent or its peer has yet to take its first tick, so there has been nothing to check.
    pub(crate) is_pending: bool,
}

impl<'a> Moment<'a> {
    pub(super) fn new(
        session: &'a Session,
        palette: &'a Palette,
        past: Option<GlobalTime>,
    ) -> Self {
        let plan = past.map_or(session.plan(), |at| session.history().plan_at(at));
        let at = past.unwrap_or_else(|| session.present(now_ms()));
        Self { session, plan, at, is_past: past.is_some(), palette }
    }

    /// For text. While time runs, this is the end of the last whole control period, so that a time
    /// left to run reads the same from one period to the next.
    pub(crate) fn steadied(self) -> Self {
        let period = self.plan.shortest_period().micros();
        let ticked = Span::from_micros(self.at.since_zero().micros() / period * period);
        let at = GlobalTime::after_zero(ticked).max(self.history().since());
        if self.session.is_playing(now_ms()) { Self { at, ..self } } else { self }
    }

    /// Another moment of the same run, under the plan that was then in force.
    pub(crate) fn moved_to(self, at: GlobalTime) -> Self {
        Self { plan: self.history().plan_at(at), at, ..self }
    }

    /// The agent that the user is looking at, or else the first.
    pub(crate) fn agent_in(&self, focus: &Focus) -> &'a Member {
        focus.agent().and_then(|name| self.member(&name)).unwrap_or(&self.plan.members[0])
    }

    /// An agent's colour, as a place in the stylesheet's list.
    pub(crate) fn colour(&self, agent: &str) -> usize {
        self.palette.colour(agent)
    }

    /// An agent's name, after a dot of its colour.
    pub(crate) fn name_tag(&self, agent: &str) -> Html {
        let style = format!("--dot: var(--agent-{})", self.colour(agent));
        html! { <span class="name" {style}>{ agent }</span> }
    }

    /// The style that gives a legend an agent's colour.
    pub(crate) fn tint(&self, agent: &str) -> String {
        format!("--tint: var(--agent-{})", self.colour(agent))
    }

    /// The sets that `holder` has of `owner`, newest first, each with its true start.
    pub(crate) fn sets(
        self,
        holder: AgentId,
        owner: AgentId,
    ) -> impl Iterator<Item = (GlobalTime, &'a ReachSet)> {
        let ids = self
            .history()
            .of(holder)
            .into_iter()
            .flat_map(move |past| past.sets_of(owner, self.at));
        ids.filter_map(move |id| self.history().set(id))
    }

    pub(crate) fn about(&self, subject: Subject) -> About {
        let name = self.words().subject(subject).to_owned();
        if matches!(subject, Subject::Collision { .. }) {
            About::Peer(name)
        } else {
            About::Set(name)
        }
    }

    pub(crate) fn history(&self) -> &'a History {
        self.session.history()
    }

    /// Its sentences are for [`Self::sentence`].
    pub(crate) fn words(&self) -> Words<'a> {
        Words::tagged(self.plan)
    }

    pub(crate) fn member(&self, name: &str) -> Option<&'a Member> {
        self.plan.members.iter().find(|member| member.name == name)
    }

    /// Where an agent truly is. One that has not flown yet is at its start.
    pub(crate) fn position(&self, member: &Member) -> DVec3 {
        self.history()
            .state(member.id, self.at)
            .map_or(member.mission.start, |state| member.mission.model.position(&state))
    }

    /// An agent's vehicle, as it was at its last tick.
    pub(crate) fn vehicle(&self, agent: AgentId) -> Option<&'a Vehicle> {
        Some(&self.history().of(agent)?.period_at(self.at)?.vehicle)
    }

    /// What an agent's guard is doing, with names tagged.
    pub(crate) fn intervention(&self, agent: AgentId) -> Option<String> {
        Some(self.words().intervention(self.vehicle(agent)?.intervention?))
    }

    pub(crate) fn status(&self, agent: AgentId) -> &'a Status {
        self.session.slot(agent).map_or(&Status::Starting, |slot| &slot.status)
    }

    /// The guest who flies an agent now, if any.
    pub(crate) fn guest_of(&self, member: &Member) -> Option<&'a GuestEntry> {
        let is_its =
            |guest: &&GuestEntry| guest.seat.as_ref().is_some_and(|seat| seat.0 == member.name);
        self.session.guests().iter().find(is_its)
    }

    pub(crate) fn is_crowded(&self) -> bool {
        self.plan.members.len() > CROWD
    }

    pub(crate) fn outlooks(self, agent: AgentId) -> impl Iterator<Item = Outlook<'a>> {
        self.plan.subjects(agent).map(move |subject| self.outlook(agent, subject))
    }

    /// An agent's most worrying outlook: among safe ones, the first to end.
    pub(crate) fn worst(&self, agent: AgentId) -> Option<Outlook<'a>> {
        self.outlooks(agent).min_by_key(Outlook::urgency)
    }

    /// The share of a whole horizon for which a safe verdict still holds.
    pub(crate) fn share_left(&self, member: &Member, claim: &Claim) -> f64 {
        ((claim.until - self.at).secs() / member.horizon.secs()).clamp(0.0, 1.0)
    }

    /// The tone of each agent's worst outlook, without looking at them all.
    pub(crate) fn tones(&self) -> Vec<Tone> {
        let violated = self.history().violated(self.at).filter(|topic| topic.is_in(self.plan));
        let violators: IndexSet<_> = violated.flat_map(|topic| topic.cast(self.plan)).collect();
        let tone = |&Member { id, .. }: &Member| match self.plan.members.len() {
            _ if violators.contains(&id) => Tone::Violated,
            1 if self.plan.subjects(id).next().is_none() => Tone::Plain,
            _ if self.doubts(id).next().is_none() => Tone::Safe,
            _ if self.doubts(id).all(|doubt| doubt.is_pending) => Tone::Plain,
            _ => Tone::Uncertain,
        };
        self.plan.members.iter().map(tone).collect()
    }

    /// The outlooks in which an agent has no proof.
    pub(crate) fn doubts(self, agent: AgentId) -> impl Iterator<Item = Outlook<'a>> {
        let subjects = match self.is_crowded() {
            true => self.session.shortlist(agent, self.at),
            false => self.plan.subjects(agent).collect(),
        };
        let outlooks = (0..subjects.len()).map(move |index| self.outlook(agent, subjects[index]));
        outlooks.filter(|outlook| !matches!(outlook.standing, Standing::Safe(_)))
    }

    /// The other agents, from the nearest.
    pub(crate) fn peers_by_distance(&self, agent: &Member) -> Vec<&'a Member> {
        // Placed as at a whole ten seconds, so that lists keep their order for long enough to read.
        let at = GlobalTime::from_secs((self.at.secs() / 10.0).floor() * 10.0);
        let then = Self { at: at.max(self.history().since()), ..*self };
        let here = then.position(agent);
        let mut peers: Vec<_> =
            self.plan.members.iter().filter(|peer| peer.id != agent.id).collect();
        peers.sort_by_cached_key(|peer| then.position(peer).distance(here) as u64);
        peers
    }

    pub(crate) fn outlook(&self, agent: AgentId, subject: Subject) -> Outlook<'a> {
        let standing = self.history().standing(agent, subject, self.at);
        let is_new = |agent| self.vehicle(agent).is_none();
        let has_new_peer = || matches!(subject, Subject::Collision { peer, .. } if is_new(peer));
        Outlook {
            subject,
            standing,
            is_pending: !matches!(standing, Standing::Safe(_)) && (is_new(agent) || has_new_peer()),
            violated: self.history().is_violated(Topic::of(agent, subject), self.at),
        }
    }
}

impl Outlook<'_> {
    /// Least for the most worrying: among safe ones, the first to end.
    pub(crate) fn urgency(&self) -> (Reverse<Tone>, GlobalTime) {
        let until =
            if let Standing::Safe(claim) = self.standing { claim.until } else { GlobalTime::ZERO };
        // What is not yet checked goes before all that is proved.
        (Reverse(self.tone().max(Tone::Safe)), until)
    }

    pub(crate) fn tone(&self) -> Tone {
        match self.standing {
            _ if self.violated => Tone::Violated,
            _ if self.is_pending => Tone::Plain,
            Standing::Safe(_) => Tone::Safe,
            Standing::Uncertain(_) | Standing::Silent => Tone::Uncertain,
        }
    }
}
