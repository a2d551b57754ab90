//! What the items of a MAVLink mission mean in the plane. Plans and `QGC WPL` files both hold them.
//!
//! The numbers are those of `MAV_CMD` and `MAV_FRAME` in MAVLink's common message set.

use crate::draft::{ALTITUDES, Draft, Fence, NO_POSITION, SPEEDS, Shape, Spot};
use crate::error::{Fault, Place};

const RETURN_TO_LAUNCH: u16 = 20;
const SET_HOME: u16 = 179;
const INCLUSION_CORNER: u16 = 5001;
const EXCLUSION_CORNER: u16 = 5002;
const INCLUSION_CIRCLE: u16 = 5003;
const EXCLUSION_CIRCLE: u16 = 5004;
/// The frames whose positions are a latitude and a longitude.
const GLOBAL_FRAMES: [u16; 7] = [0, 2, 3, 5, 6, 10, 11];

pub(super) const RALLY_POINTS: &str = "rally points";

pub(super) struct Item {
    pub(super) place: Place,
    pub(super) command: u16,
    pub(super) frame: u16,
    /// The first parameter.
    pub(super) parameter: Option<f64>,
    pub(super) coordinates: [Option<f64>; 2],
}

/// One vehicle's mission, as far as it has been read.
#[derive(Default)]
pub(super) struct Flight {
    pub(super) draft: Draft,
    /// It starts at home.
    route: Vec<Spot>,
    /// Where home has been moved to.
    new_home: Option<Spot>,
    /// The corners so far of a fence, and the item that began it.
    open_fence: Option<(Item, Vec<Spot>)>,
}

impl Flight {
    pub(super) fn go_to(&mut self, spot: Option<Spot>) {
        self.draft.leave_out(if spot.is_some() { ALTITUDES } else { NO_POSITION });
        self.route.extend(spot);
    }

    pub(super) fn follow(&mut self, item: Item) -> Result<(), Fault> {
        match item.command {
            // Waypoints of every kind, landing and taking off.
            16 | 21..=24 | 82 | 84 | 85 | 94 | 192 | 31_000..=31_004 => self.go_to(item.spot()?),
            17..=19 | 31 | 34..=36 => {
                self.draft.leave_out("loitering and curves");
                self.go_to(item.spot()?);
            }
            RETURN_TO_LAUNCH => {
                let home = self.new_home.as_ref().or(self.route.first()).cloned();
                self.route.extend(home);
            }
            SET_HOME if item.parameter == Some(1.0) => self.new_home = self.route.last().cloned(),
            SET_HOME => self.new_home = item.spot()?.or(self.new_home.take()),
            INCLUSION_CORNER | EXCLUSION_CORNER => self.add_corner(item)?,
            INCLUSION_CIRCLE | EXCLUSION_CIRCLE => {
                let radius = item.parameter.unwrap_or_default();
                let shape = Shape::Circle { centre: item.fence_spot()?, radius };
                let keeps_in = item.command == INCLUSION_CIRCLE;
                self.draft.fences.push(Fence::new(item.place, keeps_in, shape));
            }
            command => self.draft.leave_out(&kind(command)),
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Draft, Fault> {
        if let Some((first, _)) = self.open_fence {
            return Err(first.unfinished_fence());
        }
        // A file of fences has a home too, but no vehicle.
        if self.route.len() > 1 || self.draft.fences.is_empty() {
            self.draft.add_route("", self.route);
        }
        Ok(self.draft)
    }

    /// Each corner's parameter is the number of corners in its fence.
    fn add_corner(&mut self, item: Item) -> Result<(), Fault> {
        let spot = item.fence_spot()?;
        let kind = (item.command, item.parameter);
        let (first, mut corners) = self.open_fence.take().unwrap_or((item, Vec::new()));
        corners.push(spot);
        if kind != (first.command, first.parameter) {
            return Err(first.unfinished_fence());
        } else if first.parameter == Some(corners.len() as f64) {
            let place = first.place;
            let keeps_in = first.command == INCLUSION_CORNER;
            self.draft.fences.push(Fence::new(place, keeps_in, Shape::Polygon(corners)));
        } else {
            self.open_fence = Some((first, corners));
        }
        Ok(())
    }
}

impl Item {
    fn spot(&self) -> Result<Option<Spot>, Fault> {
        match self.coordinates {
            [None, None] | [Some(0.0), Some(0.0)] => Ok(None),
            _ if !GLOBAL_FRAMES.contains(&self.frame) => Err(self.place.fault(format!(
                "frame {} is not one of latitude and longitude, so this position is unknown",
                self.frame
            ))),
            [Some(latitude), Some(longitude)] => {
                Spot::on_globe(latitude, longitude, self.place.clone())
            }
            _ => Err(self.place.fault("this has only one of a latitude and a longitude")),
        }
    }

    fn fence_spot(&self) -> Result<Spot, Fault> {
        self.spot()?.ok_or_else(|| unplaced_fence(&self.place))
    }

    fn unfinished_fence(&self) -> Fault {
        self.place.fault("this fence does not have the number of corners that it declares")
    }
}

/// Skipping a part of a fence would change what is safe.
pub(super) fn unplaced_fence(place: &Place) -> Fault {
    place.fault("this part of a fence has no position")
}

/// A command's or a frame's number.
pub(super) fn code(value: f64, what: &str, place: &Place) -> Result<u16, Fault> {
    let code = Some(value as u16).filter(|&code| f64::from(code) == value);
    code.ok_or_else(|| place.fault(format!("{what} is a whole number up to 65535, not {value:?}")))
}

/// What to call a command that is left out.
fn kind(command: u16) -> String {
    let kind = match command {
        80 | 195..=198 | 200..=206 | 530..=532 | 1000 | 1001 | 2000..=2003 | 2500 | 2501 => {
            "camera commands"
        }
        177 => "jumps",
        178 => SPEEDS,
        93 | 112 => "delays",
        30 | 113 | 186 => ALTITUDES,
        115 => "headings",
        5000 | 5100 => RALLY_POINTS,
        _ => return format!("MAVLink command {command}"),
    };
    kind.to_owned()
}
