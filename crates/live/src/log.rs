//! The event log: what changed, in plain sentences.

use std::collections::VecDeque;
use std::ops::Range;

use indexmap::IndexSet;
use reachbox_agent::{AgentId, Doubt, Hazard, Intervention, Receipt, Span, Subject, Verdict};
use reachbox_scenario::Cue;
use reachbox_sim::words::{Words, tag};
use reachbox_sim::{
    Claim, Delivery, Event, FalseClaim, Fate, GlobalTime, Incident, Member, Plan, Topic, Vehicle,
};

use crate::entry::fold;
use crate::{Entry, Grounds, History, Line, Standing, Tone};

/// For how many periods what a guard did counts as lately.
const GUARD_MEMORY: usize = 15;
const MAX_ENTRIES: usize = 300;
/// Nobody has heard from anybody at the start, which is no news.
const QUIET_START: Span = Span::from_secs(1.0);

/// The latest news of a run.
#[derive(Debug, Default)]
pub struct Log {
    entries: VecDeque<Entry>,
    written: u64,
    /// When the workers last all started.
    started: GlobalTime,
    /// What the log last called uncertain, so that only changes are told.
    doubts: IndexSet<(AgentId, Subject)>,
    /// Each receiver and sender whose clock fault has been told.
    distrusted: Vec<(AgentId, AgentId)>,
    /// Agents whose first proof has been told.
    introduced: IndexSet<AgentId>,
    /// An agent of the next plan that has been told of already.
    successor: Option<AgentId>,
}

impl Log {
    /// The entries, oldest first.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.iter()
    }

    /// The same, with repeats folded into the first.
    pub fn lines(&self) -> Vec<Line<'_>> {
        fold(self.entries())
    }

    /// The first entry of a kind, which is kept however many follow it.
    pub fn first(&self, cue: Cue) -> Option<&Entry> {
        self.entries().find(|entry| entry.cue == Some(cue))
    }

    /// `history` is as it stood before the event.
    pub(crate) fn note_event(
        &mut self,
        plan: &Plan,
        history: &History,
        agent: AgentId,
        event: &Event,
    ) {
        let words = Words::tagged(plan);
        match event {
            Event::Claimed(claim) => self.note_claim(plan, history, agent, claim),
            Event::Heard(Delivery { at, fate: Fate::Malformed(fault), .. }) => {
                self.write(
                    *at,
                    Tone::Uncertain,
                    format!("{} ignored a message: {fault}.", words.named(agent)),
                );
            }
            Event::Heard(Delivery { at, set, fate: Fate::Read(receipt), .. }) => {
                if *receipt == Receipt::Taken {
                    self.distrusted.retain(|&link| link != (agent, set.agent));
                } else if *receipt == Receipt::FromTheFuture
                    && !self.distrusted.contains(&(agent, set.agent))
                {
                    self.distrusted.push((agent, set.agent));
                    let name = words.named(agent);
                    let peer = words.named(set.agent);
                    let text = format!(
                        "Clock fault: {name} got a set from {peer} that is dated in the future, and does not trust it."
                    );
                    self.write(*at, Tone::Uncertain, text);
                }
            }
            Event::Flew { vehicle, .. } => self.note_guard(plan, history, agent, vehicle),
            _ => {}
        }
    }

    /// Tells of each scheduled fault that begins or ends within a span.
    pub(crate) fn note_faults(&mut self, plan: &Plan, span: Range<GlobalTime>) {
        for fault in &plan.faults {
            for (at, tone, news) in [
                (fault.during.start, Tone::Uncertain, "Fault"),
                (fault.during.end, Tone::Plain, "Fault over"),
            ] {
                if span.contains(&at) {
                    self.write(at, tone, format!("{news}, {}.", Words::tagged(plan).fault(fault)));
                }
            }
        }
    }

    /// A guard changes its mind from tick to tick, so only what it has not done lately is news.
    fn note_guard(&mut self, plan: &Plan, history: &History, agent: AgentId, vehicle: &Vehicle) {
        let words = Words::tagged(plan);
        let at = vehicle.leg.start;
        let name = words.named(agent);
        let lately = history.of(agent).into_iter().flat_map(|past| past.periods_by(at));
        let lately: Vec<_> =
            lately.take(GUARD_MEMORY).map(|period| period.vehicle.intervention).collect();
        match (vehicle.intervention, lately.split_last()) {
            (Some(Intervention { hazard: Hazard::Silent(_), .. }), _)
                if self.is_early(plan, at) => {}
            (Some(intervention), _) if !lately.contains(&Some(intervention)) => {
                let text = format!("Guard: {name} {}.", words.intervention(intervention));
                self.write_with(at, Tone::Plain, Some(Cue::Guard), text, None);
            }
            (None, Some((Some(last), since)))
                if since.len() + 1 == GUARD_MEMORY
                    && since.iter().all(Option::is_none)
                    && !matches!(last.hazard, Hazard::Silent(_)) =>
            {
                self.write(at, Tone::Plain, format!("Guard: {name} is back on its route."));
            }
            _ => {}
        }
    }

    pub(crate) fn note_incident(&mut self, plan: &Plan, incident: &Incident) {
        let (tone, cue) = match *incident {
            Incident::Violation { inherited: true, .. } => return,
            Incident::Recovery { topic, .. } if !topic.is_in(plan) => return,
            Incident::Recovery { .. } => (Tone::Plain, None),
            Incident::Unjudged { .. } => (Tone::Uncertain, None),
            Incident::Violation { .. } => (Tone::Violated, Some(Cue::Violation)),
            Incident::FalseClaim(_) => (Tone::Violated, Some(Cue::FalseClaim)),
        };
        let grounds = match incident.clone() {
            Incident::FalseClaim(FalseClaim { agent, claim, broken, .. }) => {
                Some(Grounds { agent, claim, broken: Some(broken) })
            }
            _ => None,
        };
        self.write_with(incident.at(), tone, cue, Words::tagged(plan).incident(incident), grounds);
    }

    pub(crate) fn note_failure(&mut self, at: GlobalTime, name: &str, reason: &str) {
        let name = tag(name);
        let text = format!("The worker of {name} failed: {reason}. {name} brakes to rest.");
        self.write(at, Tone::Violated, text);
    }

    pub(crate) fn note_slowed(&mut self, at: GlobalTime, speed: f64) {
        let speed = (speed * 100.0).round() / 100.0;
        self.write(
            at,
            Tone::Plain,
            format!("This machine cannot keep up at {speed}×, so the run has slowed down."),
        );
    }

    pub(crate) fn note_skip(&mut self, at: GlobalTime) {
        self.started = at;
        self.write(
            at,
            Tone::Plain,
            "The run skipped to here, and the referee counts from here.".into(),
        );
    }

    pub(crate) fn note_sleep(&mut self, at: GlobalTime) {
        self.write(
            at,
            Tone::Plain,
            "The computer or this tab slept, so the run is paused.".to_owned(),
        );
    }

    /// Comes before the plan that has this member.
    pub(crate) fn note_successor(&mut self, at: GlobalTime, member: &Member) {
        self.successor = Some(member.id);
        let name = tag(&member.name);
        let text = format!("{name} changed hands, and sets off anew from where it was last known.");
        self.write(at, Tone::Plain, text);
    }

    pub(crate) fn note_plan(&mut self, at: GlobalTime, old: &Plan, new: &Plan) {
        for gone in old.members.iter().filter(|old| new.members.iter().all(|m| m.name != old.name))
        {
            self.write(at, Tone::Plain, format!("{} was removed.", tag(&gone.name)));
        }
        let successor = self.successor.take();
        let is_added = |member: &&Member| old.member(member.id).is_none();
        for added in new.members.iter().filter(is_added).filter(|new| Some(new.id) != successor) {
            self.write(at, Tone::Plain, format!("{} sets off from its start.", tag(&added.name)));
        }
        self.doubts.retain(|&(agent, subject)| Topic::of(agent, subject).is_in(new));
        self.introduced.retain(|&agent| new.member(agent).is_some());
    }

    /// Takes back all from `judged` on.
    pub(crate) fn rewind(&mut self, at: GlobalTime, judged: GlobalTime) {
        self.entries.retain(|entry| entry.at < judged);
        self.doubts.clear();
        self.started = at;
        self.write(at, Tone::Plain, "The run was rewound to here.".to_owned());
    }

    fn note_claim(&mut self, plan: &Plan, history: &History, agent: AgentId, claim: &Claim) {
        let subject = claim.finding.subject;
        let (tone, is_news) = match claim.finding.verdict {
            Verdict::Safe { until, .. } => {
                // A proof that ends at once would have the log flicker between the two verdicts.
                let lasts = until - claim.reading >= Span::from_ms(100.0);
                let is_first = matches!(subject, Subject::Collision { .. })
                    && plan.traffic.everyone_hears_every_set()
                    && !self.introduced.contains(&agent);
                let ends_doubt = lasts && self.doubts.contains(&(agent, subject));
                if is_first {
                    self.introduced.insert(agent);
                }
                if ends_doubt {
                    self.doubts.swap_remove(&(agent, subject));
                }
                (Tone::Safe, is_first || ends_doubt)
            }
            Verdict::Uncertain(Doubt::NoSet(_)) if self.is_early(plan, claim.at) => return,
            Verdict::Uncertain(_) => {
                if let Standing::Safe(_) = history.standing(agent, subject, claim.at) {
                    return;
                }
                let is_new = self.doubts.insert((agent, subject));
                (Tone::Uncertain, is_new)
            }
        };
        if is_news {
            let grounds = Grounds { agent, claim: claim.clone(), broken: None };
            let cue = (tone == Tone::Uncertain).then_some(Cue::Uncertain);
            let text = Words::tagged(plan).claim(agent, claim, claim.at);
            self.write_with(claim.at, tone, cue, text, Some(grounds));
        }
    }

    fn is_early(&self, plan: &Plan, at: GlobalTime) -> bool {
        at < self.started + QUIET_START + plan.traffic.introductions(plan.members.len())
    }

    fn write(&mut self, at: GlobalTime, tone: Tone, text: String) {
        self.write_with(at, tone, None, text, None);
    }

    fn write_with(
        &mut self,
        at: GlobalTime,
        tone: Tone,
        cue: Option<Cue>,
        tagged: String,
        grounds: Option<Grounds>,
    ) {
        self.written += 1;
        let place = self.entries.partition_point(|entry| entry.at <= at);
        self.entries.insert(place, Entry { number: self.written, at, tone, cue, tagged, grounds });
        if self.entries.len() > MAX_ENTRIES {
            let is_first = |entry: &Entry| entry.cue.and_then(|cue| self.first(cue)) == Some(entry);
            let oldest = self.entries().position(|entry| !is_first(entry));
            self.entries.remove(oldest.unwrap_or(0));
        }
    }
}
