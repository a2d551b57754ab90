//! Holds every safe verdict against true motion, and counts real violations.
//!
//! Time is cut into frames of at most 20 ms that lie within one piece of each vehicle's motion,
//! which is a parabola. Its chord stands in for it, and is halved, down to a microsecond, wherever
//! it passes so near a boundary that the difference could matter. `clarity.rs` allows for the
//! parabola's own error.

mod claims;
mod clarity;
mod crossing;
mod frame_judge;
mod geometry;
mod highlights;
mod incident;
mod lifespan;
mod pairs;
mod property_monitor;
mod proximity;
mod spacing_monitor;
mod terse;
mod track;

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, SetId, Span, Verdict};

use self::claims::Ruling;
use self::geometry::Chord;
pub use self::highlights::{Approach, Delay, Highlights, Miss};
use self::incident::Observations;
pub use self::incident::{FalseClaim, Incident, Obscurity, Topic};
use self::property_monitor::PropertyMonitor;
use self::spacing_monitor::SpacingMonitor;
use self::track::{Track, Tracks, join_pair};
use crate::{Claim, Event, FRAME, Findings, GlobalTime, Periods, Plan, Premise, Stuck, Summary};

/// `pair_coverage` leaves out the time in which agents first hear each other.
pub(crate) const WARM_UP: GlobalTime = GlobalTime::from_secs(5.0);
const MANY_PAIRS: i64 = 1_000;

/// Judges a run from the events that its nodes report.
#[derive(Debug, Default)]
pub struct Referee {
    judged: GlobalTime,
    tracks: Tracks,
    /// An edited rule's monitor stays until the claims made under it have run out.
    spacing_monitors: Vec<SpacingMonitor>,
    property_monitors: IndexMap<Topic, PropertyMonitor>,
    /// The counts. The other fields are filled in by [`Self::summary`].
    counts: Summary,
    /// Shared with the bookmarks, as it seldom changes.
    highlights: Rc<Highlights>,
    /// Over ordered pairs: the time under a safe verdict that no monitor holds any more, and all time.
    covered: Span,
    coverable: Span,
}

/// What a referee had found by some time.
#[derive(Clone, Debug)]
pub struct Bookmark {
    /// That time.
    pub at: GlobalTime,
    findings: Findings,
    highlights: Rc<Highlights>,
    coverage: Coverage,
    arrived: Vec<AgentId>,
    breached: Vec<Topic>,
}

/// Time, summed over ordered pairs.
#[derive(Clone, Copy, Debug)]
struct Coverage {
    /// That under a safe verdict.
    covered: Span,
    /// All of it.
    coverable: Span,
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
            track.assign(plan.member(id).map(|member| &member.mission), at);
        }
        for (_, monitor) in
            self.property_monitors.iter_mut().filter(|(topic, _)| !topic.is_in(plan))
        {
            monitor.lifespan.retire(at);
        }
        for member in &plan.members {
            self.tracks.entry(member.id).or_insert_with(|| Track::new(&member.mission, at));
            for rule in plan.rules(member) {
                let topic = Topic::of(member.id, rule.property.subject());
                self.property_monitors
                    .entry(topic)
                    .or_insert_with(|| PropertyMonitor::new(rule, member.id, at));
            }
        }
        if self.spacing_monitors.last().is_none_or(|monitor| monitor.spacing != plan.spacing) {
            for monitor in &mut self.spacing_monitors {
                monitor.lifespan.retire(at);
            }
            self.spacing_monitors.push(SpacingMonitor::new(plan.spacing, plan.separation(), at));
        }
    }

    /// Takes an event. Each agent's must come in order.
    pub fn handle_event(&mut self, agent: AgentId, event: &Event) {
        match event {
            Event::Flew { vehicle, broken, .. } => {
                if let Some(track) = self.tracks.get_mut(&agent) {
                    track.extend(vehicle, broken);
                }
            }
            Event::Claimed(claim) => self.hear(agent, claim, Ruling::Standing),
            Event::Verified { .. } | Event::Heard(_) | Event::Replanned => {}
        }
        self.counts.count(event, 1);
    }

    /// The same, for an event that may come after its time was judged without it.
    pub fn handle_remote_event(&mut self, agent: AgentId, event: &Event) {
        match event {
            Event::Claimed(claim) if claim.is_safe() && claim.at < self.judged => {
                self.hear(agent, claim, Ruling::Unjudged);
                self.handle_lost_claims(1);
                self.counts.count(event, 1);
            }
            _ => self.handle_event(agent, event),
        }
    }

    /// Takes a span, after all of an agent's legs so far, for which no leg will come in time.
    pub fn handle_gap(&mut self, agent: AgentId, span: Range<GlobalTime>) {
        if let Some(track) = self.tracks.get_mut(&agent).filter(|_| !span.is_empty()) {
            track.extend_unknown(span);
        }
    }

    /// Counts safe verdicts that were given, and did not reach it in time.
    pub fn handle_lost_claims(&mut self, count: u32) {
        self.counts.referee.unjudged += u64::from(count);
    }

    fn hear(&mut self, agent: AgentId, claim: &Claim, ruling: Ruling) {
        match Topic::of(agent, claim.finding.subject) {
            Topic::Pair(rule, ids) => {
                let monitors = self.spacing_monitors.iter_mut();
                for monitor in monitors.filter(|monitor| monitor.spacing.id == rule) {
                    monitor.hear(ids, agent, (claim, ruling), self.judged, &self.tracks);
                }
            }
            topic => {
                if let Some(monitor) = self.property_monitors.get_mut(&topic) {
                    monitor.hear(agent, claim, ruling);
                }
            }
        }
    }

    /// Judges all time before `until`, for which every leg and verdict must have been reported.
    pub fn judge_until(&mut self, until: GlobalTime) -> Vec<Incident> {
        self.judge_while(until, || true)
    }

    /// The same, but stops short at the first frame for which there is no time.
    pub fn judge_while(
        &mut self,
        until: GlobalTime,
        mut has_time: impl FnMut() -> bool,
    ) -> Vec<Incident> {
        let mut incidents = Vec::new();
        while self.judged < until && has_time() {
            let from = self.judged;
            let ticks = self.tracks.values_mut().filter_map(|track| track.next_change(from));
            let to = ticks.fold(until.min(from + FRAME), Ord::min);
            incidents.extend(self.judge_frame(from..to));
            self.judged = to;
        }
        for (&agent, track) in self.tracks.iter().filter(|(_, track)| track.is_spent()) {
            for monitor in &mut self.spacing_monitors {
                monitor.forget(agent, track.lifespan, self.judged);
            }
        }
        let judged = self.judged;
        for monitor in self.spacing_monitors.extract_if(.., |monitor| monitor.is_spent(judged)) {
            self.covered = self.covered + monitor.time_proved(judged);
        }
        self.tracks.retain(|_, track| !track.is_spent());
        self.property_monitors.retain(|_, monitor| !monitor.is_spent(judged));
        incidents
    }

    /// What has been found so far, to go back to later.
    ///
    /// Coverage takes time for each pair, so a large fleet's may be that of the `last`, up to a second old.
    pub fn bookmark(&self, last: Option<&Bookmark>) -> Bookmark {
        let pairs = self.tracks.len().pow(2) as i64;
        let is_recent = |&Coverage { coverable, .. }: &Coverage| {
            pairs > MANY_PAIRS && self.coverable - coverable < Span::from_secs(1.0) * pairs
        };
        let coverage = last.map(|last| last.coverage).filter(is_recent);
        let arrived = self.tracks.iter().filter(|(_, track)| track.reached_last_waypoint);
        let properties = self.property_monitors.iter().filter(|(_, monitor)| monitor.in_breach);
        let pairs = self.spacing_monitors.iter().flat_map(|monitor| {
            monitor.breached.iter().map(|&ids| Topic::Pair(monitor.spacing.id, ids))
        });
        Bookmark {
            at: self.judged,
            findings: self.counts.referee,
            highlights: self.highlights.clone(),
            coverage: coverage.unwrap_or_else(|| Coverage {
                covered: self.time_proved(),
                coverable: self.coverable,
            }),
            arrived: arrived.map(|(&agent, _)| agent).collect(),
            breached: properties.map(|(&topic, _)| topic).chain(pairs).collect(),
        }
    }

    /// Goes back to a bookmark, and judges on from `at`. The `undone` events never happened.
    pub fn rewind(&mut self, bookmark: &Bookmark, plan: &Plan, at: GlobalTime, undone: &[Event]) {
        *self = Self { counts: self.counts, ..Self::new(plan, at) };
        for event in undone {
            self.counts.count(event, -1);
        }
        self.counts.referee = bookmark.findings;
        self.highlights = bookmark.highlights.clone();
        // The next frame tells who is stuck, of those that are still there.
        Rc::make_mut(&mut self.highlights).stuck.clear();
        self.covered = bookmark.coverage.covered;
        self.coverable = bookmark.coverage.coverable;
        for (agent, track) in &mut self.tracks {
            track.reached_last_waypoint = bookmark.arrived.contains(agent);
        }
        for &topic in bookmark.breached.iter().filter(|topic| topic.is_in(plan)) {
            match topic {
                Topic::Pair(_, ids) => {
                    self.spacing_monitors[0].breached.insert(ids);
                }
                _ => {
                    if let Some(monitor) = self.property_monitors.get_mut(&topic) {
                        monitor.in_breach = true;
                    }
                }
            }
        }
    }

    /// The time up to which the run has been judged.
    pub fn judged_until(&self) -> GlobalTime {
        self.judged
    }

    /// The outcome so far. It takes time in proportion to the number of pairs.
    pub fn summary(&self) -> Summary {
        Summary {
            agents: self.tracks.values().filter(|track| track.is_assigned()).count(),
            duration_s: self.judged.secs(),
            arrived: self.arrived(),
            stuck: Stuck::among(&self.highlights),
            pair_coverage: (self.coverable > Span::ZERO)
                .then(|| (self.time_proved().secs() / self.coverable.secs()).min(1.0)),
            ..self.counts
        }
    }

    /// The summary's periods and findings, which cost nothing.
    pub fn score(&self) -> (Periods, Findings) {
        (self.counts.periods, self.counts.referee)
    }

    /// What stands out so far.
    pub fn highlights(&self) -> &Highlights {
        &self.highlights
    }

    pub(crate) fn arrived(&self) -> usize {
        self.tracks.values().filter(|track| track.is_assigned() && track.has_arrived()).count()
    }

    fn time_proved(&self) -> Span {
        self.spacing_monitors
            .iter()
            .fold(self.covered, |sum, monitor| sum + monitor.time_proved(self.judged))
    }

    fn judge_frame(&mut self, frame: Range<GlobalTime>) -> Vec<Incident> {
        for (&agent, track) in &mut self.tracks {
            track.enter_frame(frame.start, frame.end);
            if let Some(miss) = track.miss(&frame) {
                Rc::make_mut(&mut self.highlights).note_miss(agent, miss);
            }
            if self.highlights.stuck.get(&agent).copied() != track.stuck_for() {
                Rc::make_mut(&mut self.highlights).note_stuck(agent, track.stuck_for());
            }
        }
        let mut seen = Observations::default();
        let mut chord = Chord::default();
        self.judge_pairs(frame.clone(), &mut chord, &mut seen);
        for (&topic, monitor) in &mut self.property_monitors {
            monitor.judge(topic, frame.clone(), &self.tracks, &mut chord, &mut seen);
        }
        self.count_unjudged(frame, &mut seen);
        for incident in &mut seen.incidents {
            match incident {
                Incident::Violation { at, topic, inherited, .. } => {
                    *inherited = self.is_inherited(*topic, *at);
                    self.counts.referee.violations += u64::from(!*inherited);
                    Rc::make_mut(&mut self.highlights).note_violation(*topic, *at);
                }
                Incident::Recovery { .. } | Incident::Unjudged { .. } => {}
                Incident::FalseClaim(false_claim) => {
                    self.counts.referee.false_claims += 1;
                    false_claim.broken = self.broken_premises(false_claim);
                }
            }
        }
        seen.incidents
    }

    /// Counts what a frame left unjudged, and tells whose motion was to blame.
    fn count_unjudged(&mut self, frame: Range<GlobalTime>, seen: &mut Observations) {
        // A vehicle that stalled is behind where its model would have it, which refutes nobody.
        let has_stalled = |set: &SetId| {
            self.tracks.get(&set.agent).is_some_and(|track| track.has_stalled_since(set.tick))
        };
        let is_moot = |incident: &mut Incident| match incident {
            Incident::FalseClaim(refuted) => refuted.claim.finding.sets.iter().any(has_stalled),
            _ => false,
        };
        seen.unjudged_claims += seen.incidents.extract_if(.., is_moot).count() as i64;
        let findings = &mut self.counts.referee;
        findings.unjudged = findings.unjudged.saturating_add_signed(seen.unjudged_claims);

        let mut is_unjudged = false;
        for (&agent, track) in &mut self.tracks {
            let matters = |&cause: &Obscurity| {
                cause != Obscurity::Rough || seen.unjudged_agents.contains(&agent)
            };
            if let Some(cause) = track.obscurity().filter(matters) {
                is_unjudged = true;
                let is_news = track.note_unjudged(frame.start);
                if is_news {
                    seen.incidents.push(Incident::Unjudged { at: frame.start, agent, cause });
                }
            }
        }
        if is_unjudged {
            let total = Span::from_secs(findings.unjudged_s) + (frame.end - frame.start);
            findings.unjudged_s = total.secs();
        }
    }

    fn judge_pairs(
        &mut self,
        frame: Range<GlobalTime>,
        chord: &mut Chord,
        seen: &mut Observations,
    ) {
        let tracks = &self.tracks;
        let least = &mut self.counts.referee.min_distance;
        let distances = self.spacing_monitors.iter().map(|monitor| monitor.spacing.distance);
        let close = proximity::close_pairs(
            tracks,
            distances.fold(least.unwrap_or(f64::INFINITY), f64::max),
        );
        for monitor in &mut self.spacing_monitors {
            monitor.judge(frame.clone(), &close, tracks, seen);
        }
        let is_flying = |track: &Track| track.has_flown && track.lifespan.is_in_force(frame.start);
        for &(ids, gap) in &close {
            let record = least.unwrap_or(f64::INFINITY);
            let may_be_record = gap < record && ids.iter().all(|id| is_flying(&tracks[id]));
            if !may_be_record {
                continue;
            }
            let Some(()) = join_pair(chord, ids, tracks) else { continue };
            let passing = chord.passing();
            let distance = passing.closest();
            if !chord.is_rough && distance < record {
                *least = Some(distance);
                let at = frame.start
                    + Span::from_secs((frame.end - frame.start).secs() * passing.closest_share());
                Rc::make_mut(&mut self.highlights).closest =
                    Some(Approach { at, agents: ids, distance });
            }
        }
        let flying = tracks.values().filter(|track| is_flying(track)).count() as i64;
        let counted = frame.end.max(WARM_UP) - frame.start.max(WARM_UP);
        self.coverable = self.coverable + counted * (flying * (flying - 1));
    }

    /// Whether a breach began under a rule that an edit has just replaced.
    fn is_inherited(&self, topic: Topic, at: GlobalTime) -> bool {
        let Topic::Pair(rule, ids) = topic else {
            return self
                .property_monitors
                .values()
                .any(|old| self.property_monitors[&topic].inherits_breach(old, at));
        };
        let mut spacing_monitors =
            self.spacing_monitors.iter().rev().skip_while(|monitor| monitor.spacing.id != rule);
        spacing_monitors.next().is_some_and(|new| new.lifespan.has_just_begun(at))
            && spacing_monitors.any(|old| old.breached.contains(&ids))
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
