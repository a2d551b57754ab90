//! One tick of planning: keeps a way in hand, times it, and looks for another when it will not do.

mod headway;
mod replanning;
mod telling;

use glam::DVec3;

use self::headway::PATIENCE_S;
use self::replanning::NODES_PER_S;
use super::Advice;
use super::chart::Chart;
use super::course::{Course, Way, length_of};
use super::crowd::Neighbour;
use super::driving::Driver;
use super::inquiry::{Inquiry, Question};
use super::obstacles::{Obstacles, Scene};
use super::rank::Rank;
use super::timing::{Pace, Timing};
use crate::Hazard;
use crate::guard::Situation;
use crate::route::Goal;

/// A leg of the route is flown as written if it has this clearance.
const AS_WRITTEN: f64 = 0.5;
/// The end of a route must stay free for this long, and a parked agent makes way so long ahead.
const STAY_S: f64 = 12.0;
/// One that comes no nearer for this long is stuck, unless it is only waiting for its turn.
const STUCK_S: f64 = 15.0;

pub(super) struct Navigator<'a> {
    pub(super) situation: &'a Situation<'a>,
    pub(super) course: &'a mut Course,
    pub(super) chart: &'a mut Chart,
    pub(super) inquiry: &'a mut Option<Inquiry>,
    pub(super) driver: Driver<'a>,
    pub(super) neighbours: &'a [Neighbour],
    /// Where the route would have the vehicle head.
    pub(super) wanted: Goal,
}

impl<'a> Navigator<'a> {
    pub(super) fn advise(mut self) -> Advice {
        let mut work =
            (NODES_PER_S * self.driver.mission.period.secs()).min(NODES_PER_S / 2.0) as usize;
        self.course.is_done |= self.is_last_leg() && self.is_at_target();
        self.keep_up();
        self.inquire(&mut work);
        let mut timing = self.timing();
        if let Some(peer) = self.reason_to_replan(&timing) {
            *self.inquiry = Some(Inquiry::round_peers(peer, self.question()));
            self.inquire(&mut work);
            timing = self.timing();
        }
        if self.straighten(&timing) || self.claim_turn(&timing) {
            timing = self.timing();
        }
        self.drive(timing)
    }

    /// Moves along the way, and sets about finding one if there is none.
    fn keep_up(&mut self) {
        let here = self.here();
        let Self { course, chart, driver, .. } = self;
        let way = course.retreat.as_mut().map(|retreat| &mut retreat.way).or(course.way.as_mut());
        if let Some(way) = way {
            driver.pass_corners(way, chart);
            let is_lost = way
                .corners
                .first()
                .is_some_and(|&next| !chart.is_clear(here, next, 0.2 * way.clearance));
            let is_at_end = length_of(here, &way.corners) < 2.0 * driver.tolerance();
            if is_lost || (is_at_end && course.retreat.is_some()) {
                course.way = None;
                course.retreat = None;
                *self.inquiry = None;
            }
        }
        if self.course.way.is_none() && self.inquiry.is_none() {
            let target = self.course.target;
            self.course.rests_until_s = 0.0;
            self.course.waiting_s = 0.0;
            self.course.toll = 0.0;
            let blocker = self.chart.blocker(here, target, AS_WRITTEN);
            match blocker.filter(|_| !self.is_at_target()) {
                Some(rule) => {
                    *self.inquiry = Some(Inquiry::round_rules(Hazard::Rule(rule), self.question()))
                }
                None => {
                    let spacing = self.course.least_spacing();
                    let corners = vec![target];
                    self.course.way =
                        Some(Way { corners, cause: None, clearance: 0.8, step: 0.0, spacing });
                }
            }
        }
    }

    fn timing(&self) -> Timing {
        let corners = self.course.corners();
        match (&self.course.way, &self.course.retreat) {
            (Some(way), None) => self.question().timing(corners, way.spacing),
            _ => Timing::of(self.here(), corners, &Obstacles::default(), self.pace(), 0.0),
        }
    }

    fn drive(mut self, timing: Timing) -> Advice {
        let scene = self.scene();
        let driver = self.driver;
        let corners = self.course.corners().to_vec();
        let standoff = driver.standoff(&corners, scene);
        let holds = [timing.hold, standoff].into_iter().flatten();
        let hold = holds.min_by(|a, b| driver.speed_for(*a).total_cmp(&driver.speed_for(*b)));
        let hold = hold.filter(|&hold| driver.speed_for(hold) < driver.pace);
        let limit = hold.map_or(driver.pace, |hold| driver.speed_for(hold));

        let is_as_written = self.course.retreat.is_none() && corners == [self.waypoint()];
        let mut goal = match driver.goal(&corners, limit) {
            Some(_) if is_as_written && hold.is_none() => Some(self.wanted),
            Some(goal) if is_as_written => Some(Goal { place: self.wanted.place, ..goal }),
            goal => goal,
        };
        let is_there = self.is_there();
        if let Some(way) = self.course.current_way().filter(|_| goal.is_some() && !is_there) {
            let clearance = way.clearance;
            let turning = driver.manoeuvre(
                corners[0],
                &mut self.course.gearbox,
                scene,
                self.chart,
                clearance,
            );
            goal = turning.or(goal);
        }

        let is_held_up = standoff.is_some_and(|hold| hold.length < driver.tolerance() * 4.0)
            && timing.hold.is_none_or(|hold| hold.length > driver.tolerance() * 4.0);
        let is_thwarted = !is_there && (is_held_up || self.course.headway.was_refused);
        self.watch_headway(is_thwarted, is_there);
        let headway = self.course.headway;
        let is_wedged = is_thwarted && !is_held_up && headway.thwarted_s > 1.5;
        let stuck_s = if timing.gets_through && !is_thwarted { 4.0 * STUCK_S } else { STUCK_S };
        Advice {
            fallbacks: if is_wedged { self.ways_out(goal) } else { Vec::new() },
            goal,
            reason: self.reason(hold),
            is_stuck: !self.course.is_done && self.course.stalled_s() > stuck_s,
            is_parked: self.course.is_done && is_there,
            intent: self.intent(timing, !is_held_up && headway.thwarted_s > PATIENCE_S / 2.0),
        }
    }

    fn question(&self) -> Question<'a> {
        Question {
            scene: self.scene(),
            rank: self.own_rank(),
            spacing: self.course.least_spacing(),
            pace: self.pace(),
            stay_s: self.stay_s(),
            way: None,
            has_landing: self.course.has_landing,
            may_squeeze: !self.course.is_done && self.course.headway.squeezes < 2,
        }
    }

    fn scene(&self) -> Scene<'a> {
        let config = self.situation.config;
        Scene {
            id: config.id,
            here: self.here(),
            target: self.course.target,
            separation: config.separation(),
            rules: &config.rules,
            neighbours: self.neighbours,
        }
    }

    /// Under a schedule, the pace is that which is on time.
    fn pace(&self) -> Pace {
        let Driver { motion, pace, acceleration, .. } = self.driver;
        let ahead = self.course.corners().first().map_or(DVec3::ZERO, |&next| next - motion.here);
        let scheduled = self.wanted.pacer.filter(|_| !self.course.is_a_detour());
        Pace {
            now: motion.velocity.dot(ahead.normalize_or_zero()).max(0.0),
            top: scheduled.map_or(pace, |pacer| pacer.velocity.length().clamp(0.2 * pace, pace)),
            acceleration: 0.6 * acceleration,
        }
    }

    /// A level that outranks every peer.
    fn top_level(&self) -> i32 {
        let levels = self.neighbours.iter().filter_map(|peer| Some(peer.rank?.level));
        levels.fold(self.course.level, i32::max).saturating_add(1)
    }

    fn own_rank(&self) -> Rank {
        self.course.own_rank(self.situation.config.id, self.is_at_target())
    }

    fn stay_s(&self) -> f64 {
        let waypoint =
            self.course.waypoint.and_then(|(index, _)| self.driver.mission.waypoints.get(index));
        match waypoint.filter(|_| !self.is_last_leg()) {
            Some(waypoint) => waypoint.hold_s.min(STAY_S),
            None => STAY_S,
        }
    }

    fn is_last_leg(&self) -> bool {
        let count = self.driver.mission.waypoints.len();
        self.course.is_cut_off || self.course.waypoint.is_some_and(|(index, _)| index + 1 >= count)
    }

    /// Whether it is at its target, with nowhere to go first.
    fn is_there(&self) -> bool {
        self.is_at_target() && self.course.corners().len() <= 1 && self.course.retreat.is_none()
    }

    /// It must be well inside the arrival radius, as it does not know quite where it is.
    fn is_at_target(&self) -> bool {
        let Course { target, is_cut_off, is_done, .. } = *self.course;
        let place = if is_cut_off { target } else { self.waypoint() };
        let radius = self.driver.mission.radius_at(place);
        let share = if is_done { 1.0 } else { 0.8 };
        self.here().distance(place) <= (share * radius).max(place.distance(target) + 0.1 * radius)
    }

    fn waypoint(&self) -> DVec3 {
        self.course.waypoint.map_or(self.course.target, |(_, place)| place)
    }

    fn here(&self) -> DVec3 {
        self.driver.motion.here
    }
}
