//! Where a run of timed waypoints has a vehicle at each moment.
//!
//! Each leg is straight, and begins and ends on time. A gentle bend is taken at speed, so closely
//! spaced waypoints make a smooth path. The pace eases before a sharp turn, a hold or the end.

use std::ops::Range;

use glam::DVec3;

use crate::{Mission, Waypoint};

/// A bend is gentle if the vehicle can change its velocity by that much in this time.
const BEND_S: f64 = 0.5;
/// The share of its strongest acceleration with which it eases.
const EASING: f64 = 0.5;

pub(super) struct Timetable<'a> {
    waypoints: &'a [Waypoint],
    first: usize,
    origin: DVec3,
    set_off_s: f64,
    strongest: f64,
}

#[derive(Clone, Copy)]
struct Leg {
    from: DVec3,
    to: DVec3,
    start_s: f64,
    end_s: f64,
}

impl<'a> Timetable<'a> {
    /// That of the waypoints from `first` on, for a vehicle that leaves `origin` at `set_off_s`.
    pub(super) fn new(mission: &'a Mission, first: usize, origin: DVec3, set_off_s: f64) -> Self {
        let model = &mission.model;
        let strongest = model.kind().map_or(f64::INFINITY, |kind| kind.strongest(model));
        Self { waypoints: &mission.waypoints, first, origin, set_off_s, strongest }
    }

    /// The search starts at the leg that ends at waypoint `near`.
    pub(super) fn place_at(&self, time_s: f64, near: usize) -> DVec3 {
        let has_begun = |index| self.leg(index).is_some_and(|leg| leg.start_s <= time_s);
        let mut index = near;
        while index > self.first && !has_begun(index) {
            index -= 1;
        }
        while has_begun(index + 1) {
            index += 1;
        }
        let Some(leg) = self.leg(index) else { return self.origin };
        let speeds = [index.checked_sub(1), Some(index)].map(|bend| self.speed_at(bend));
        leg.place_at(time_s, speeds.map(|speed| speed.unwrap_or(0.0)), EASING * self.strongest)
    }

    /// How far it goes between two times, the first of which is before waypoint `next` is left.
    pub(super) fn length(&self, times_s: Range<f64>, next: usize) -> f64 {
        let legs =
            (next..).map_while(|index| self.leg(index).filter(|leg| leg.end_s < times_s.end));
        let passed = legs.filter(|leg| leg.end_s > times_s.start).map(|leg| leg.to);
        let mut last = self.place_at(times_s.start, next);
        let places = passed.chain([self.place_at(times_s.end, next)]);
        places.map(|place| place.distance(std::mem::replace(&mut last, place))).sum()
    }

    /// The leg that ends at a waypoint, if it is one of the run.
    fn leg(&self, index: usize) -> Option<Leg> {
        let end = self.waypoints.get(index).filter(|_| index >= self.first)?;
        let (from, start_s) = if index == self.first {
            (self.origin, self.set_off_s)
        } else {
            let before = self.waypoints[index - 1];
            (before.at, before.time_s? + before.hold_s)
        };
        Some(Leg { from, to: end.at, start_s, end_s: end.time_s? })
    }

    /// The speed at which a waypoint is passed. `None` if the vehicle stops there.
    fn speed_at(&self, index: Option<usize>) -> Option<f64> {
        let [before, after] = [self.leg(index?)?, self.leg(index? + 1)?];
        let [old, new] = [before.velocity(), after.velocity()];
        let gentle = BEND_S * self.strongest;
        let turn = old.normalize_or_zero().distance(new.normalize_or_zero());
        let speed = match old.distance(new) <= gentle {
            true => old.length().midpoint(new.length()),
            false => old.length().min(new.length()).min(gentle / turn),
        };
        (after.start_s == before.end_s).then_some(speed)
    }
}

impl Leg {
    fn velocity(self) -> DVec3 {
        if self.end_s > self.start_s {
            (self.to - self.from) / self.duration_s()
        } else {
            DVec3::ZERO
        }
    }

    fn duration_s(self) -> f64 {
        self.end_s - self.start_s
    }

    /// It goes from one of `speeds` to a steady one, and from that to the other.
    fn place_at(self, time_s: f64, speeds: [f64; 2], acceleration: f64) -> DVec3 {
        if time_s >= self.end_s {
            return self.to;
        } else if time_s <= self.start_s {
            return self.from;
        }
        let mean = self.velocity().length();
        let [entry, exit] = speeds.map(|speed| speed.min(2.0 * mean));
        let change = (mean - entry).abs().max((mean - exit).abs());
        let ramp_s = (change / acceleration).min(self.duration_s() / 2.0).max(f64::MIN_POSITIVE);
        let length = self.from.distance(self.to);
        let steady = (length - ramp_s * entry.midpoint(exit)) / (self.duration_s() - ramp_s);
        // How far it goes in a time from one end, where it has this speed.
        let covered = |speed: f64, time_s: f64| {
            let easing_s = time_s.min(ramp_s);
            steady * time_s + (speed - steady) * easing_s * (1.0 - easing_s / ramp_s / 2.0)
        };
        let along = match time_s < self.start_s.midpoint(self.end_s) {
            true => covered(entry, time_s - self.start_s),
            false => length - covered(exit, self.end_s - time_s),
        };
        self.from + (self.to - self.from).normalize_or_zero() * along
    }
}
