//! Turns a car round where there is no room to do it in one go.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::chart::facing;

/// Arcs are tested in pieces of this angle, and a car that is within it of its aim needs none.
const PIECE: f64 = PI / 24.0;
/// A car that is backing goes on until it has room for a turn that is so much wider.
const SPARE: f64 = 1.3;
/// A gear in which the car has not moved for this long is left.
const PATIENCE_S: f64 = 2.0;

/// A car that is to face a place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub(super) here: DVec3,
    pub(super) heading: f64,
    pub(super) speed: f64,
    pub(super) radius: f64,
    pub(super) aim: DVec3,
    pub(super) period_s: f64,
}

/// One stroke of a turn in several, on full lock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stroke {
    pub(super) is_reverse: bool,
    /// How far it can go.
    pub(super) length: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Gearbox {
    is_reverse: bool,
    /// For how long the car has stood in this gear.
    standing_s: f64,
}

impl Gearbox {
    /// `None` if the car can simply drive on. `is_open` tells whether it may go between two places.
    pub(super) fn stroke(
        &mut self,
        turn: Turn,
        mut is_open: impl FnMut(DVec3, DVec3) -> bool,
    ) -> Option<Stroke> {
        let wider =
            Turn { radius: turn.radius * if self.is_reverse { SPARE } else { 1.05 }, ..turn };
        self.standing_s = if turn.speed < 0.05 { self.standing_s + turn.period_s } else { 0.0 };
        let is_stalled = self.standing_s > PATIENCE_S;
        let can_drive_on = wider.is_aim_outside() && wider.arc(false, &mut is_open).1;
        if can_drive_on && (self.is_reverse || !is_stalled || turn.bearing().abs() < PIECE) {
            if self.is_reverse {
                *self = Self::default();
            }
            return None;
        }
        let is_short = turn.arc(self.is_reverse, &mut is_open).0 == 0.0;
        let can_back = turn.arc(true, &mut is_open).0 > 0.0;
        let is_circling = !self.is_reverse && !turn.is_aim_outside() && can_back;
        if is_short || is_circling || is_stalled {
            *self = Self { is_reverse: !self.is_reverse, standing_s: 0.0 };
        }
        let length = turn.arc(self.is_reverse, &mut is_open).0;
        Some(Stroke { is_reverse: self.is_reverse, length: length.max(turn.radius * PIECE / 4.0) })
    }
}

impl Turn {
    /// How far to turn left to face the aim.
    pub(super) fn bearing(self) -> f64 {
        let offset = self.aim - self.here;
        let turn = libm::atan2(offset.y, offset.x) - self.heading;
        turn - TAU * ((turn + PI) / TAU).floor()
    }

    /// Whether the aim lies outside the circle that the car would drive.
    fn is_aim_outside(self) -> bool {
        self.here.distance(self.aim) >= 2.0 * self.radius * libm::sin(self.bearing()).abs()
    }

    /// How far it can go while turning its nose towards the aim, and whether it then faces it.
    fn arc(
        mut self,
        is_reverse: bool,
        is_open: &mut impl FnMut(DVec3, DVec3) -> bool,
    ) -> (f64, bool) {
        let piece = self.radius * PIECE;
        let side = self.bearing().signum();
        let mut length = 0.0;
        while self.bearing().abs() > PIECE && length < TAU * self.radius {
            let ahead = facing(self.heading + side * PIECE / 2.0).extend(0.0) * piece;
            let next = if is_reverse { self.here - ahead } else { self.here + ahead };
            if !is_open(self.here, next) {
                return (length, false);
            }
            self.here = next;
            self.heading += side * PIECE;
            length += piece;
        }
        (length, true)
    }
}
