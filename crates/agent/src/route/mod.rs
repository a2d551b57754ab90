//! A route, and how far along it a vehicle is. This steers only: no proof rests on it.

mod timetable;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use self::timetable::Timetable;
use crate::{LocalTime, Mission};

/// A vehicle that cannot track a moving point heads for where that will be so much later.
const LEAD_S: f64 = 1.5;
/// How fast a schedule runs while the vehicle makes up for lost time.
const CATCHING_UP: f64 = 1.25;
/// A schedule slows once the vehicle is an arrival radius behind, and stops this much flight later.
const LEASH_S: f64 = 0.5;

/// A place to fly to, and how.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waypoint {
    /// Where it is.
    pub at: DVec3,
    /// The speed on the leg that ends here, unless it is the vehicle's limit.
    pub speed: Option<f64>,
    /// How long to wait here.
    pub hold_s: f64,
    /// When to be here, by the vehicle's clock.
    pub time_s: Option<f64>,
}

impl From<DVec3> for Waypoint {
    fn from(at: DVec3) -> Self {
        Self { at, speed: None, hold_s: 0.0, time_s: None }
    }
}

/// Where to head in one period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub(crate) place: DVec3,
    /// How fast to go, at most.
    pub(crate) pace: f64,
    /// Under a schedule, the point to keep up with.
    pub(crate) pacer: Option<Pacer>,
    /// Whether a car is to back there.
    pub(crate) is_reverse: bool,
}

/// Where a schedule has a vehicle now, and its velocity now and a period later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pacer {
    pub(crate) place: DVec3,
    pub(crate) velocity: DVec3,
    pub(crate) next_velocity: DVec3,
}

impl Goal {
    pub(crate) fn at(place: DVec3, pace: f64) -> Self {
        Self { place, pace, pacer: None, is_reverse: false }
    }
}

/// How far along its route a vehicle is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Progress {
    /// The index of the waypoint that it flies to.
    pub(crate) target: usize,
    /// Since when it has been holding there.
    arrived_s: Option<f64>,
    schedule: Option<Schedule>,
}

/// How far it is through a run of waypoints that all have times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Schedule {
    /// The index of the first.
    first: usize,
    /// Where the vehicle set off for that one, and at what time of the schedule.
    origin: DVec3,
    set_off_s: f64,
    /// The time that the schedule is to reach at the next tick. It waits for a vehicle that is behind.
    time_s: f64,
}

impl Progress {
    /// Keeps its place on a route that was edited from `old` to `new`.
    pub(crate) fn reroute(&mut self, old: &[Waypoint], new: &[Waypoint]) {
        let unchanged = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        if self.target >= unchanged && old != new {
            self.arrived_s = None;
            self.schedule = None;
        }
        if self.target > unchanged {
            // The edit lies behind, so as many waypoints as before lie ahead.
            self.target = (self.target + new.len()).saturating_sub(old.len()).max(unchanged);
        }
        self.target = self.target.min(new.len().saturating_sub(1));
    }

    /// Has the schedule set off afresh from wherever the vehicle then is.
    pub(crate) fn leave_schedule(&mut self) {
        self.schedule = None;
    }

    /// Moves on from each waypoint that is done with, and says where to head from `here`.
    pub(crate) fn next_goal(&mut self, mission: &Mission, now: LocalTime, here: DVec3) -> Goal {
        self.move_on(mission, now.secs(), here);
        let Some(waypoint) = mission.waypoints.get(self.target) else {
            return Goal::at(mission.start, mission.max_speed);
        };
        let pace = waypoint.speed.map_or(mission.max_speed, |speed| speed.min(mission.max_speed));
        let Some(due_s) = waypoint.time_s else { return Goal::at(waypoint.at, pace) };
        let set_off_s = now.secs().min(due_s - here.distance(waypoint.at) / pace);
        let fresh = Schedule { first: self.target, origin: here, set_off_s, time_s: set_off_s };
        let schedule = self.schedule.get_or_insert(fresh);
        let table = Timetable::new(mission, schedule.first, schedule.origin, schedule.set_off_s);
        schedule.time_s = schedule.time_s.min(now.secs());
        let place_after = |time_s: f64| table.place_at(schedule.time_s + time_s, self.target);

        let period_s = mission.period.secs();
        let place = place_after(0.0);
        let radius = mission.radius_at(place);
        let stray = (here.distance(place) - radius) / (radius + LEASH_S * pace);
        let wanted_rate = (1.0 + (now.secs() - schedule.time_s) / period_s).min(CATCHING_UP);
        let length_in =
            |time_s| table.length(schedule.time_s..schedule.time_s + time_s, self.target);
        let most_rate = pace * period_s / length_in(period_s);
        let mut step_s = wanted_rate.min(most_rate) * (1.0 - stray).clamp(0.0, 1.0) * period_s;
        // A stretch that is much faster than the rest of the period must not be stepped over.
        while step_s > 0.0 && length_in(step_s) > 2.0 * pace * period_s {
            step_s /= 2.0;
        }
        let [before, next, after] = [-0.5, 0.5, 1.5].map(|steps| place_after(steps * step_s));
        let velocity = (next - before) / period_s;
        let pacer = Pacer { place, velocity, next_velocity: (after - next) / period_s };
        let goal = Goal { pacer: Some(pacer), ..Goal::at(place + velocity * LEAD_S, pace) };
        schedule.time_s += step_s;
        goal
    }

    fn move_on(&mut self, mission: &Mission, now_s: f64, here: DVec3) {
        while let [waypoint, next, ..] = mission.waypoints.get(self.target..).unwrap_or_default() {
            let is_there = mission.is_at(waypoint.at, here);
            let is_done = match (waypoint.time_s, self.schedule) {
                (Some(due_s), Some(schedule)) => {
                    schedule.time_s >= due_s + waypoint.hold_s
                        && (is_there || next.time_s.is_some())
                }
                (Some(_), None) => false,
                (None, _) => {
                    self.arrived_s = self.arrived_s.or(is_there.then_some(now_s));
                    self.arrived_s.is_some_and(|since_s| now_s >= since_s + waypoint.hold_s)
                }
            };
            if !is_done {
                return;
            }
            self.target += 1;
            self.arrived_s = None;
            self.schedule = self.schedule.filter(|_| next.time_s.is_some());
            // Only a schedule passes more than one waypoint in a period.
            if self.schedule.is_none() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edited_route_keeps_its_place() {
        let route =
            |xs: &[i32]| Vec::from_iter(xs.iter().map(|&x| (DVec3::X * f64::from(x)).into()));
        let cases: [(&str, &[i32], usize); 8] = [
            ("nothing changed", &[1, 2, 3, 4], 2),
            ("one appended", &[1, 2, 3, 4, 5], 2),
            ("the target moved", &[1, 2, 9, 4], 2),
            ("the target deleted", &[1, 2, 4], 2),
            ("one inserted just ahead", &[1, 2, 9, 3, 4], 2),
            ("one inserted behind", &[1, 9, 2, 3, 4], 3),
            ("one deleted behind", &[2, 3, 4], 1),
            ("all deleted", &[], 0),
        ];
        for (edit, new, expected) in cases {
            let mut progress = Progress { target: 2, ..Progress::default() };
            progress.reroute(&route(&[1, 2, 3, 4]), &route(new));
            assert_eq!(progress.target, expected, "{edit}");
        }
    }
}
