//! What the referee knows of one vehicle.

use std::collections::VecDeque;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Mission, State, X, Y, position};
use rustc_hash::FxBuildHasher;

use super::geometry::Chord;
use super::tenure::Tenure;
use crate::{GlobalTime, Leg, Premise, Vehicle};

pub(super) type Tracks = IndexMap<AgentId, Track, FxBuildHasher>;

#[derive(Debug)]
pub(super) struct Track {
    /// `None` once the agent has been removed.
    mission: Option<Mission>,
    pub(super) tenure: Tenure,
    /// Whether any frame has had it flying.
    pub(super) has_flown: bool,
    /// The legs not yet judged, each with the index of the waypoint that it heads for.
    legs: VecDeque<(Leg, usize)>,
    /// Its start, end and bend in the frame being judged, if the vehicle flies in it.
    frame: Option<[State; 3]>,
    pub(super) reached_last_waypoint: bool,
    /// Each premise that it has broken, with the latest tick at which it did.
    broken: Vec<(Premise, u32)>,
}

impl Track {
    pub(super) fn new(mission: &Mission, since: GlobalTime) -> Self {
        Self {
            tenure: Tenure::new(since),
            has_flown: false,
            mission: Some(mission.clone()),
            legs: VecDeque::new(),
            frame: None,
            reached_last_waypoint: false,
            broken: Vec::new(),
        }
    }

    pub(super) fn assign(&mut self, mission: Option<&Mission>, at: GlobalTime) {
        if mission.is_none() {
            self.tenure.retire(at);
        }
        let goal = |mission: Option<&Mission>| mission?.waypoints.last().copied();
        self.reached_last_waypoint &= goal(self.mission.as_ref()) == goal(mission);
        self.mission = mission.cloned();
    }

    pub(super) fn extend(&mut self, vehicle: &Vehicle, broken: &[Premise]) {
        self.legs.push_back((vehicle.leg.clone(), vehicle.autopilot.target()));
        self.broken.retain(|(premise, _)| !broken.contains(premise));
        self.broken
            .extend(broken.iter().map(|&premise| (premise, vehicle.ticks.saturating_sub(1))));
    }

    /// Forgets what ends by `time`, and gives the next time at which a piece of a leg starts or ends.
    pub(super) fn next_change(&mut self, time: GlobalTime) -> Option<GlobalTime> {
        while self.legs.front().is_some_and(|(leg, _)| leg.end <= time) {
            self.legs.pop_front();
        }
        self.legs
            .front()
            .map(|(leg, _)| if leg.start > time { leg.start } else { leg.piece_end(time) })
    }

    pub(super) fn enter_frame(&mut self, from: GlobalTime, to: GlobalTime) {
        let flying = self.legs.front().filter(|(leg, _)| leg.start <= from);
        self.frame =
            flying.map(|(leg, _)| [leg.state_at(from), leg.state_at(to), leg.bend(from, to)]);
        self.has_flown |= flying.is_some();
        if let (Some(mission), Some([_, state, _]), Some(&(_, target))) =
            (&self.mission, self.frame, flying)
            && let Some(&[last]) = mission.waypoints.get(target..)
        {
            self.reached_last_waypoint |= mission.is_at(last, position(&state));
        }
    }

    /// One state's start, end and bend in the frame being judged.
    pub(super) fn motion(&self, state: usize) -> Option<[f64; 3]> {
        Some(self.frame.as_ref()?.each_ref().map(|values| values[state]))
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
    let (a, b) = (tracks.get(&a)?, tracks.get(&b)?);
    chord.join([a.motion(X), a.motion(Y), b.motion(X), b.motion(Y)].into_iter())
}
