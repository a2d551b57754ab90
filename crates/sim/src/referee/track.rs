//! What the referee knows of one vehicle.

use std::collections::VecDeque;
use std::ops::Range;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Hazard, Manoeuvre, Mission, Span, State, X, Y, Z};
use rustc_hash::FxBuildHasher;

use super::geometry::Chord;
use super::highlights::Miss;
use super::incident::Obscurity;
use super::lifespan::Lifespan;
use crate::motion::{Accuracy, Stretch};
use crate::{GlobalTime, Leg, Premise, Vehicle};

/// An agent that goes unjudged again within this long is no news.
const LULL: Span = Span::from_secs(20.0);

pub(super) type Tracks = IndexMap<AgentId, Track, FxBuildHasher>;

#[derive(Debug)]
pub(super) struct Track {
    /// `None` once the agent has been removed.
    mission: Option<Mission>,
    /// The state that is its height, if it has one.
    height: Option<usize>,
    /// The index of the first waypoint whose time may be yet to come.
    next_due: usize,
    pub(super) lifespan: Lifespan,
    /// Whether any frame has had it flying.
    pub(super) has_flown: bool,
    /// The legs not yet judged.
    legs: VecDeque<Flown>,
    /// Each state's motion in the frame being judged. Empty unless the vehicle flies in it.
    frame: Vec<Stretch>,
    /// The tick of the last stalled leg that has come up for judging.
    stalled_at: Option<u32>,
    /// The last time at which it could not be judged.
    unjudged_at: Option<GlobalTime>,
    pub(super) reached_last_waypoint: bool,
    /// Each premise that it has broken, with the latest tick at which it did.
    broken: Vec<(Premise, u32)>,
}

#[derive(Debug)]
struct Flown {
    leg: Leg,
    /// `None` if the leg only stands for motion that was not reported.
    tick: Option<Ticked>,
}

#[derive(Clone, Copy, Debug)]
struct Ticked {
    number: u32,
    /// The index of the waypoint that it heads for.
    target: usize,
    /// Why its guard says that it cannot get there.
    stuck_for: Option<Hazard>,
}

impl Track {
    pub(super) fn new(mission: &Mission, since: GlobalTime) -> Self {
        Self {
            lifespan: Lifespan::new(since),
            height: mission.model.has_height.then_some(Z),
            next_due: 0,
            has_flown: false,
            mission: Some(mission.clone()),
            legs: VecDeque::new(),
            frame: Vec::new(),
            stalled_at: None,
            unjudged_at: None,
            reached_last_waypoint: false,
            broken: Vec::new(),
        }
    }

    pub(super) fn assign(&mut self, mission: Option<&Mission>, at: GlobalTime) {
        if mission.is_none() {
            self.lifespan.retire(at);
        }
        let goal = |mission: Option<&Mission>| Some(mission?.waypoints.last()?.at);
        self.reached_last_waypoint &= goal(self.mission.as_ref()) == goal(mission);
        self.mission = mission.cloned();
        self.next_due = 0;
    }

    pub(super) fn extend(&mut self, vehicle: &Vehicle, broken: &[Premise]) {
        let tick = vehicle.ticks.saturating_sub(1);
        let stuck = vehicle.intervention.filter(|said| said.manoeuvre == Manoeuvre::Stuck);
        let ticked = Ticked {
            number: tick,
            target: vehicle.autopilot.target(),
            stuck_for: stuck.map(|said| said.hazard),
        };
        self.legs.push_back(Flown { leg: vehicle.leg.clone(), tick: Some(ticked) });
        self.broken.retain(|(premise, _)| !broken.contains(premise));
        self.broken.extend(broken.iter().map(|&premise| (premise, tick)));
    }

    pub(super) fn extend_unknown(&mut self, span: Range<GlobalTime>) {
        if let Some(mission) = &self.mission {
            let leg = Leg::unknown(span, mission.model.states.len());
            self.legs.push_back(Flown { leg, tick: None });
        }
    }

    /// Forgets what ends by `time`, and gives the next time at which a piece of a leg starts or ends.
    pub(super) fn next_change(&mut self, time: GlobalTime) -> Option<GlobalTime> {
        while self.legs.front().is_some_and(|flown| flown.leg.end <= time) {
            self.legs.pop_front();
        }
        let leg = &self.legs.front()?.leg;
        Some(if leg.start > time { leg.start } else { leg.piece_end(time) })
    }

    pub(super) fn enter_frame(&mut self, from: GlobalTime, to: GlobalTime) {
        self.frame.clear();
        let Some(flown) = self.legs.front().filter(|flown| flown.leg.start <= from) else { return };
        self.frame.extend(flown.leg.stretches(from, to));
        self.has_flown = true;
        let Some(tick) = flown.tick else { return };
        if self.obscurity() == Some(Obscurity::Stalled) {
            self.stalled_at = Some(tick.number);
        }
        if let Some(mission) = &self.mission
            && let Some(&[last]) = mission.waypoints.get(tick.target..)
        {
            let ends: State = self.frame.iter().map(|stretch| stretch.end).collect();
            self.reached_last_waypoint |= mission.is_at(last.at, mission.model.position(&ends));
        }
    }

    /// Why its guard says, in the frame, that it cannot arrive.
    pub(super) fn stuck_for(&self) -> Option<Hazard> {
        self.legs.front()?.tick?.stuck_for.filter(|_| self.is_assigned() && !self.has_arrived())
    }

    /// The furthest that it is from a waypoint that falls due in the frame, if it misses one.
    pub(super) fn miss(&mut self, frame: &Range<GlobalTime>) -> Option<Miss> {
        let mission = self.mission.as_ref().filter(|_| !self.frame.is_empty())?;
        let leg = &self.legs.front().filter(|flown| flown.tick.is_some())?.leg;
        let mut worst: Option<Miss> = None;
        while let Some(waypoint) = mission.waypoints.get(self.next_due) {
            let due = waypoint.time_s.map(GlobalTime::from_secs);
            if due > Some(frame.end) {
                break;
            }
            if let Some(at) = due.filter(|&due| due >= frame.start) {
                let position = mission.model.position(&leg.state_at(at));
                let distance = position.distance(waypoint.at);
                if !mission.is_at(waypoint.at, position)
                    && worst.is_none_or(|worst| worst.distance < distance)
                {
                    worst = Some(Miss { at, waypoint: self.next_due, distance });
                }
            }
            self.next_due += 1;
        }
        worst
    }

    /// One state's motion in the frame being judged. `None` stands for a height that is always zero.
    pub(super) fn motion(&self, state: Option<usize>) -> Option<Stretch> {
        match state {
            Some(state) => self.frame.get(state).copied(),
            None => self.frame.first().map(|_| Stretch::default()),
        }
    }

    /// Why its motion in that frame is not known closely, if it is not.
    pub(super) fn obscurity(&self) -> Option<Obscurity> {
        if self.frame.first()?.accuracy != Accuracy::NONE {
            let is_rough = self.frame.iter().any(|stretch| stretch.accuracy.is_rough);
            return is_rough.then_some(Obscurity::Rough);
        }
        Some(self.legs.front()?.tick.map_or(Obscurity::Unreported, |_| Obscurity::Stalled))
    }

    /// Whether it has stood still since a tick, where its model would have moved it.
    pub(super) fn has_stalled_since(&self, tick: u32) -> bool {
        self.stalled_at >= Some(tick)
    }

    /// Takes a time at which it could not be judged, and says whether that is news.
    pub(super) fn note_unjudged(&mut self, at: GlobalTime) -> bool {
        let is_news = self.unjudged_at.is_none_or(|last| last + LULL < at);
        self.unjudged_at = Some(at);
        is_news
    }

    pub(super) fn broken_since(&self, tick: u32) -> impl Iterator<Item = Premise> {
        self.broken.iter().filter(move |&&(_, last)| last >= tick).map(|&(premise, _)| premise)
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.reached_last_waypoint || self.mission.as_ref().is_some_and(|m| m.waypoints.is_empty())
    }

    pub(super) fn is_assigned(&self) -> bool {
        self.mission.is_some()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.mission.is_none() && self.legs.is_empty()
    }
}

/// Makes `chord` that of two agents' positions, if both fly.
pub(super) fn join_pair(chord: &mut Chord, [a, b]: [AgentId; 2], tracks: &Tracks) -> Option<()> {
    let position = |track: &Track| [Some(X), Some(Y), track.height].map(|axis| track.motion(axis));
    chord.join(position(tracks.get(&a)?).into_iter().chain(position(tracks.get(&b)?)))
}
