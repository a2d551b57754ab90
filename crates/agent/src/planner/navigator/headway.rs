//! What an agent does when it is getting nowhere.

use glam::DVec3;

use super::Navigator;
use crate::planner::chart::facing;
use crate::planner::course::length_of;
use crate::planner::rank::PARKED;
use crate::route::Goal;

/// An agent that is stopped for this long gives up its turn.
pub(super) const PATIENCE_S: f64 = 10.0;

impl Navigator<'_> {
    /// An agent that cannot use its turn goes to the back of the queue.
    pub(super) fn watch_headway(&mut self, is_thwarted: bool, is_there: bool) {
        let here = self.here();
        let stride = 0.3 * self.driver.pace + self.chart.error_at(here).max_element();
        let period_s = self.driver.mission.period.secs();
        let remaining = self.course.way.as_ref().map(|way| length_of(here, &way.corners));
        let course = &mut *self.course;
        let headway = &mut course.headway;
        if here.distance(headway.anchor) > stride {
            headway.anchor = here;
            headway.squeezes = 0;
            headway.thwarted_s = 0.0;
        } else if is_thwarted {
            headway.thwarted_s += period_s;
        }
        if let Some(remaining) = remaining
            && (is_there || headway.best.is_none_or(|(best, _)| remaining < best - stride))
        {
            headway.best = Some((remaining, course.time_s));
        }
        // Agents that stop each other should not all give way at once.
        let patience_s = PATIENCE_S + f64::from(self.situation.config.id.0 % 4);
        if headway.thwarted_s > patience_s {
            headway.thwarted_s = 0.0;
            headway.setbacks += 1;
            let levels = self
                .neighbours
                .iter()
                .filter_map(|peer| peer.rank)
                .filter(|rank| rank.is_under_way());
            course.level =
                levels.map(|rank| rank.level - 1).fold(course.level, i32::min).max(PARKED + 1);
            course.way = None;
            course.retreat = None;
            *self.inquiry = None;
        }
    }

    /// Too near something for any motion towards its goal, it may still be able to move off.
    pub(super) fn ways_out(&mut self, goal: Option<Goal>) -> Vec<Goal> {
        let Some(goal) = goal else { return Vec::new() };
        let ahead = (goal.place - self.here()).truncate();
        let pace = 0.05 * self.driver.pace;
        let turned = |degrees: f64| {
            let direction = ahead.rotate(facing(degrees.to_radians())).extend(0.0);
            Goal {
                is_reverse: goal.is_reverse,
                ..Goal::at(self.driver.far_towards(direction), pace)
            }
        };
        let mut goals = Vec::from([-50.0, 50.0, -100.0, 100.0, 180.0].map(turned));
        if self.chart.has_height {
            goals.push(Goal::at(self.driver.far_towards(DVec3::Z), pace));
        }
        goals
    }
}
