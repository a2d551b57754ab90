//! When to look for another way, and what to make of the answer.

use glam::DVec3;

use super::Navigator;
use crate::planner::berth::Berth;
use crate::planner::course::{Retreat, Way};
use crate::planner::crowd::{Neighbour, Spacing};
use crate::planner::inquiry::{Answer, Question};
use crate::planner::rank::{PARKED, Rank};
use crate::planner::timing::{Timing, samples};
use crate::{AgentId, Hazard};

/// How many nodes are expanded for each second of a period.
pub(super) const NODES_PER_S: f64 = 4_000.0;
/// Peers are planned round no more often than this.
const REST_S: f64 = 1.5;
/// A wait that grows by this much is worth another search.
const WORSE_S: f64 = 3.0;
/// An agent that has waited for this long claims the next turn.
const TURN_S: f64 = 15.0;

impl Navigator<'_> {
    pub(super) fn inquire(&mut self, work: &mut usize) {
        let Some(mut inquiry) = self.inquiry.take() else { return };
        let way = self.course.way.clone();
        let question = Question { way: way.as_ref(), ..self.question() };
        let Some(answer) = inquiry.advance(question, self.chart, work) else {
            *self.inquiry = Some(inquiry);
            return;
        };
        let here = self.here();
        match answer {
            Answer::Way(way) => self.adopt(way),
            Answer::Squeeze(way) => {
                self.adopt(way);
                if !self.timing().gets_through {
                    self.course.level = self.top_level();
                    self.course.headway.squeezes += 1;
                }
            }
            Answer::NoWay(mut way) => {
                self.course.is_cut_off = true;
                self.course.has_landing = true;
                self.course.target = way.corners.last().copied().unwrap_or(here);
                if way.corners.is_empty() {
                    way.corners.push(here);
                }
                self.adopt(way);
            }
            Answer::Refuge(way, peer) => self.course.retreat = Some(self.retreat(way, peer)),
            Answer::Nothing => self.course.retreat = None,
        }
        if let Hazard::Peer(_) = inquiry.cause() {
            let timing = self.timing();
            let ahead_s = timing.conflict.map_or(0.0, |conflict| conflict.time_s);
            let rest_s = REST_S.max(ahead_s / 5.0).max(4.0 * inquiry.work as f64 / NODES_PER_S);
            self.course.rests_until_s = self.course.time_s + rest_s;
            self.course.waiting_s = timing.waiting_s;
            self.course.toll = timing.toll.0;
        } else {
            self.course.headway.best = None;
        }
    }

    fn adopt(&mut self, mut way: Way) {
        self.driver.pass_corners(&mut way, self.chart);
        self.course.way = Some(way);
        self.course.retreat = None;
    }

    /// It borrows the peer's rank, or goes before everyone if it must get past that peer's betters.
    fn retreat(&self, way: Way, peer: AgentId) -> Retreat {
        let scene = self.scene();
        let own = self.own_rank();
        let pusher = self.neighbours.iter().find(|neighbour| neighbour.id == peer);
        let borrowed =
            pusher.and_then(|pusher| pusher.rank).map_or(own, |rank| rank.lent_to(scene.id));
        let places = samples(scene.here, &way.corners, scene.separation.distance / 4.0);
        let is_in_the_way = |peer: &Neighbour| {
            let room_at = |place: DVec3| Berth::room_at(scene.separation, peer.place() - place);
            let least = (0.8 * peer.room(Spacing::Tight)).min(room_at(scene.here));
            peer.rank > Some(borrowed) && places.iter().any(|sample| room_at(sample.place) < least)
        };
        let is_forced = self.neighbours.iter().any(is_in_the_way);
        let rank = if is_forced { Rank::new(self.top_level(), scene.id) } else { borrowed };
        Retreat { way, peer, rank, is_forced }
    }

    /// The peer on whose account another way should be looked for.
    pub(super) fn reason_to_replan(&mut self, timing: &Timing) -> Option<AgentId> {
        let course = &mut *self.course;
        course.waiting_s = course.waiting_s.min(timing.waiting_s + WORSE_S);
        course.toll = course.toll.min(1.5 * timing.toll.0);
        if self.inquiry.is_some() || course.way.is_none() || course.time_s < course.rests_until_s {
            return None;
        } else if let Some(retreat) = &course.retreat {
            return (!retreat.is_forced).then_some(retreat.peer);
        }
        let is_worse = !timing.gets_through || timing.waiting_s > course.waiting_s + WORSE_S;
        let met = timing.conflict.filter(|_| is_worse).map(|conflict| conflict.peer);
        met.or(timing.toll.1.filter(|_| timing.toll.0 > 1.5 * course.toll))
    }

    /// Drops a corner that was there for a peer that has gone.
    pub(super) fn straighten(&mut self, timing: &Timing) -> bool {
        let Some(way) = self.course.way.as_ref().filter(|_| self.course.retreat.is_none()) else {
            return false;
        };
        let is_due = self.course.time_s.fract() < self.driver.mission.period.secs();
        let [_, next, ..] = way.corners[..] else { return false };
        if !is_due || !self.chart.is_clear(self.driver.motion.here, next, way.clearance) {
            return false;
        }
        // A corner may be there to leave room for a peer that it outranks.
        let question = Question { rank: Rank::new(PARKED + 1, self.scene().id), ..self.question() };
        let straighter = question.timing(&way.corners[1..], way.spacing);
        let is_better = straighter.gets_through
            && straighter.waiting_s == 0.0
            && straighter.toll.0 <= timing.toll.0;
        if let Some(way) = self.course.way.as_mut().filter(|_| is_better) {
            way.corners.remove(0);
        }
        is_better
    }

    /// An agent that has been kept waiting goes first, at a moment when its way is empty.
    pub(super) fn claim_turn(&mut self, timing: &Timing) -> bool {
        let course = &*self.course;
        let is_waiting = timing.hold.is_some() && course.retreat.is_none() && !course.is_done;
        if !is_waiting || course.stalled_s() < TURN_S {
            return false;
        }
        let scene = self.scene();
        let places = samples(scene.here, course.corners(), scene.separation.distance / 2.0);
        let is_on_the_way = |peer: &Neighbour| {
            let room_at = |place: DVec3| Berth::room_at(scene.separation, peer.halt - place);
            places.iter().any(|sample| room_at(sample.place) < peer.room(Spacing::Snug))
        };
        let is_empty = !self.neighbours.iter().any(is_on_the_way);
        if is_empty {
            self.course.level = self.top_level();
            self.course.headway.best = None;
        }
        is_empty
    }
}
