//! What an agent tells people, and its peers, of its plan.

use super::Navigator;
use crate::planner::intent::{Intent, MAX_STOPS, Stop};
use crate::planner::timing::{Hold, Timing};
use crate::{Hazard, Intervention, Manoeuvre};

impl Navigator<'_> {
    pub(super) fn reason(&self, hold: Option<Hold>) -> Option<Intervention> {
        let course = &*self.course;
        let cause =
            course.way.as_ref().filter(|way| way.corners.len() > 1).and_then(|way| way.cause);
        let (manoeuvre, hazard) = match (&course.retreat, hold, &*self.inquiry) {
            _ if course.is_cut_off => {
                (Manoeuvre::Stuck, Hazard::NoWay { waypoint: course.waypoint?.0 })
            }
            (Some(retreat), ..) => (Manoeuvre::MakeWay, Hazard::Peer(retreat.peer)),
            (_, Some(hold), _) => (Manoeuvre::Wait, Hazard::Peer(hold.peer)),
            (_, _, Some(inquiry)) if course.way.is_none() => (Manoeuvre::Search, inquiry.cause()),
            _ if course.is_done => (Manoeuvre::MakeWay, cause?),
            _ => (Manoeuvre::Detour, cause?),
        };
        Some(Intervention { manoeuvre, hazard })
    }

    /// Its way, and then the rest of its route as written.
    pub(super) fn intent(&self, timing: Timing, is_stopped: bool) -> Intent {
        let course = &*self.course;
        let rank = course.retreat.as_ref().map_or(self.own_rank(), |retreat| retreat.rank);
        let is_on_course = course.way.is_some() && course.retreat.is_none() && !course.is_cut_off;
        let mut stops = timing.stops;
        if is_stopped || (self.is_last_leg() && self.is_there()) {
            stops.truncate(1);
        } else if timing.gets_through && is_on_course {
            self.add_the_route(&mut stops);
        }
        Intent::new(rank, &stops)
    }

    fn add_the_route(&self, stops: &mut Vec<Stop>) {
        let mission = self.driver.mission;
        let now_s = self.situation.stamp.secs();
        let first = self.course.waypoint.map_or(0, |(index, _)| index);
        let ahead = mission.waypoints.iter().skip(first).take(MAX_STOPS + 1);
        for (count, waypoint) in ahead.enumerate() {
            let last = stops[stops.len() - 1];
            let place = if count == 0 { last.place } else { waypoint.at };
            let speed = waypoint.speed.unwrap_or(f64::INFINITY).min(mission.max_speed);
            let soonest_s = last.time_s + last.place.distance(place) / speed;
            let time_s = waypoint.time_s.map_or(soonest_s, |due_s| soonest_s.max(due_s - now_s));
            if time_s > last.time_s {
                stops.push(Stop { place, time_s });
            }
            if waypoint.hold_s > 0.0 {
                stops.push(Stop { place, time_s: time_s + waypoint.hold_s });
            }
        }
    }
}
