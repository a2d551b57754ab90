//! A MAVLink mission, as plans and `QGC WPL` files hold it.
//!
//! The numbers are those of `MAV_CMD` and `MAV_FRAME` in MAVLink's common message set.

mod fences;
mod flight;
mod jumps;
mod outline;

use kurbo::Vec2;

pub(super) use self::fences::unplaced_fence;
use crate::Options;
use crate::draft::{ALTITUDES, Draft, SPEEDS, Spot};
use crate::error::{Fault, Place};
use crate::frame::MAX_REACH;

pub(super) const WAYPOINT: u16 = 16;
const LOITER_FOREVER: u16 = 17;
const LOITER_TURNS: u16 = 18;
const LOITER_TIME: u16 = 19;
const RETURN_TO_LAUNCH: u16 = 20;
pub(super) const LAND: u16 = 21;
const TAKEOFF: u16 = 22;
const LAND_LOCAL: u16 = 23;
const TAKEOFF_LOCAL: u16 = 24;
const LOITER_TO_ALTITUDE: u16 = 31;
const SPLINE_WAYPOINT: u16 = 82;
const VTOL_TAKEOFF: u16 = 84;
const VTOL_LAND: u16 = 85;
const DELAY: u16 = 93;
const CONDITION_DELAY: u16 = 112;
const CONDITION_DISTANCE: u16 = 114;
const JUMP: u16 = 177;
const CHANGE_SPEED: u16 = 178;
const SET_HOME: u16 = 179;
const TAG: u16 = 600;
const JUMP_TO_TAG: u16 = 601;
const FENCE_RETURN_POINT: u16 = 5000;
const RALLY_POINT: u16 = 5100;

pub(super) const ABOVE_SEA: u16 = 0;
pub(super) const ABOVE_HOME: u16 = 3;
const LOCAL_NED: u16 = 1;
const LOCAL_ENU: u16 = 4;
/// North, east and down from where the vehicle is.
const OFFSET_NED: u16 = 7;
/// The frames whose positions are a latitude and a longitude.
const GLOBAL_FRAMES: [u16; 7] = [0, 2, 3, 5, 6, 10, 11];
const SEA_FRAMES: [u16; 2] = [0, 5];
const TERRAIN_FRAMES: [u16; 2] = [10, 11];

const RALLY_POINTS: &str = "rally points";

/// One vehicle's mission, as its file lists it.
#[derive(Default)]
pub(super) struct Program {
    /// What the reader has found besides the items.
    pub(super) draft: Draft,
    /// Nothing if the file does not say.
    pub(super) autopilot: Option<Autopilot>,
    pub(super) home: Option<Item>,
    pub(super) items: Vec<Item>,
    /// In metres a second, until an item changes it.
    pub(super) speed: Option<f64>,
    pub(super) has_rally_points: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Autopilot {
    ArduPilot,
    Px4,
}

pub(super) struct Item {
    pub(super) place: Place,
    /// What jumps call it.
    pub(super) number: Option<u32>,
    pub(super) command: u16,
    pub(super) frame: u16,
    /// Four that depend on the command, then a position. As in MAVLink, NaN is one that is not set.
    pub(super) parameters: [f64; 7],
}

impl Program {
    pub(super) fn into_draft(mut self, options: &Options) -> Result<Draft, Fault> {
        self.items.shrink_to_fit();
        self.has_rally_points |= self.items.iter().any(|item| item.command == RALLY_POINT);
        let mut draft = std::mem::take(&mut self.draft);
        if self.has_rally_points {
            draft.leave_out(RALLY_POINTS);
            draft.may_be_empty = true;
        }
        let listed_apart = std::mem::take(&mut draft.fences);
        fences::read(&self, options, &mut draft)?;
        draft.fences.extend(listed_apart);
        if options.flat {
            outline::trace(&self, &mut draft)?;
        } else {
            flight::fly(&self, &mut draft)?;
        }
        Ok(draft)
    }

    /// Home, then the items.
    fn all_items(&self) -> impl Iterator<Item = &Item> {
        self.home.iter().chain(&self.items)
    }

    /// If positions are given in metres, where they are measured from: home, or else x = y = 0.
    fn local_origin(&self) -> Result<Option<Spot>, Fault> {
        let is_local = |item: &&Item| item.is_destination() && item.is_local() && item.is_placed();
        let Some(first) = self.all_items().find(is_local) else { return Ok(None) };
        let home = self.home.as_ref().filter(|home| !home.is_local());
        let home = home.map(Item::global_spot).transpose()?.flatten();
        Ok(Some(home.unwrap_or_else(|| Spot::on_plane(0.0, 0.0, first.place.clone()))))
    }
}

impl Item {
    /// An item that has only a latitude, a longitude and an altitude.
    pub(super) fn at(command: u16, frame: u16, position: [f64; 3], place: Place) -> Self {
        let [latitude, longitude, altitude] = position;
        let parameters = [0.0, 0.0, 0.0, 0.0, latitude, longitude, altitude];
        Self { place, number: None, command, frame, parameters }
    }

    /// Counted from 1, as MAVLink does.
    fn parameter(&self, number: usize) -> Option<f64> {
        Some(self.parameters[number - 1]).filter(|value| !value.is_nan())
    }

    /// Whether the vehicle goes to its position: waypoints of every kind, loiters, landing and
    /// taking off.
    fn is_destination(&self) -> bool {
        matches!(
            self.command,
            16..=19 | 21..=24 | 31 | 34..=36 | 82 | 84 | 85 | 94 | 192 | 31_000..=31_004
        )
    }

    fn is_local(&self) -> bool {
        [LOCAL_NED, LOCAL_ENU, OFFSET_NED].contains(&self.frame)
    }

    fn is_placed(&self) -> bool {
        !matches!([self.parameter(5), self.parameter(6)], [None, None] | [Some(0.0), Some(0.0)])
    }

    /// Its position in any frame, for a vehicle that is `here`.
    fn spot(&self, origin: Option<&Spot>, here: Option<&Spot>) -> Result<Option<Spot>, Fault> {
        let (Some(origin), true, Some(first), Some(second)) =
            (origin, self.is_local(), self.parameter(5), self.parameter(6))
        else {
            return self.global_spot();
        };
        if first.abs().max(second.abs()) > MAX_REACH {
            return Err(self.place.fault("this position is more than 1,000 km from home"));
        }
        let from = here.filter(|_| self.frame == OFFSET_NED).unwrap_or(origin);
        let way = match self.frame {
            LOCAL_ENU => Vec2::new(first, second),
            _ => Vec2::new(second, first),
        };
        Ok(Some(Spot::new(from.position.moved(way), self.place.clone())))
    }

    pub(super) fn global_spot(&self) -> Result<Option<Spot>, Fault> {
        match [self.parameter(5), self.parameter(6)] {
            _ if !self.is_placed() => Ok(None),
            [Some(latitude), Some(longitude)] if GLOBAL_FRAMES.contains(&self.frame) => {
                Spot::on_globe(latitude, longitude, self.place.clone())
            }
            [Some(_), Some(_)] => Err(self.place.fault(format!(
                "frame {} is not one of latitude and longitude, so this position is unknown",
                self.frame
            ))),
            _ => Err(self.place.fault("this has only one of a latitude and a longitude")),
        }
    }
}

/// A command's or a frame's number.
pub(super) fn code(value: f64, what: &str, place: &Place) -> Result<u16, Fault> {
    let code = Some(value as u16).filter(|&code| f64::from(code) == value);
    code.ok_or_else(|| place.fault(format!("{what} is a whole number up to 65535, not {value:?}")))
}

fn is_camera_command(command: u16) -> bool {
    matches!(
        command,
        80 | 195..=198 | 200..=206 | 530..=532 | 1000 | 1001 | 2000..=2003 | 2500 | 2501
    )
}

/// What to call a command that is left out.
fn kind(command: u16) -> String {
    let kind = match command {
        _ if is_camera_command(command) => "camera commands",
        JUMP => "jumps",
        CHANGE_SPEED => SPEEDS,
        DELAY | CONDITION_DELAY => "delays",
        30 | 113 | 186 => ALTITUDES,
        115 => "headings",
        FENCE_RETURN_POINT | RALLY_POINT => RALLY_POINTS,
        _ => return format!("MAVLink command {command}"),
    };
    kind.to_owned()
}
