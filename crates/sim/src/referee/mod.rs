//! Holds every safe verdict against true motion, and counts real violations.
//!
//! Time is cut into frames of at most 20 ms that lie within one piece of each vehicle's
//! motion, which is a parabola. Its chord stands in for it, and is halved, down to a microsecond, wherever it
//! passes so near a boundary that the difference could matter.

mod geometry;
mod incident;
mod track;
mod watch;

use std::collections::BTreeMap;

use reachbox_agent::{AgentId, Column, Span, Verdict, X, Y};

use self::geometry::{Chord, Shape};
pub use self::incident::{FalseClaim, Incident, Premise, Topic};
use self::track::Track;
use self::watch::Watch;
use crate::{Event, Findings, GlobalTime, Plan, Summary};

/// The longest frame, and the time between states in a trace.
pub const FRAME: Span = Span::from_ms(20.0);
/// `pair_coverage` leaves out the time in which agents first hear each other.
const WARM_UP: GlobalTime = GlobalTime::from_secs(5.0);

/// Judges a run from the events that its nodes report.
#[derive(Debug, Default)]
pub struct Referee {
    judged: GlobalTime,
    tracks: BTreeMap<AgentId, Track>,
    /// An edited rule's watch stays until the claims made under it have run out.
    watches: BTreeMap<Topic, Watch>,
    /// The counts. The other fields are filled in by [`Self::summary`].
    counts: Summary,
    /// Over ordered pairs: the time under a safe verdict, and all time.
    covered: Span,
    coverable: Span,
}

/// What a referee had found by some time.
#[derive(Clone, Debug)]
pub struct Bookmark {
    /// That time.
    pub at: GlobalTime,
    findings: Findings,
    coverage: [Span; 2],
    arrived: Vec<AgentId>,
    breached: Vec<Topic>,
}

impl Referee {
    /// A referee for a run that begins at `start`.
    pub fn new(plan: &Plan, start: GlobalTime) -> Self {
        let mut referee = Self { judged: start, ..Self::default() };
        referee.handle_plan(plan, start);
        referee
    }

    /// Takes an edit made at `at`. Earlier claims are still judged under the earlier rules.
    pub fn handle_plan(&mut self, plan: &Plan, at: GlobalTime) {
        for (&id, track) in &mut self.tracks {
            track.assign(plan.member(id).map(|member| &member.mission));
        }
        for member in &plan.members {
            self.tracks.entry(member.id).or_insert_with(|| Track::new(&member.mission));
        }
        let fresh = watches(plan, at);
        for (_, watch) in self.watches.iter_mut().filter(|(topic, _)| !fresh.contains_key(topic)) {
            watch.retire(at);
        }
        for (topic, watch) in fresh {
            self.watches.entry(topic).or_insert(watch);
        }
    }

    /// Takes an event. Each agent's must come in order.
    pub fn handle_event(&mut self, agent: AgentId, event: &Event) {
        match event {
            Event::Flew { vehicle, broken, .. } => {
                self.tracks.entry(agent).and_modify(|track| track.extend(vehicle, broken));
            }
            Event::Claimed(claim) => {
                self.watches
                    .entry(Topic::of(agent, claim.finding.subject))
                    .and_modify(|watch| watch.hear(agent, claim));
            }
            Event::Verified { .. } | Event::Heard(_) | Event::Replanned => {}
        }
        self.counts.count(event, 1);
    }

    /// Judges all time before `until`, for which every leg and verdict must have been reported.
    pub fn judge_until(&mut self, until: GlobalTime) -> Vec<Incident> {
        let mut incidents = Vec::new();
        while self.judged < until {
            let from = self.judged;
            let ticks = self.tracks.values_mut().filter_map(|track| track.next_change(from));
            let to = ticks.fold(until.min(from + FRAME), Ord::min);
            self.judge_frame(from, to, &mut incidents);
            self.judged = to;
        }
        self.tracks.retain(|_, track| !track.is_spent());
        self.watches.retain(|_, watch| !watch.is_spent(until));
        incidents
    }

    /// What has been found so far, to go back to later.
    pub fn bookmark(&self) -> Bookmark {
        let arrived = self.tracks.iter().filter(|(_, track)| track.reached_last_waypoint);
        let breached = self.watches.iter().filter(|(_, watch)| watch.in_breach);
        Bookmark {
            at: self.judged,
            findings: self.counts.referee,
            coverage: [self.covered, self.coverable],
            arrived: arrived.map(|(&agent, _)| agent).collect(),
            breached: breached.map(|(&topic, _)| topic).collect(),
        }
    }

    /// Goes back to a bookmark, and judges on from `at`. The `undone` events never happened.
    pub fn rewind(&mut self, bookmark: &Bookmark, plan: &Plan, at: GlobalTime, undone: &[Event]) {
        *self = Self { counts: self.counts, ..Self::new(plan, at) };
        undone.iter().for_each(|event| self.counts.count(event, -1));
        self.counts.referee = bookmark.findings;
        [self.covered, self.coverable] = bookmark.coverage;
        for (agent, track) in &mut self.tracks {
            track.reached_last_waypoint = bookmark.arrived.contains(agent);
        }
        for (topic, watch) in &mut self.watches {
            watch.in_breach = bookmark.breached.contains(topic);
        }
    }

    /// The time up to which the run has been judged.
    pub fn judged_until(&self) -> GlobalTime {
        self.judged
    }

    /// The outcome so far.
    pub fn summary(&self) -> Summary {
        let flying = || self.tracks.values().filter(|track| track.is_assigned());
        Summary {
            agents: flying().count(),
            duration_s: self.judged.secs(),
            arrived: flying().filter(|track| track.has_arrived()).count(),
            pair_coverage: (self.coverable > Span::ZERO)
                .then(|| self.covered.secs() / self.coverable.secs()),
            ..self.counts
        }
    }

    fn judge_frame(&mut self, from: GlobalTime, to: GlobalTime, incidents: &mut Vec<Incident>) {
        self.tracks.values_mut().for_each(|track| track.enter_frame(from, to));
        let first_new = incidents.len();
        let mut chord = Chord::default();
        for (&topic, watch) in &mut self.watches {
            let ends = watch.columns.iter().map(|(agent, state)| {
                Some(self.tracks.get(agent)?.frame()?.each_ref().map(|values| values[*state]))
            });
            if chord.join(ends).is_none() {
                continue;
            }
            watch.forget_before(from);
            watch.judge(topic, from..to, &chord, incidents);
            if matches!(topic, Topic::Pair(..)) && watch.is_in_force(from) {
                let least = &mut self.counts.referee.min_distance;
                *least = Some(chord.closest_approach().min(least.unwrap_or(f64::INFINITY)));
                let counted = from.max(WARM_UP)..to.max(WARM_UP);
                self.coverable = self.coverable + (counted.end - counted.start) * 2;
                self.covered = self.covered + watch.time_proved(counted);
            }
        }
        for incident in &mut incidents[first_new..] {
            match incident {
                Incident::Violation { at, topic, inherited, .. } => {
                    *inherited = self
                        .watches
                        .values()
                        .any(|old| self.watches[topic].inherits_breach(old, *at));
                    self.counts.referee.violations += u64::from(!*inherited);
                }
                Incident::Recovery { .. } => {}
                Incident::FalseClaim(false_claim) => {
                    self.counts.referee.false_claims += 1;
                    false_claim.broken = self.broken_premises(false_claim);
                }
            }
        }
    }

    fn broken_premises(&self, FalseClaim { agent, claim, .. }: &FalseClaim) -> Vec<Premise> {
        let finding = &claim.finding;
        let of_sets = finding
            .sets
            .iter()
            .filter_map(|set| Some(self.tracks.get(&set.agent)?.broken_since(set.tick)));
        let mut broken: Vec<_> = of_sets.flatten().collect();
        if !claim.clock_kept && !broken.contains(&Premise::Clock(*agent)) {
            broken.push(Premise::Clock(*agent));
        }
        if matches!(finding.verdict, Verdict::Safe { if_held: true, .. }) {
            broken.push(Premise::HeldInputs);
        }
        broken
    }
}

/// A watch from `since` on every topic of a plan.
fn watches(plan: &Plan, since: GlobalTime) -> BTreeMap<Topic, Watch> {
    let positions = [(0, X), (0, Y), (1, X), (1, Y)].map(|(role, state)| Column { role, state });
    let mut watches = BTreeMap::new();
    for member in &plan.members {
        for peer in plan.members.iter().filter(|peer| member.id < peer.id) {
            let (pair, shape) = ([member.id, peer.id], Shape::Apart(plan.spacing.distance));
            watches.insert(
                Topic::Pair(plan.spacing.id, pair),
                Watch::new(shape, &pair, &positions, since),
            );
        }
        for rule in plan.rules(member) {
            let (property, alone) = (&rule.property, [member.id]);
            let cast = if property.cast.is_empty() { &alone[..] } else { &property.cast };
            let watch = Watch::new(Shape::Linear(property.clone()), cast, &rule.columns, since);
            watches.insert(Topic::of(member.id, property.subject()), watch);
        }
    }
    watches
}
